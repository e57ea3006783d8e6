"""Writes the manual's synthetic tests: the response of illustrative materials, with seeded noise.

Run it after a build, from anywhere.
"""

import csv
import math
import random
import subprocess
from collections.abc import Sequence
from pathlib import Path

HERE = Path(__file__).resolve().parent
OVOID = HERE.parents[1] / "build" / "ovoid"

AREA, GAUGE = 50.0, 25.0  # mm^2, mm
STRESS_NOISE = 2.0  # MPa
RADIUS_NOISE = 0.01
LOAD_CELL_NOISE = 0.3  # MPa
GAUGE_OFFSET = 0.02  # mm
SLACK, SLACK_STRESS = 0.0004, 50.0  # a strain that is taken up by this stress
NECK_STRAIN = 0.12  # beyond the highest force, in which the force would fall to nothing

Row = dict[str, float]
noise = random.Random(1)


def ovoid(command: str, path: list[str], *options: str, material: str = "steel.yaml") -> list[Row]:
    """The table that a command gives for a material and a path."""
    done = subprocess.run([OVOID, command, HERE / material, "-", *options],
                          input="\n".join(path), text=True, stdout=subprocess.PIPE, check=True)
    return [{name: float(cell) for name, cell in row.items()}
            for row in csv.DictReader(done.stdout.splitlines())]


def row_ends(states: list[Row]) -> list[Row]:
    return list({state["row"]: state for state in states}.values())


def replay(header: str, corners: Sequence[tuple[float, ...]], rows: int, *options: str,
           material: str = "steel.yaml") -> list[Row]:
    """Converged states at equal steps between the corners of a path."""
    path = [header]
    for start, end in zip([(0.0,) * len(corners[0]), *corners], corners):
        path += [",".join(str(a + (b - a) * (i + 1) / rows) for a, b in zip(start, end))
                 for i in range(rows)]
    return row_ends(ovoid("run", path, *options, material=material))


def write(name: str, lines: list[str]) -> None:
    (HERE / name).write_text("\n".join(lines) + "\n", encoding="utf-8")


def write_export() -> None:
    """A tensile test with a gauge that is not zeroed, slack in the grips, and a neck."""
    lines = ["Synthetic test, not a measurement", "Area 50 mm2, gauge length 25 mm", "",
             "Zeit;Standardweg;Standardkraft", "s;mm;kN"]
    states = replay("e11", [(0.0015,), (0.01,), (0.05,), (0.1,), (0.15,)], 60)
    neck = max(states, key=lambda state: state["s11"] / math.exp(state["e11"]))["e11"]
    for time, state in enumerate(states):
        stretch = math.exp(state["e11"])
        thinning = 1 - (max(state["e11"] - neck, 0) / NECK_STRAIN) ** 2
        force = noise.gauss(state["s11"] * thinning, LOAD_CELL_NOISE) * AREA / stretch / 1000
        slack = SLACK * max(1 - state["s11"] / SLACK_STRESS, 0) ** 2
        extension = GAUGE * (stretch - 1 - slack) + GAUGE_OFFSET
        lines.append(f"{time};{extension:.5f};{force:.3f}".replace(".", ","))
    write("calibration/export.csv", lines)


def write_tube(name: str, corners: list[tuple[float, ...]]) -> None:
    """Tension-torsion under strain control."""
    write(name, ["Synthetic test of a thin tube", "e11,g12,s11,s12"] + [
        f"{state['e11']:.6f},{state['g12']:.6f},{noise.gauss(state['s11'], STRESS_NOISE):.1f},"
        f"{noise.gauss(state['s12'], STRESS_NOISE / math.sqrt(3)):.1f}"
        for state in replay("e11,g12", corners, 25)])


def write_points() -> None:
    """Yield surfaces after a small and a large strain in tension."""
    points = ovoid("probe", ["e11", "0.0053", "0.04"], "--points", "24")
    lines = ["Synthetic yield points", "stage,s11,s12"]
    for stage in (1, 2):
        surface = [point for point in points if point["stage"] == stage]
        axial = [point["s11"] for point in surface]
        centre = (min(axial) + max(axial)) / 2
        for point in surface:
            factor = noise.gauss(1, RADIUS_NOISE)
            lines.append(f"{stage},{centre + factor * (point['s11'] - centre):.1f},"
                         f"{factor * point['s12']:.1f}")
    write("calibration/points.csv", lines)


def uniaxial(states: list[Row]) -> list[str]:
    return [f"{state['e11']:.6f},{noise.gauss(state['s11'], 1):.1f}" for state in states]


def write_uniaxial(name: str, states: list[Row]) -> None:
    write(name, ["Synthetic test, not a measurement", "True strain,True stress (MPa)",
                 *uniaxial(states)])


def write_springback() -> None:
    """Tension and compression; and a pull, after which a specimen is cut across and pulled."""
    sheet = "springback/source.yaml"
    corners = [(0.0015,), (0.04,), (0.034,), (0.02,), (-0.04,)]
    write_uniaxial("springback/reversal.csv", replay("e11", [*corners], 25, material=sheet))
    across = [f"90,{0.05 * (i / 40) ** 2}," for i in range(1, 41)]
    states = row_ends(ovoid("run", ["angle,e11,s11", "0,0.05,", "0,,0", *across], material=sheet))
    write("springback/reload_90.csv", ["Synthetic test, not a measurement", "angle,e11,s11",
                                       "0,0.05,", "0,,0",
                                       *("90," + row for row in uniaxial(states[2:]))])


def write_ratcheting() -> None:
    """A tensile test, two stabilised loops, and a tube that is twisted under a steady pull."""
    write_uniaxial("ratcheting/tensile.csv", replay("e11", [(0.001,), (0.01,), (0.08,)], 30))
    for name, amplitude in ("small", 0.004), ("large", 0.01):
        cycles = replay("e11", [(amplitude,), (-amplitude,)] * 120 + [(amplitude,)], 40)
        write_uniaxial(f"ratcheting/loop_{name}.csv", cycles[-81:])
    states = replay("s11,g12", [(160, 0), *[(160, 0.008), (160, -0.008)] * 6], 16)
    write("ratcheting/tube.csv", ["Synthetic test of a thin tube", "s11,g12,e11,s12"] + [
        f"{state['s11']:.1f},{state['g12']:.6f},{noise.gauss(state['e11'], 1e-5):.6f},"
        f"{noise.gauss(state['s12'], 1):.1f}" for state in states])


def write_impact() -> None:
    """Compression in a press, which stays cool, and in a Hopkinson bar, which does not."""
    for name, options in ("press", ["--rate=0.001", "--isothermal"]), ("bar", ["--rate=2000"]):
        write_uniaxial(f"impact/{name}.csv",
                       replay("e11", [(-0.002,), (-0.02,), (-0.35,)], 25, *options,
                              "--temperature=20", material="impact/source.yaml"))


write_export()
write_tube("calibration/square.csv", [(0.008, 0), (0.008, 0.014), (-0.008, 0.014), (-0.008, -0.014),
                                      (0.008, -0.014), (0.008, 0.014)])
write_tube("calibration/bowtie.csv", [(0.008, 0.008), (0.008, -0.008), (-0.008, 0.008),
                                      (-0.008, -0.008), (0.008, 0.008)])
write_points()
write_springback()
write_ratcheting()
write_impact()
