"""The decks of abaqus_inputs, in a CalculiX that has build/abaqus/ovoid_umat.o linked in."""

import functools
import json
import re
import unittest

import numpy as np

from common import (BUILD, DECKS, ROOT, STRESSES, assert_close, columns, fresh_folder, ovoid,
                    read_rows, run)

CARD = DECKS / "steel_card.inp"
ELEMENTS = ["solid", "plane_strain", "axisymmetric", "plane_stress", "shell", "membrane", "beam",
            "truss"]
STRUCTURES = ["tube", "notched_plate", "strip"]
ABAQUS_ONLY = ["element_axisymmetric_shell", "explicit_strip"]
INCREMENTS = 20  # of a step in the element decks
DEFAULT_RESIDUAL = 5e-3
# Seven digits are printed, and the errors that a residual of 1e-6 leaves add up over a run.
TIGHT = 1e-5
TIGHT_CONTROLS = "*CONTROLS, PARAMETERS=FIELD\n1.E-7, 1.\n"


@functools.cache
def program():
    return run(ROOT / "tests/solvers/build_calculix.sh", BUILD / "abaqus/ovoid_umat.o").stdout[:-1]


def launch(name, deck, card, threads=1):
    folder = fresh_folder(f"calculix/{name}")
    (folder / "job.inp").write_text(deck)
    (folder / CARD.name).write_text(card)
    done = run(program(), "job", folder=folder, check=False, OPENBLAS_NUM_THREADS="1",
               OMP_NUM_THREADS=str(threads), NUMBER_OF_CPUS=str(threads))
    (folder / "job.log").write_text(done.stdout + done.stderr)
    return folder, done


def solve(name, deck=None, card=None, threads=1):
    """Maps the first word of each printed table to its numbers: [step, line, column]."""
    deck = deck or deck_of(name)
    folder, done = launch(name, deck, card or CARD.read_text(), threads)
    if done.returncode or "*ERROR" in done.stdout or "Job finished" not in done.stdout:
        raise AssertionError(f"CalculiX failed: see {folder}/job.log\n{done.stdout[-1500:]}")
    if f"Using up to {threads} cpu(s) for the stress calculation" not in done.stdout:
        raise AssertionError(f"CalculiX did not use {threads} threads: see {folder}/job.log")
    parts = re.split(r"^ (\w+) .* and time +(\S+)$", (folder / "job.dat").read_text(), flags=re.M)
    tables = {}
    for title, time, body in zip(parts[1::3], parts[2::3], parts[3::3]):
        if float(time).is_integer():
            lines = [re.findall(r"-?\d\.\d+E[-+]\d+", line) for line in body.splitlines()]
            tables.setdefault(title, []).append([line for line in lines if line])
    return {title: np.array(table, dtype=float) for title, table in tables.items()}


def deck_of(name):
    return (DECKS / f"{name}.inp").read_text()


def tight_plate():
    """The notched plate, converged to the printed digits, with its stresses printed."""
    deck = deck_of("notched_plate").replace("*NODE PRINT", TIGHT_CONTROLS + "*NODE PRINT")
    return deck.replace("\nSDV\n", "\nS\n").replace("S, SDV", "S")


def drive(path, *names, material=CARD):
    """The driver's results at the end of each row."""
    rows = read_rows(ovoid("run", material, path, "--steps", INCREMENTS))
    return columns(rows[INCREMENTS - 1::INCREMENTS], *names)


def summary(tables):
    """The quantities of abaqus_inputs/expected."""
    values = {"largest_p": tables["internal"][:, :, 0].max(axis=1)}
    if "forces" in tables:
        _, values["RF2"], values["RF3"] = tables["forces"].sum(axis=1).T
    if "displacements" in tables:
        values.update(U2=tables["displacements"][:, 0, 1])
    return values


class CalculiX(unittest.TestCase):
    def test_every_deck_is_accounted_for(self):
        decks = {path.stem for path in DECKS.glob("*.inp") if not path.stem.endswith("_card")}
        self.assertEqual(decks, {*(f"element_{e}" for e in ELEMENTS), *STRUCTURES, *ABAQUS_ONLY})

    def test_single_elements_match_the_driver(self):
        for name in (f"element_{element}" for element in ELEMENTS):
            with self.subTest(name):
                tables = solve(name)
                found = np.concatenate([tables["stresses"], tables["internal"][:, :, :2]], axis=2)
                expected = drive(DECKS / f"expected/{name}.csv", *STRESSES, "p", "alpha")
                expected = np.broadcast_to(expected[:, None, :], found.shape)
                for label, part in ("stress", slice(6)), ("p", 6), ("alpha", 7):
                    assert_close(f"{name}, {label}", found[..., part], expected[..., part], TIGHT)
                self.assertGreater(found[0, :, 6].min(), 1e-3)

    def test_a_long_card_fits_and_a_longer_one_is_refused(self):
        material = fresh_folder("calculix/long_material") / "long.yaml"

        def card(key_count):
            theta = np.arange(181.0)
            wave = 10 * np.sin(np.radians(3 * theta))
            keys = [{"alpha": alpha, "theta": theta.tolist(),
                     "normal": (theta + alpha * wave).round(6).tolist()}
                    for alpha in np.linspace(0, 1, key_count + 1)[1:].tolist()]
            material.write_text(json.dumps({"elastic": {"E": 2e5, "nu": 0.3}, "yield_stress": 250,
                                            "distortion": {"C": 4e4, "gamma": 200, "keys": keys}}))
            return ovoid("card", material, "--name", "ABAQUS_STEEL")

        tables = solve("long_card", deck_of("element_solid"), card(4))
        expected = drive(DECKS / "expected/element_solid.csv", *STRESSES, material=material)
        assert_close("four keys of 181 angles", tables["stresses"][:, 0], expected, TIGHT)
        _, done = launch("longer_card", deck_of("element_solid"), card(64))
        self.assertIn("more than 9999 constants", done.stderr)

    def test_structures_give_their_expected_results(self):
        for name in STRUCTURES:
            with self.subTest(name):
                found = summary(solve(name))
                rows = read_rows((DECKS / f"expected/{name}.csv").read_text())
                for quantity in list(rows[0])[1:]:
                    assert_close(f"{name}, {quantity}", found[quantity],
                                 columns(rows, quantity)[:, 0], DEFAULT_RESIDUAL)
                self.assertGreater(found["largest_p"][0], 1e-3)

    def test_the_thin_tube_is_nearly_a_material_point(self):
        path = fresh_folder("calculix/tube_path") / "path.csv"
        strains = re.findall(r"Axial strain (\S+), and shear strain (\S+)", deck_of("tube"))
        path.write_text("e11,g12\n" + "".join(f"{e},{g}\n" for e, g in strains))
        found = summary(solve("tube"))
        area = 24 * np.sin(2 * np.pi / 24) * 10 * 0.5  # of the ring of 24 straight elements
        assert_close("tube against the driver", np.column_stack([found["RF3"], found["RF2"]]),
                     area * drive(path, "s11", "s12"), 0.01)

    def test_linear_hardening_matches_the_built_in_material(self):
        # Isotropic only: at small strain, CalculiX 2.20 moves its own backstress the wrong way.
        material = fresh_folder("calculix/material") / "linear.yaml"
        material.write_text("elastic: {E: 200000, nu: 0.3}\nyield_stress: 250\n"
                            "isotropic: [{H: 5000}]\norder: 1\n")
        ours = solve("linear_umat", tight_plate(),
                     ovoid("card", material, "--name", "ABAQUS_STEEL"))
        theirs = solve("linear_built_in", tight_plate(),
                       "*MATERIAL, NAME=ABAQUS_STEEL\n*ELASTIC\n200000., 0.3\n"
                       "*PLASTIC\n250., 0.\n5250., 1.\n")
        for table in "stresses", "forces":
            assert_close(f"linear hardening, {table}", ours[table], theirs[table], TIGHT)
        self.assertGreater(np.abs(ours["stresses"]).max(), 300)

    def test_two_threads_agree_with_one(self):
        one, two = (solve(f"threads_{n}", tight_plate(), threads=n) for n in (1, 2))
        assert_close("two threads, stresses", two["stresses"], one["stresses"], 1e-6)

    def test_a_bad_card_is_named_once_and_the_job_fails(self):
        card = re.sub(r"^ *731\b", "732", CARD.read_text(), flags=re.M)
        _, done = launch("bad_card", deck_of("strip"), card)
        self.assertEqual(done.stderr.count("Ovoid: "), 1, done.stderr)
        self.assertIn("not an Ovoid card", done.stderr)
        self.assertNotEqual(done.returncode, 0)
