"""Each argument is read as meant, or refused with an InputError. Expected values are by hand."""

import datetime
import os
import re
import signal
import subprocess
import sys
import tempfile
import time
import unittest
import warnings
from pathlib import Path

import numpy as np
import ovoid
from numpy.testing import assert_allclose, assert_array_equal

try:
    import pandas
except ImportError:
    pandas = None

ROOT = Path(__file__).resolve().parents[2]
HOT = ROOT / "tests/cases/hot.yaml"
PLAIN = {"elastic": {"E": 2e5, "nu": 0.3}, "yield_stress": 250}
# In steady flow the stress is 250 + 1e4 times the rate.
VISCOUS = PLAIN | {"rate": {"law": "norton", "K": 1e4, "n": 1}}
PULL = {"e11": [0.02, 0.04]}
needs_pandas = unittest.skipUnless(pandas, "pandas is not installed")


def at_rows(curve, name):
    return np.array(list(dict(zip(curve["row"], curve[name])).values()))


def voce_test(size):
    p = np.linspace(0, 0.03, 30)
    stress = size * (1 + 0.5 * (1 - np.exp(-80 * p)))
    return {"e11": p + stress / 2e5, "s11": stress}


class Arrays(unittest.TestCase):
    def test_a_temperature_for_each_row(self):
        with tempfile.NamedTemporaryFile("w") as file:
            file.write("e11\n1e-4\n2e-4\n")
            file.flush()
            for path in {"e11": [1e-4, 2e-4]}, file.name:
                for temperature in [20, 600], np.array([20, 600]), iter((20., 600.)):
                    curve = ovoid.run(HOT, path, temperature=temperature, steps=1)
                    assert_allclose(curve["s11"], [20.5, 29])
        surfaces = ovoid.probe(HOT, {"e11": [0, 0]}, temperature=[20, 550], points=4)
        assert_allclose(surfaces["s11"][[0, 4]], [260, 150])

    def test_a_rate_for_each_row(self):
        curve = ovoid.run(VISCOUS, PULL, rate=[0.001, 0.01])
        assert_allclose(at_rows(curve, "s11"), [260, 350], rtol=1e-6)
        assert_allclose(at_rows(curve, "time"), [20, 22], rtol=1e-6)
        assert_allclose(at_rows(ovoid.run(VISCOUS, PULL, rate=[0, 0.01]), "s11"), [250, 350], 1e-6)
        assert_allclose(at_rows(ovoid.run(VISCOUS, PULL, rate=[0.01]), "s11"), 350, 1e-6)

    def test_a_value_for_each_test(self):
        material, _ = ovoid.fit(voce_test(300), voce_test(200), temperature=[20, 600],
                                hold={"E": 2e5, "nu": 0.3}, vary=["yield_stress", "Q1"])
        fields = material.to_dict()
        self.assertEqual(fields["yield_stress"]["temperature"], [20, 600])
        assert_allclose(fields["yield_stress"]["value"], [300, 200], rtol=2e-3)
        assert_allclose(fields["isotropic"][0]["Q"]["value"], [150, 100], rtol=2e-3)

    def test_r_values_are_three(self):
        material, _ = ovoid.fit(voce_test(300), r_values=np.array([2, 1, 3]), hold={"E": 2e5})
        self.assertEqual(material.to_dict()["anisotropy"], {"r0": 2, "r45": 1, "r90": 3})

    def test_a_duration_for_each_point(self):
        """One step of backward Euler leaves 1 / (1 + E t / K) of the overstress."""
        points = ovoid.Points(VISCOUS, 2.0, "truss", stress=[350])
        assert_allclose(points.update(0, duration=[0.05, 0.15])[0], [[300], [275]])

    def test_every_kind_of_real(self):
        for real in np.longdouble, np.float32, np.float16, int:
            material = ovoid.Material(PLAIN | {"yield_stress": real(250)})
            table = ovoid.Material(PLAIN | {"yield_stress": {"table": np.array([[250, 0]], real)}})
            curve = ovoid.run(material, {"s11": np.array([200], real)}, steps=real(2))
            assert_allclose(curve["e11"], [5e-4, 1e-3])
            assert_allclose(ovoid.Points(table, real(4), "truss").update([real(1)])[0], 250)


class Times(unittest.TestCase):
    def assert_takes_2_and_22_seconds(self, path):
        assert_allclose(at_rows(ovoid.run(VISCOUS, path), "s11"), [350, 260], rtol=1e-6)

    def test_columns(self):
        spans = np.array([2, 22], "m8[s]")
        for column in spans, spans.astype("m8[ns]"), spans.tolist(), list(spans.astype("m8[ms]")):
            self.assert_takes_2_and_22_seconds(PULL | {"time": column})
        self.assert_takes_2_and_22_seconds(PULL | {"time (ms)": spans})
        dates = np.datetime64("2020-02-29T23:59:59", "ns") + np.array([0, 2, 22], "m8[s]")
        for column in dates, dates.astype("M8[s]").tolist():
            curve = ovoid.run(VISCOUS, {"e11": [0, 0.02, 0.04], "time": column})
            assert_allclose(at_rows(curve, "time"), [0, 2, 22])

    @needs_pandas
    def test_data_frames(self):
        frame = pandas.DataFrame(PULL | {"time": pandas.to_timedelta([2, 22], unit="s")})
        self.assert_takes_2_and_22_seconds(frame)
        self.assert_takes_2_and_22_seconds(frame.to_records(index=False))
        self.assert_takes_2_and_22_seconds(PULL | {"time": list(frame["time"])})
        dates = pandas.date_range("2020-01-01", periods=2, freq="2s", tz="Europe/Berlin")
        curve = ovoid.run(VISCOUS, pandas.DataFrame({"e11": [0, 0.02], "time": dates}))
        assert_allclose(curve["time"][-1], 2)
        strain = pandas.DataFrame({"g12": [1e-4], "e11": [0.0]})
        beam = ovoid.Points(PLAIN, 1, "beam")
        for named in strain, strain.iloc[0]:
            assert_allclose(beam.update(named)[0], [[0, 20 / 2.6]])
            with self.assertRaisesRegex(ovoid.InputError, "strain lacks g12"):
                beam.update(named.set_axis(["e12", "e11"], axis=named.ndim - 1))

    def test_durations(self):
        spans = [np.timedelta64(50_000_000, "ns"), datetime.timedelta(milliseconds=50),
                 np.array([50], "m8[ms]")] + ([pandas.Timedelta("50ms")] if pandas else [])
        for duration in spans:
            points = ovoid.Points(VISCOUS, 1, "truss", stress=[350])
            assert_allclose(points.update(0, duration=duration)[0], 300)


class Refusals(unittest.TestCase):
    def test_a_truth_value_is_no_number(self):
        with self.assertRaisesRegex(ovoid.InputError, "backstresses holds False"):
            ovoid.fit(voce_test(250), backstresses=False)
        with self.assertRaisesRegex(ovoid.InputError, "temperature is of the type bool"):
            ovoid.run(HOT, PULL, temperature=[True, False])

    def test_options(self):
        second = np.timedelta64(1, "s")
        for options, message in [
                ({"rate": [1, 2, 3]}, "^rate: there are 3 values, but the path has 2 rows"),
                ({"rate": [1, -2]}, r"^rate\[1\]: "), ({"rate": [1, np.nan]}, r"^rate\[1\]: "),
                ({"rate": {1, 2}}, "order"), ({"rate": [[1], [2]]}, "shape"),
                ({"rate": np.ma.masked_less([1, 2], 2)}, "masked"), ({"rate": second}, "a number"),
                ({"rate": True}, "a number"), ({"rate": 1j}, "^rate= is '1j'"),
                ({"steps": [1, 2]}, "takes one"), ({"steps": []}, "takes one"),
                ({"steps": 2.5}, "whole number"), ({"steps": {"a": 1}}, "dict"),
                ({"percent": "no"}, "True or False"), ({"percent": [True]}, "True or False"),
                ({"like": 3}, "type int"), ({"ignore": "a\0b"}, "null"),
                ({"help": True}, "no keyword help"), ({"out": "a.csv"}, "are returned"),
                ({"temprature": 20}, "Did you mean temperature")]:
            with self.subTest(options), self.assertRaisesRegex(ovoid.InputError, message):
                ovoid.run(VISCOUS, PULL, **options)

    def test_tables_and_materials(self):
        spans = np.array([1, 2], "m8[s]")
        for material, path in [
                (None, PULL), (PLAIN, None), (PLAIN, {"e11": [[1], [1, 2]]}), ({(1, 2): 3}, PULL),
                (PLAIN | {"yield_stress": spans[0].astype("m8[ns]")}, PULL),
                (PLAIN | {"yield_stress": np.complex128(250)}, PULL), (PLAIN, {"e11": [1j]}),
                (PLAIN, {"e11": spans}), (VISCOUS, PULL | {"time": [spans[0], 2.5]}),
                (VISCOUS, PULL | {"time": np.array([1, 2], "m8[M]")}),
                (VISCOUS, PULL | {"time": np.array([1, 2], "m8")})]:
            with self.subTest(material=material, path=path), self.assertRaises(ovoid.InputError):
                ovoid.run(material, path)

    def test_fits(self):
        test = voce_test(300)
        for tests, options, message in [
                ([test] * 2, {"temperature": [1, 2, 3]}, "3 values for 2"),
                ([test] * 2, {"backstresses": [1, 2]}, "takes one"),
                ([(test, {"backstresses": 1}), test], {}, "whole fit"),
                ([(test, {"rate": [1, 2]})], {}, "takes one"), ([[test, test]], {}, "its own")]:
            with self.subTest(message), self.assertRaisesRegex(ovoid.InputError, message):
                ovoid.fit(*tests, **options)

    def test_points(self):
        for count in 2.5, -1, "4", None, True, np.nan, np.inf, [4]:
            with self.subTest(count), self.assertRaisesRegex(ovoid.InputError, "^count"):
                ovoid.Points(PLAIN, count)
        points = ovoid.Points(VISCOUS, 2, "truss")
        for name in "strain", "duration", "temperature", "rotation":
            for value in ("soon", [1, 2, 3], [[1], [1, 2]], [1j], {"e11": 1}, [None], 10**400,
                          np.ma.masked_all(1), np.datetime64("2020"), np.zeros(2, "f8,f8")):
                with self.subTest(value), self.assertRaisesRegex(ovoid.InputError, name):
                    points.update(**{"strain": 0, "duration": 1, name: value})
        assert_array_equal(points.stress, 0)

    def test_messages_name_keywords(self):
        for call, wanted in [
                (lambda: ovoid.run(VISCOUS, PULL), "with rate=, such as rate=0.001. rate=0 is"),
                (lambda: ovoid.run(PLAIN, {"e11": [2, np.nan]}), "missing="),
                (lambda: ovoid.run(PLAIN, {"a": [1], "b": [1]}), 'column={"e11": 1}'),
                (lambda: ovoid.run(PLAIN, PULL, control="x"), 'control="s11,g12"'),
                (lambda: ovoid.run(PLAIN, {"Strain": [2, 3]}), "percent=True"),
                (lambda: ovoid.fit(voce_test(300), leave_one_out=True), "leave_one_out=True needs"),
                (lambda: ovoid.run(PLAIN, PULL, steps="--steps"), "steps= is '--steps'")]:
            with self.subTest(wanted), self.assertRaises(ovoid.InputError) as caught:
                call()
            self.assertIn(wanted, str(caught.exception))
            self.assertNotRegex(str(caught.exception), r"(?<!')--[a-z]")

    def test_a_doubt_of_a_fit_is_a_warning(self):
        with warnings.catch_warnings(record=True) as caught:
            warnings.simplefilter("always")
            ovoid.fit(voce_test(300))
        self.assertEqual([(each.category, each.filename) for each in caught],
                         [(ovoid.ResultWarning, __file__)])
        self.assertIn('hold={"E": 200000}', str(caught[0].message))


def wait_until(condition):
    for _ in range(6000):
        if found := condition():
            return found
        time.sleep(0.01)
    raise AssertionError("it never happened")


def commands_using(folder):
    found = []
    for process in Path("/proc").glob("[0-9]*"):
        try:
            if re.search(b"ovoid\0fit\0.*" + re.escape(os.fsencode(folder)),
                         (process / "cmdline").read_bytes()):
                found.append(process)
        except OSError:
            pass
    return found


class Processes(unittest.TestCase):
    def test_a_killed_script_leaves_no_fit_and_no_folder(self):
        """The fit would wait for ever, as nobody writes its second test."""
        for number in signal.SIGKILL, signal.SIGTERM, signal.SIGINT:
            with tempfile.TemporaryDirectory() as scratch, tempfile.TemporaryDirectory() as own:
                os.mkfifo(Path(own, "test"))
                script = subprocess.Popen(
                    [sys.executable, "-c", "import ovoid, signal, sys; signal.signal(2, signal."
                     "default_int_handler); ovoid.fit({'e11': [1e-3], 's11': [200]}, sys.argv[1])",
                     Path(own, "test")], env=os.environ | {"TMPDIR": scratch},
                    stderr=subprocess.DEVNULL)
                wait_until(lambda: commands_using(scratch))
                script.send_signal(number)
                script.wait()
                wait_until(lambda: not commands_using(scratch) and not os.listdir(scratch))

    def test_a_script_may_die_the_moment_its_fit_has_started(self):
        script = """if True:
            import os, ovoid, subprocess, sys
            class Popen(subprocess.Popen):
                def __init__(self, words, **options):
                    super().__init__(words, **options)
                    if "--test" in words:
                        os._exit(7)
            subprocess.Popen = Popen
            ovoid.fit({'e11': [1e-3], 's11': [200]}, sys.argv[1])"""
        with tempfile.TemporaryDirectory() as scratch, tempfile.TemporaryDirectory() as own:
            os.mkfifo(Path(own, "test"))
            status = subprocess.call([sys.executable, "-c", script, Path(own, "test")],
                                     env=os.environ | {"TMPDIR": scratch})
            self.assertEqual(status, 7)
            wait_until(lambda: not commands_using(scratch) and not os.listdir(scratch))

    def test_the_command_has_the_packages_version(self):
        for command in [sys.executable, "-m", "ovoid"], [Path(sys.executable).with_name("ovoid")]:
            if len(command) > 1 or sys.prefix != sys.base_prefix:
                self.assertEqual(subprocess.check_output([*command, "--version"], text=True),
                                 f"ovoid {ovoid.__version__}\n")
                self.assertEqual(subprocess.run([*command, "x"], capture_output=True).returncode, 2)


if __name__ == "__main__":
    unittest.main()
