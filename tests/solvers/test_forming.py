"""`ovoid adopt --like` in jobs: CalculiX's forming example, and a strip whose load turns."""

import json
import re
import unittest

import numpy as np

from common import ROOT, assert_close, columns, fresh_folder, ovoid, read_rows, report
from test_adopt import EXAMPLES, read, solve

import results

STRIP = ROOT / "docs/examples/turned_strip.inp"
WIDTH, LENGTH, YOUNG, STRETCH, ANGLE = 2, 20, 205000, 0.05, 0.8  # and the thickness is 1
# The heights of the strip's integration points, in the order in which they are printed.
HEIGHTS = np.array([(layer - 1.5 + side / 2 / 3 ** 0.5) / 4
                    for layer in range(4) for _ in range(2) for side in (-1, 1) for _ in range(4)])


def without_shape(folder):
    """sheet-steel with a round surface, which is Chaboche's model."""
    fields = json.loads(ovoid("export", ROOT / "tests/cases/sheet_steel.yaml"))["material"]
    distortion = fields.pop("distortion")
    fields["kinematic"].append({"C": distortion["C"], "gamma": distortion["gamma"]})
    (folder / "chaboche.yaml").write_text(json.dumps(fields | {"name": "chaboche"}))
    return folder / "chaboche.yaml"


def moment_of_fibres(folder):
    """Each fibre is a tensile specimen, cut at 90 degrees after the stretch."""
    curves = []
    for sign in -1, 1:
        (folder / "path.csv").write_text(f"angle,e11,s11\n0,{STRETCH},\n0,,0\n90,{sign * 0.03},\n")
        rows = read_rows(ovoid("run", folder / "new.inp", folder / "path.csv", "--steps", 600))
        curves.append(columns(rows[1200:], "e11", "s11")[::sign])
    strain, stress = np.concatenate(curves).T
    shifts = np.linspace(-0.005, 0.005, 2001)[:, None]
    stresses = np.interp(shifts + ANGLE / LENGTH * HEIGHTS, strain, stress)
    balanced = stresses[np.abs(stresses.sum(axis=1)).argmin()]
    return WIDTH * (balanced * HEIGHTS).mean()


class Forming(unittest.TestCase):
    def test_the_forming_example_bends_with_distortion(self):
        folder = fresh_folder("forming/metalforming")
        deck = read(next(EXAMPLES.glob("metalforming.inp*")))
        deck = re.sub(r"\*static\n.*", "*static\n0.01, 0.3, 1e-7, 0.02", deck)
        deck = deck.replace("*endstep",
                            "*EL PRINT, ELSET=Grsheet_Volumes, FREQUENCY=9999\nS, PEEQ\n"
                            "*NODE PRINT, NSET=sheetdown, FREQUENCY=9999\nU\n*endstep")
        (folder / "old.inp").write_text(deck, encoding="latin-1")
        ovoid("adopt", folder / "old.inp", "--like", "sheet-steel", "--calculix",
              "-o", folder / "new.inp")
        theirs, ours = solve(folder, "old"), solve(folder, "new")
        state = results.read_calculix(folder / "new.dat")[-1]
        iterations = [len(re.findall(r"^ iteration \d", (folder / f"{job}.log").read_text(), re.M))
                      for job in ("old", "new")]
        report(f"largest p {max(state['p']):.3f}, built in {theirs['equivalent'].max():.3f}; "
               f"largest alpha {max(state['alpha']):.2f}; "
               f"{iterations[1]} iterations, built in {iterations[0]}")
        self.assertLess(min(state["U3"]), -2.9)
        self.assertGreater(max(state["p"]), 0.02)
        self.assertGreater(max(state["alpha"]), 0.2)
        # The punch sets the shape, and the tensile curve is the same.
        assert_close("displacements", ours["displacements"], theirs["displacements"], 0.05)

    def bend(self, name, source):
        """Returns the bending moment, and the angle by which the strip springs back."""
        folder = fresh_folder(f"forming/{name}")
        like = ["--like", source(folder)] if source else []
        ovoid("adopt", STRIP, *like, "--calculix", "-o", folder / "new.inp")
        solve(folder, "new")
        stretched, _, bent, released = results.read_calculix(folder / "new.dat")
        # The table has 500 at p = 0.04, and then rises by 70 in 0.06.
        slope = 70 / 0.06
        expected = (500 + slope * (STRETCH - 0.04)) / (1 + slope / YOUNG)
        assert_close(f"{name}, stretched", stretched["s11"], [expected] * len(HEIGHTS), 1e-4)
        moment = WIDTH * (np.array(bent["s22"]) * HEIGHTS).mean()
        assert_close(f"{name}, moment against fibres", moment, moment_of_fibres(folder), 2e-3)
        springback = ANGLE - released["U2"][0]
        report(f"{name}: moment {moment:.1f}, springback {np.degrees(springback):.2f} degrees")
        return moment, springback

    def test_a_strip_that_is_stretched_and_then_bent_the_other_way(self):
        isotropic = self.bend("isotropic", None)
        chaboche = self.bend("chaboche", without_shape)
        distorting = self.bend("distorting", lambda _: "sheet-steel")
        assert_close("isotropic springback against beam theory", isotropic[1],
                     isotropic[0] * LENGTH / (YOUNG * WIDTH / 12), 0.01)
        self.assertLess(chaboche[0], 0.97 * distorting[0])
        self.assertLess(chaboche[1], 0.97 * distorting[1])
