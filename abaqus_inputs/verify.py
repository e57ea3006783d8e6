"""Runs this folder's decks, compares their results, and prints a table that you can send us.

    abaqus python verify.py
    abaqus python verify.py element_solid tube
    python3 verify.py --calculix PROGRAM

A twin is run with the solver's built-in material and then with Ovoid's card for it, so that its
expected values are the solver's own. The other decks have theirs in expected/.
"""
# Abaqus has Python 2.7 before 2024, so the types are in comments.
from __future__ import division, print_function

import argparse
import csv
import json
import os
import re
import shutil
import subprocess
import sys
import tempfile

import results

MYPY = False
if MYPY:
    from results import Step

HERE = os.path.dirname(os.path.abspath(__file__))
# What is allowed, over the largest expected value of the same kind.
PRINTED = 1e-3  # Abaqus prints four digits
STEP_ERROR = 5e-3  # built-in materials are integrated to first order, and Ovoid to second
ELEMENTS = 5e-2  # the expected values are from CalculiX's elements, or from a point without inertia
BOTH, ABAQUS = True, False


class Case(object):
    """A deck. For a twin, `material` names the built-in material in twins/."""

    def __init__(self, deck, tolerance, runs_in_calculix, material=""):
        # type: (str, float, bool, str) -> None
        self.deck, self.tolerance, self.material = deck, tolerance, material
        self.runs_in_calculix = runs_in_calculix
        self.name = deck + "_" + material if material else deck
        self.folder = os.path.join(HERE, "twins") if material else HERE
        self.is_explicit = deck.startswith("explicit")


CASES = [Case("element_" + kind, PRINTED, BOTH) for kind in
         "solid reduced plane_strain axisymmetric plane_stress membrane shell beam truss".split()]
CASES += [
    Case("element_axisymmetric_shell", PRINTED, ABAQUS),
    Case("thermal_cycle", PRINTED, BOTH),
    Case("creep", PRINTED, BOTH),
    Case("tube", ELEMENTS, BOTH),
    Case("ratcheting_tube", ELEMENTS, BOTH),
    Case("notched_plate", ELEMENTS, BOTH),
    Case("strip", ELEMENTS, BOTH),
    Case("sheet_strip", ELEMENTS, BOTH),
    Case("explicit_strip", ELEMENTS, ABAQUS),
    Case("turning", STEP_ERROR, BOTH, "table"),
    Case("turning", STEP_ERROR, ABAQUS, "combined"),
    Case("turning", STEP_ERROR, ABAQUS, "rate_power"),
    Case("turning", STEP_ERROR, ABAQUS, "rate_ratio"),
    Case("turning", STEP_ERROR, ABAQUS, "hill"),
    Case("heated", STEP_ERROR, BOTH, "hot_table"),
    Case("heated", STEP_ERROR, ABAQUS, "hot_combined"),
    Case("heated", STEP_ERROR, ABAQUS, "johnson_cook"),
    Case("rotating", STEP_ERROR, ABAQUS, "combined"),
    Case("shell", STEP_ERROR, ABAQUS, "combined"),
    Case("explicit_shell", STEP_ERROR, ABAQUS, "combined"),
    Case("explicit_fast", STEP_ERROR, ABAQUS, "ratios"),
    Case("explicit_adiabatic", STEP_ERROR, ABAQUS, "impact"),
    Case("explicit_coupled", STEP_ERROR, ABAQUS, "warming"),
]


class Failure(Exception):
    """A job gave no results to compare."""


def assemble(case, material=""):
    # type: (Case, str) -> str
    """The deck with its included card written out, or with another file in the card's place."""
    def read(name):
        # type: (str) -> str
        text = results.read_text(os.path.join(case.folder, name))
        if not text:
            raise Failure("%s is missing from %s. Copy the whole folder." % (name, case.folder))
        return text

    return re.sub(r"(?m)^\*INCLUDE, INPUT=(.*)\n", lambda line: read(material or line.group(1)),
                  read(case.deck + ".inp"))


class Solver(object):
    """Runs each job in a folder of its own."""

    def __init__(self, options):
        # type: (argparse.Namespace) -> None
        self.calculix, self.abaqus = options.calculix, options.abaqus
        self.subroutines, self.work = options.subroutines, options.work
        self.version = "version unknown"

    def run(self, name, deck, is_explicit, is_ovoid):
        # type: (str, str, bool, bool) -> list[Step]
        folder = tempfile.mkdtemp(prefix=name + "_", dir=self.work)
        job = os.path.join(folder, "job")
        if self.calculix:
            deck = deck.replace("\nSDV1, SDV2\n", "\nSDV\n")  # it prints all or none
            command = [self.calculix, "job"]
        else:
            command = [self.abaqus, "job=job"] + ["double=both"] * is_explicit
            if is_ovoid:
                source = "ovoid_vumat.c" if is_explicit else "ovoid_umat.c"
                for copied in source, "abaqus_v6.env":
                    shutil.copy(os.path.join(self.subroutines, copied), folder)
                command.append("user=" + source)
            command.append("interactive")
        with open(job + ".inp", "w") as stream:
            stream.write(deck)
        self.call(command, job + ".out")
        self.check(job)
        if self.calculix:
            return results.read_calculix(job + ".dat")
        return self.read_database(job) if is_explicit else results.read_standard(job + ".dat")

    @staticmethod
    def call(command, log):
        # type: (list[str], str) -> None
        with open(log, "w") as stream:
            try:
                # On Windows, abaqus is a batch file.
                subprocess.call(command, cwd=os.path.dirname(log), stdout=stream, stderr=stream,
                                shell=os.name == "nt")
            except OSError as error:
                raise Failure("could not start %s: %s. Name the program with --abaqus or "
                              "--calculix." % (command[0], error.strerror))

    def read_database(self, job):
        # type: (str) -> list[Step]
        """Only the release that wrote an .odb file can open it."""
        shutil.copy(os.path.join(HERE, "results.py"), os.path.dirname(job))
        self.call([self.abaqus, "python", "results.py", "job"], job + ".read")
        text = results.read_text(job + ".json")
        if not text:
            raise Failure("%s.odb could not be read.\n%s"
                          % (job, results.read_text(job + ".read")[-400:].strip()))
        return [{str(name): values for name, values in step.items()} for step in json.loads(text)]

    def check(self, job):
        # type: (str) -> None
        """Neither solver's exit status says whether the job finished."""
        said = "".join(results.read_text(job + end) for end in (".out", ".dat", ".msg", ".sta"))
        version = re.search(r"(CalculiX Version|Abaqus) (3DEXPERIENCE \S+|\d[-.\w]*)", said)
        if version:
            self.version = version.group(0).replace(" Version", "")
        if re.search(r"Job finished|HAS COMPLETED SUCCESSFULLY", said) and "*ERROR" not in said:
            return
        causes = re.findall(r"(?im)^.*(?:error|Ovoid: |not found|not recognized).*\n.*", said)
        raise Failure("the job did not finish. See %s.out\n%s"
                      % (job, "\n".join(causes[:4]) or said[-600:]))


def expected_steps(case):
    # type: (Case) -> list[dict[str, float]]
    """Leaves out what the deck prescribes, and a row for the point at rest."""
    text = results.read_text(os.path.join(HERE, "expected", case.deck + ".csv"))
    rows = [{name: float(cell) for name, cell in row.items()
             if not re.match(r"[eg]\d\d$|step$|time$|temperature$", name)}
            for row in csv.DictReader(text.splitlines())]
    return [row for row in rows if any(row.values())]


def values_of(step, name):
    # type: (Step, str) -> list[float]
    """What has to equal an expected value: one sum or maximum, or each point's own."""
    values = step.get(name.replace("largest_", ""))
    if not values:
        raise Failure("the job printed no %s." % name)
    if name.startswith("RF"):
        return [sum(values)]
    return [max(values)] if name.startswith("largest_") else values


def difference(found, expected):
    # type: (list[Step], list[dict[str, float]]) -> tuple[float, str]
    """The largest relative difference, and where it is."""
    if len(found) != len(expected) or not all(expected or [{}]):
        raise Failure("%d steps were printed, and %d expected." % (len(found), len(expected)))
    scales = {}  # type: dict[str, float]
    for row in expected:
        for name, value in row.items():
            kind = name.rstrip("123")
            scales[kind] = max(scales.get(kind, 1e-30), abs(value))
    worst = 0.0, ""
    for number, (step, row) in enumerate(zip(found, expected), 1):
        for name in sorted(row):
            for value in values_of(step, name):
                error = abs(value - row[name]) / scales[name.rstrip("123")]
                place = "step %d: %s = %.5g, expected %.5g" % (number, name, value, row[name])
                worst = max(worst, (error if error == error else float("inf"), place))
    return worst


def verify(case, solver):
    # type: (Case, Solver) -> tuple[float, str]
    if not case.material:
        return difference(solver.run(case.name, assemble(case), case.is_explicit, True),
                          expected_steps(case))
    built_in = solver.run(case.name + "_built_in", assemble(case, case.material + ".inp"),
                          case.is_explicit, False)
    card = case.material + ("_explicit_card.inp" if case.is_explicit else "_card.inp")
    found = solver.run(case.name, assemble(case, card), case.is_explicit, True)
    # A twin's strain is the same at every point.
    return difference(found, [{name: values_of(step, name)[0] for name in step}
                              for step in built_in])


def find_subroutines():
    # type: () -> str
    """Beside this folder in a package, and in build/ in a checkout."""
    for folder in "abaqus", os.path.join("build", "abaqus"):
        if os.path.isfile(os.path.join(HERE, os.pardir, folder, "ovoid_umat.c")):
            return os.path.join(HERE, os.pardir, folder)
    return HERE


def read_options():
    # type: () -> argparse.Namespace
    parser = argparse.ArgumentParser(description=__doc__,
                                     formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("names", nargs="*", metavar="NAME", help="rows of the table (default: all)")
    parser.add_argument("--abaqus", default="abaqus", metavar="COMMAND", help="such as abq2022")
    parser.add_argument("--calculix", metavar="PROGRAM", help="a CalculiX with the UMAT linked in")
    parser.add_argument("--subroutines", default=find_subroutines(), metavar="FOLDER",
                        help="where ovoid_umat.c, ovoid_vumat.c and abaqus_v6.env are")
    parser.add_argument("--work", metavar="FOLDER", help="for the jobs (default: a temporary one)")
    options = parser.parse_args()
    known = [case.name for case in CASES if case.runs_in_calculix or not options.calculix]
    for name in options.names:
        if name not in known:
            parser.error("this solver has no deck %s. Choose from %s." % (name, ", ".join(known)))
    options.names = options.names or known
    for name in [] if options.calculix else ["ovoid_umat.c", "ovoid_vumat.c", "abaqus_v6.env"]:
        if not os.path.isfile(os.path.join(options.subroutines, name)):
            parser.error("%s is not in %s. Run ./build.sh, or name its folder with --subroutines."
                         % (name, options.subroutines))
    for solver in "abaqus", "calculix":
        if os.path.dirname(getattr(options, solver) or ""):  # jobs start in their own folders
            setattr(options, solver, os.path.abspath(getattr(options, solver)))
    options.work = os.path.abspath(options.work or tempfile.mkdtemp(prefix="ovoid_verify_"))
    if not os.path.isdir(options.work):
        os.makedirs(options.work)
    return options


def describe(failure):
    # type: (Exception) -> str
    """In ASCII, which any console can show."""
    try:
        text = str(failure)
    except UnicodeError:
        text = repr(failure)
    text = text if isinstance(failure, Failure) else "%s: %s" % (type(failure).__name__, text)
    return re.sub(r"[^\n -~]", "?", text).replace("\n", "\n    ")


def main():
    # type: () -> int
    options = read_options()
    solver = Solver(options)
    report = os.path.join(options.work, "report.txt")
    open(report, "w").close()

    def say(line):
        # type: (str) -> None
        with open(report, "a") as stream:
            stream.write(line + "\n")
        print(line)
        sys.stdout.flush()

    ovoid = re.search(r"Ovoid \d[.\d]*",
                      results.read_text(os.path.join(options.subroutines, "ovoid_umat.c")))
    print("The jobs, and this table as report.txt, go to " + options.work)
    layout = "%-27s %-6s %-10s %-7s %s"
    say(layout % ("deck", "result", "difference", "allowed", "largest at"))
    passed = 0
    for case in [case for case in CASES if case.name in options.names]:
        try:
            error, place = verify(case, solver)
        except Exception as failure:  # whatever it is, the other rows are still worth having
            error, place = float("nan"), describe(failure)
        passed += error <= case.tolerance
        say(layout % (case.name, "ok" if error <= case.tolerance else "FAILED",
                      "%.1e" % error if error == error else "-", "%.0e" % case.tolerance, place))
    # Not the platform module: it cannot read the version of Abaqus 2020's Python.
    say("\n%d of %d passed. %s, %s, Python %d.%d, %s"
        % (passed, len(set(options.names)), ovoid.group(0) if ovoid else "Ovoid", solver.version,
           sys.version_info[0], sys.version_info[1], sys.platform))
    return 0 if passed == len(set(options.names)) else 1


if __name__ == "__main__":
    sys.exit(main())
