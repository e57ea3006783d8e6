"""Reads what a job printed: for each step, each quantity's values at its points or nodes.

Quantities are named as in expected/: s11 to s23, p, alpha, U1 to U3 and RF1 to RF3; STH and TEMP.
Like verify.py, this has to run under Python 2.7 and 3.

`abaqus python results.py JOB` writes the steps of JOB.odb to JOB.json.
"""

import io
import json
import re
import sys

MYPY = False
if MYPY:
    Step = dict[str, list[float]]

STATE = {"SDV1": "p", "SDV_PEEQ": "p", "PEEQ": "p", "SDV2": "alpha", "SDV_ALPHA": "alpha",
         "ALPHA": "alpha"}
# The first word of a table's title in CalculiX: how many labels open a line, and its columns.
CALCULIX_TABLES = {"stresses": (2, ["s11", "s22", "s33", "s12", "s13", "s23"]),
                   "internal": (2, ["p", "alpha"]),
                   "displacements": (1, ["U1", "U2", "U3"]),
                   "forces": (1, ["RF1", "RF2", "RF3"])}


def read_text(path):
    # type: (str) -> str
    """Empty if the solver did not write the file. Abaqus writes dates in the local code page."""
    try:
        with io.open(path, encoding="ascii", errors="ignore") as stream:
            return str(stream.read())
    except IOError:
        return ""


def quantity(label):
    # type: (str) -> str
    return label.lower() if re.match(r"S\d\d$", label) else STATE.get(label, label)


def add_line(step, columns, words):
    # type: (Step, list[str], list[str]) -> None
    for name, word in zip(columns, words):
        # Fortran drops the E from an exponent of three digits.
        step.setdefault(name, []).append(float(re.sub(r"(?<=\d)(?=[-+]\d)", "E", word)))


def read_calculix(path):
    # type: (str) -> list[Step]
    """Each time at which the .dat file has tables. The decks print only at the ends of steps."""
    steps = {}  # type: dict[float, Step]
    parts = re.split(r"(?m)^ (\w+) .* and time +(\S+)$", read_text(path))
    for title, time, body in zip(parts[1::3], parts[2::3], parts[3::3]):
        for line in body.splitlines() if title in CALCULIX_TABLES else []:
            labels, columns = CALCULIX_TABLES[title]
            add_line(steps.setdefault(float(time), {}), columns, line.split()[labels:])
    return [steps[time] for time in sorted(steps)]


def read_standard(path):
    # type: (str) -> list[Step]
    """The last increment of each step in the .dat file. Abaqus omits lines that are all zeros."""
    steps = {}  # type: dict[int, Step]
    number = 0
    columns = []  # type: list[str]
    for line in read_text(path).splitlines():
        words = line.split()
        heading = re.match(r"\s*S T E P\s+(\d+)\s", line)
        if heading:
            number, columns = int(heading.group(1)), []
        elif re.match(r"\s*INCREMENT\s+\d+\s+SUMMARY", line):
            steps[number], columns = {}, []
        elif "FOOT-" in words and number in steps:
            columns = [quantity(word) for word in words[words.index("FOOT-") + 1:]]
        elif "ALL VALUES IN THIS TABLE ARE ZERO" in line:
            add_line(steps[number], columns, ["0"] * len(columns))
            columns = []
        elif words[:1] in (["MAXIMUM"], ["TOTAL"], ["THE"]):
            columns = []
        elif columns and len(words) > len(columns) and words[0].isdigit():
            add_line(steps[number], columns, words[-len(columns):])
    return [steps[key] for key in sorted(steps)]


def read_explicit(path):
    # type: (str) -> list[Step]
    """The last frame of each step in the .odb file, at the most stretched face of its shells."""
    from odbAccess import openOdb
    database = openOdb(path, readOnly=True)
    steps = []
    for key in database.steps.keys():
        fields = database.steps[key].frames[-1].fieldOutputs
        faces = {}  # type: dict[int, Step]
        for label in fields.keys():
            names = [quantity(name) for name in fields[label].componentLabels or [label]]
            for value in fields[label].values:
                is_double = str(value.precision) == "DOUBLE_PRECISION"
                data = value.dataDouble if is_double else value.data
                face = faces.setdefault(value.sectionPoint.number if value.sectionPoint else 0, {})
                for name, number in zip(names, data if fields[label].componentLabels else [data]):
                    face.setdefault(name, []).append(float(number))
        step = {}  # type: Step
        for face in sorted(faces.values(), key=lambda face: sum(face.get("s11", []))):
            step.update(face)
        if "SDV_TEMP" in step:  # of a material that heats itself
            step["TEMP"] = step.pop("SDV_TEMP")
        steps.append(step)
    database.close()
    return steps


if __name__ == "__main__":
    found = read_explicit(sys.argv[1] + ".odb")
    with open(sys.argv[1] + ".json", "w") as output:
        json.dump(found, output)
