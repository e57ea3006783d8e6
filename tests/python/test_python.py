"""The Python package that `import ovoid` finds. Expected values are from tests/cases or by hand."""

import pickle
import re
import tempfile
import textwrap
import unittest
import warnings
from concurrent.futures import ThreadPoolExecutor
from contextlib import chdir
from pathlib import Path

import numpy as np
import ovoid
from numpy.testing import assert_allclose, assert_array_equal

ROOT = Path(__file__).resolve().parents[2]
CASES = ROOT / "tests/cases"
STEEL = CASES / "steel.yaml"
STRAINS = ["e11", "e22", "e33", "g12", "g13", "g23"]
STRESSES = ["s11", "s22", "s33", "s12", "s13", "s23"]
LINEAR = {"elastic": {"E": 2e5, "nu": 0.3}, "yield_stress": 250, "isotropic": [{"H": 5000}]}
STEPS = 50


def reference(name):
    return np.genfromtxt(CASES / f"{name}.csv", delimiter=",", names=True)


def stacked(table, names):
    return np.column_stack([table[name] for name in names])


def linear_stress(strain):
    return (250 + 5000 * strain) / (1 + 5000 / 2e5)


class Materials(unittest.TestCase):
    def test_a_file_a_dict_a_card_and_a_saved_copy_are_one_material(self):
        steel = ovoid.Material(STEEL)
        self.assertEqual(steel.to_dict()["elastic"], {"E": 200000, "nu": 0.3})
        self.assertEqual((steel.props[0], steel.state_count), (731, 25))
        with tempfile.TemporaryDirectory() as folder, chdir(folder):
            steel.save("-stål 1.yaml")
            Path("card.inp").write_text(ovoid.card(steel, name="MINE"))
            for same in steel.to_dict(), "-stål 1.yaml", "card.inp":
                assert_array_equal(ovoid.Material(same).props, steel.props)
            self.assertEqual(ovoid.Material("card.inp", name="MINE").to_dict()["name"], "MINE")
        assert_array_equal(pickle.loads(pickle.dumps(steel)).props, steel.props)

    def test_every_kind_of_field_comes_back(self):
        for name in "hot", "creeping", "sheet", "tabular", "viscous":
            material = ovoid.Material(CASES / f"{name}.yaml")
            assert_array_equal(ovoid.Material(material.to_dict()).props, material.props)

    def test_numpy_values_and_odd_names_survive(self):
        for name in 'a "b" \\ ü', "1e5", "no":
            fields = LINEAR | {"name": name, "yield_stress": np.float32(250),
                               "kinematic": [{"C": np.int64(1000), "gamma": 1 / 3}]}
            self.assertEqual(ovoid.Material(fields).to_dict(), fields)

    def test_a_table_may_be_a_long_array(self):
        p = np.linspace(0, 1, 30_000)
        table = np.column_stack([250 + 100 * p, p])
        found = ovoid.Material(LINEAR | {"yield_stress": {"table": table}}).to_dict()
        assert_array_equal(found["yield_stress"]["table"], table)

    def test_bad_ones_raise_the_commands_message(self):
        for source, message in [(LINEAR | {"elastic": {"E": 2e5, "nu": 0.7}}, r"^material: .*0\.7"),
                                (LINEAR | {"yeild": 1}, "yeild"), ("absent.yaml", "absent.yaml"),
                                (LINEAR | {"yield_stress": {1, 2}}, "no number"),
                                (LINEAR | {"yield_stress": np.nan}, "yield_stress")]:
            with self.subTest(message), self.assertRaisesRegex(ovoid.InputError, message):
                ovoid.Material(source)

    def test_a_note_is_a_warning_at_the_users_line(self):
        in_gigapascals = LINEAR | {"elastic": {"E": 200, "nu": 0.3}}
        for call in ovoid.Material, ovoid.card, lambda fields: ovoid.run(fields, {"e11": [0.1]}):
            with self.assertWarns(ovoid.OvoidWarning) as caught:
                call(in_gigapascals)
            self.assertEqual(caught.filename, __file__)


class Commands(unittest.TestCase):
    def test_two_file_names_give_every_column(self):
        curve = ovoid.run(str(STEEL), str(ROOT / "docs/examples/tension_torsion.csv"))
        self.assertEqual(list(curve), ["row", *STRAINS, *STRESSES, "p", "alpha"])
        self.assertGreater(curve["p"][-1], 0.005)

    def test_arrays_follow_a_reference_curve(self):
        square = reference("steel_square")
        curve = ovoid.run(STEEL, square[["e11", "g12"]], steps=STEPS)
        assert_allclose(stacked(curve, STRESSES)[STEPS - 1::STEPS], stacked(square, STRESSES),
                        atol=2e-4 * 250)

    def test_none_and_masked_cells_are_empty_but_nan_is_refused(self):
        for strain in [0.01, None], np.ma.masked_invalid([0.01, np.nan]):
            curve = ovoid.run(LINEAR, {"e11": strain, "s11": [None, 100]}, steps=1)
            assert_allclose(curve["s11"], [linear_stress(0.01), 100])
        with self.assertRaisesRegex(ovoid.InputError, r"^path\[1\]: "):
            ovoid.run(LINEAR, {"e11": [0.01, np.nan, 0.02]})

    def test_one_value_serves_every_row(self):
        curve = ovoid.run(CASES / "hot.yaml", {"e11": [1e-4, 2e-4], "temperature": 600}, steps=1)
        assert_allclose(curve["s11"], [14.5, 29])

    def test_options_of_every_kind(self):
        with self.assertWarnsRegex(ovoid.OvoidWarning, "^path: .*mine"):
            curve = ovoid.run(LINEAR, {"mine": [1], "s12": [50]}, column={"e11": "mine"},
                              percent=True, control=["e11"], steps=np.int64(2), as_is=False,
                              plot=None)
        assert_allclose(curve["s11"], linear_stress(np.array([0.005, 0.01])))

    def test_bad_calls_say_what_is_wrong(self):
        for path, options, message in [({"e11": [1e-3], "g12": [0, 0]}, {}, "differ in length"),
                                       (np.zeros((3, 6)), {}, "no names"),
                                       ({"e11": np.zeros((3, 2))}, {}, "one value a row"),
                                       ({"e11": [1e-3]}, {"stesp": 3}, "stesp"),
                                       ({"e11": [1e-3]}, {"output": "a.csv"}, "are returned")]:
            with self.subTest(message), self.assertRaisesRegex(ovoid.InputError, message):
                ovoid.run(LINEAR, path, **options)
        with self.assertRaises(ovoid.ComputationError):
            ovoid.run(LINEAR | {"isotropic": []}, {"s11": [300]})

    def test_probe_finds_von_mises(self):
        found = ovoid.probe(LINEAR, {"e11": [0.01]}, plane=("s11", "s22"), points=24)
        a, b = found["s11"], found["s22"]
        assert_allclose(np.sqrt(a * a - a * b + b * b), linear_stress(0.01))

    def test_fit_recovers_a_closed_form(self):
        p = np.linspace(0, 0.03, 30)
        stress = 250 + 120 * (1 - np.exp(-80 * p))
        test = {"e11": 100 * (p + stress / 2e5), "s11": stress}
        start = LINEAR | {"isotropic": [{"Q": 50, "b": 20}]}
        material, report = ovoid.fit((test, {"percent": True}), start=start, backstresses=0,
                                     hold={"E": 2e5, "nu": 0.3})
        fields = material.to_dict()
        assert_allclose([fields["yield_stress"], *fields["isotropic"][0].values()], [250, 120, 80],
                        rtol=2e-3)
        self.assertRegex(report, r"% .* test1\n")

    def test_compare_gives_the_differences(self):
        test = {"e11": [1e-3, 0.01], "s11": [203, linear_stress(0.01) - 4]}
        found = ovoid.compare(LINEAR, test)
        self.assertEqual((found["stress"]["count"], found["s11"]["row"]), (2, 2))
        assert_allclose([found["stress"]["largest"], found["s11"]["rms"]], [4, 12.5**0.5], 1e-5)
        self.assertRaisesRegex(ovoid.ComputationError, r"path\[1\]", ovoid.compare, LINEAR, test,
                               tol=1e-3)

    def test_like_keeps_tension_and_yields_sooner_on_reversal(self):
        self.enterContext(warnings.catch_warnings(action="ignore"))
        path = {"e11": [0.05, 0.046]}
        for like in "sheet-steel", STEEL, ovoid.Material(STEEL), ovoid.Material(STEEL).to_dict():
            points = ovoid.Points(LINEAR, 1, "truss", like=like)
            for stress in (ovoid.run(LINEAR, path, like=like, steps=1)["s11"],
                           ovoid.run(ovoid.Material(LINEAR, like=like), path, steps=1)["s11"]):
                assert_allclose([stress[0], points.update([0.05])[0][0, 0]], linear_stress(0.05))
                self.assertGreater(stress[1], linear_stress(0.05) - 790)
            self.assertRegex(ovoid.check(LINEAR, like=like), r"reversal +-?\d")
        self.assertRegex(ovoid.check(LINEAR), r"initial yield stress +250\n")

    def test_adopt_writes_a_deck_and_names_a_subroutine_that_exists(self):
        job = ROOT / "docs/examples/strip_job.inp"
        with tempfile.TemporaryDirectory() as folder, chdir(folder):
            report = ovoid.adopt(job, "-new.inp", like="sheet-steel")
            self.assertIn("distortion", ovoid.Material("-new.inp").to_dict())
            self.assertTrue(Path(re.search(r"user='?(.*\.c)", report)[1]).is_file())
            self.assertNotIn("--", report)
            ovoid.adopt(job, Path("own.inp"), with_=LINEAR | {"name": "SHEET"}, material=["SHEET"])
            assert_array_equal(ovoid.Material("own.inp").props, ovoid.Material(LINEAR).props)

    def test_the_manuals_examples_run(self):
        page = (ROOT / "docs/python.md").read_text()
        blocks = re.findall(r"```python\n(.*?)```", page, re.S)
        self.assertGreater(len(blocks), 1)
        with tempfile.TemporaryDirectory() as folder, chdir(folder), warnings.catch_warnings():
            warnings.simplefilter("ignore", ovoid.OvoidWarning)
            warnings.simplefilter("error", ovoid.ResultWarning)
            Path("docs").symlink_to(ROOT / "docs")
            exec(textwrap.dedent("".join(blocks)), {})


class Batches(unittest.TestCase):
    def assert_follows(self, material, curve, layout, components, steps=STEPS, tolerance=0.05):
        table = reference(curve)
        if table["e11"][0]:
            table = np.concatenate([np.zeros(1, table.dtype), table])
        points = ovoid.Points(CASES / f"{material}.yaml", 2, layout)
        given = {name: table[name] if name in table.dtype.names else np.zeros(len(table))
                 for name in ("time", "temperature")}
        strain = stacked(table, STRAINS)[:, components]
        for row in range(1, len(table)):
            increment = [0 * strain[row], (strain[row] - strain[row - 1]) / steps]
            duration = (given["time"][row] - given["time"][row - 1]) / steps
            for temperature in np.linspace(*given["temperature"][row - 1:row + 1], steps + 1)[1:]:
                points.update(increment, duration=duration, temperature=temperature)
                points.commit()
            assert_allclose(points.stress[1], stacked(table, STRESSES)[row, components],
                            atol=tolerance)
        assert_array_equal(points.stress[0], 0)

    def test_reference_curves(self):
        self.assert_follows("steel", "steel_six_strains", "solid", range(6))
        self.assert_follows("steel", "steel_square", "beam", [0, 3])
        self.assert_follows("sheet", "sheet_plane_stress", "plane_stress", [0, 1, 3])
        self.assert_follows("hot", "hot_cycles", "beam", [0, 3])

    def test_relaxation_follows_its_closed_form(self):
        """With n = 1 the overstress falls as exp(-E t / K)."""
        viscous = LINEAR | {"isotropic": [], "rate": {"law": "norton", "K": 2e5, "n": 1}}
        points = ovoid.Points(viscous, 1, "truss", stress=[350])
        for _ in range(1000):
            points.update(0, duration=1e-3)
            points.commit()
        assert_allclose(points.stress, 250 + 100 / np.e, atol=0.05)

    def test_each_point_has_its_temperature_and_none_is_guessed(self):
        points = ovoid.Points(CASES / "hot.yaml", 2, "truss")
        assert_allclose(points.update([1e-4], temperature=[20, 600])[0], [[20.5], [14.5]])
        self.assertRaisesRegex(ovoid.InputError, "temperature=", points.update, [1e-4])
        self.assertRaisesRegex(ovoid.InputError, "duration=",
                               ovoid.Points(CASES / "viscous.yaml", 1).update, 0)

    def test_the_tangent_is_the_derivative_and_a_trial_changes_nothing(self):
        points = ovoid.Points(STEEL, 13)
        points.update([6e-3, 0, 0, 0, 0, 0])
        points.commit()
        step = np.array([1e-4, 0, 0, 2e-3, 5e-4, 0])
        points.update(10 * step)
        stress, tangent = points.update(step + 1e-7 * np.vstack([np.eye(6), -np.eye(6), [0] * 6]))
        self.assertGreater(np.abs(tangent[12] - tangent[12].T).max(), 100)
        assert_allclose(tangent[12], (stress[:6] - stress[6:12]).T / 2e-7, atol=1)

    def test_initial_values_and_energies(self):
        points = ovoid.Points(LINEAR, 1, "truss", stress=[250])
        stress, tangent = points.update([0.01 - 250 / 2e5])
        final = linear_stress(0.01)
        p = 0.01 - final / 2e5
        assert_allclose([stress[0, 0], tangent[0, 0, 0], points.state[0, 0]],
                        [final, 5000 / 1.025, p])
        assert_allclose([*points.elastic_energy, *points.plastic_work],
                        [final**2 / 4e5, (250 + final) / 2 * p])

    def test_a_starting_temperature(self):
        """The elastic strain stays, so the stress falls as E does."""
        for start in 0, 20:
            points = ovoid.Points(CASES / "hot.yaml", 1, "truss", stress=[102.5], temperature=start)
            assert_allclose([points.update(0)[0][0], points.temperature], [[102.5], [start]])
            assert_allclose(points.update(0, temperature=600)[0], 72.5)

    def test_an_adiabatic_material_heats_itself(self):
        adiabatic = LINEAR | {"isotropic": [], "heat_fraction": 0.9, "density": 2,
                              "adiabatic": {"specific_heat": 3}}
        with self.assertRaisesRegex(ovoid.InputError, "temperature="):
            ovoid.Points(adiabatic, 1).update(0)
        points = ovoid.Points(adiabatic, 2, "truss", stress=[250], temperature=[0, 100])
        for _ in range(2):
            points.update([0.1], duration=4)
            points.commit()
        assert_allclose(points.temperature, np.array([0, 100]) + 0.9 * 250 * 0.2 / 6)
        assert_allclose(points.heat, 0.9 * 250 * 0.1 / 4)
        assert_allclose(points.full_strain[0], [0.1, -0.05, -0.05, 0, 0, 0], atol=1e-12)
        points.update([0.1])
        self.assertRaisesRegex(ovoid.InputError, "duration=", lambda: points.heat)

    def test_the_thermal_outputs_are_the_derivatives(self):
        fields = ovoid.Material(CASES / "hot.yaml").to_dict() | {
            "heat_fraction": 0.9, "anisotropy": {"r0": 2, "r45": 1, "r90": 1.5},
            "rate": {"law": "power", "D": 40, "n": 5}}
        for layout, width in ("solid", 6), ("plane_stress", 3):
            points = ovoid.Points(fields, 2 * width + 3, layout, temperature=200)
            points.update(6e-3 * np.eye(width)[0], duration=1)
            points.commit()
            shifts = np.vstack([np.eye(width + 1), -np.eye(width + 1), np.zeros(width + 1)])
            stress, _ = points.update(np.linspace(1e-3, -4e-4, width) + 1e-7 * shifts[:, :-1],
                                      temperature=230 + 1e-2 * shifts[:, -1], duration=0.5)
            heat = points.heat[:width + 1] - points.heat[width + 1:-1]
            assert_allclose(points.dheat_dstrain[-1], heat[:-1] / 2e-7, rtol=1e-4, atol=1e-3)
            assert_allclose(points.dheat_dtemperature[-1], heat[-1] / 2e-2, rtol=1e-4)
            assert_allclose(points.dstress_dtemperature[-1], (stress[width] - stress[-2]) / 2e-2,
                            rtol=1e-4, atol=1e-7)

    def test_a_rotation_turns_the_whole_response(self):
        """A quarter turn takes 11 22 12 to 22 11 -12."""
        c, s = np.cos(np.pi / 6), np.sin(np.pi / 6)
        turns = [np.eye(3), [[c, -s, 0], [s, c, 0], [0, 0, 1]]]
        points = ovoid.Points(CASES / "sheet.yaml", 2, "plane_stress")
        points.update([0.02, -0.005, 0.004])
        for _ in range(3):
            points.commit()
            points.update(0, rotation=turns)
        points.commit()
        stress, _ = points.update([[1e-3, 4e-3, -2e-3], [4e-3, 1e-3, 2e-3]])
        assert_allclose(stress[1], stress[0, [1, 0, 2]] * [1, 1, -1])
        points = ovoid.Points(LINEAR, 1, stress=[100, 0, 0, 0, 0, 0])
        assert_allclose(points.update(0, rotation=[[c, 0, -s], [0, 1, 0], [s, 0, c]])[0],
                        [[75, 0, 25, 0, 100 * s * c, 0]], atol=1e-12)
        for layout, turn in [("solid", 0), ("solid", -np.eye(3)), ("truss", turns[1]),
                             ("plane_stress", np.roll(np.eye(3), 1, 0))]:
            with self.subTest(layout), self.assertRaisesRegex(ovoid.InputError, "rotation"):
                ovoid.Points(LINEAR, 1, layout).update(0, rotation=turn)

    def test_any_order_of_memory_and_any_thread(self):
        strain = np.random.default_rng(1).normal(0, 3e-3, (6, 500)).T
        steel = ovoid.Material(STEEL)
        with ThreadPoolExecutor(2) as pool:
            one, other = pool.map(lambda values: ovoid.Points(steel, 500).update(values)[0],
                                  [strain, strain.tolist()])
        assert_array_equal(one, other)
        self.assertEqual(ovoid.Points(steel, 0).update(np.empty((0, 6)))[1].shape, (0, 6, 6))

    def test_a_failure_names_its_points_and_loses_nothing(self):
        points = ovoid.Points(LINEAR, 3, "truss")
        with self.assertRaisesRegex(ovoid.IncrementError, "point 1 .*not finite") as caught:
            points.update([[0.02], [np.nan], [np.inf]])
        assert_array_equal(caught.exception.points, [1, 2])
        self.assertRaises(ovoid.InputError, points.commit)
        assert_allclose(points.update([0.01])[0], linear_stress(0.01))
        for strain in 0.01, [0.01] * 3, np.zeros((3, 6)):
            self.assertRaisesRegex(ovoid.InputError, "shape", points.update, strain)
        self.assertRaisesRegex(ovoid.InputError, "plane_stress", ovoid.Points, LINEAR, 1, "shell")


if __name__ == "__main__":
    unittest.main()
