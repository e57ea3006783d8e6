"""verify.py's way with Abaqus, against our imitations of its command, .dat file and odbAccess.
test_calculix.py runs the same script with a real solver."""

import sys
import unittest

from typed_ast import ast27

from common import BUILD, DECKS, ROOT, fresh_folder, run

import results

DAT = ROOT / "tests/hosts/stand_in/abaqus.dat"
FINISHED = "echo ' THE ANALYSIS HAS COMPLETED SUCCESSFULLY' >job.sta\n"
# Its stretched face has explicit_strip's expected values.
ODB_ACCESS = """
import os
from types import SimpleNamespace as Object

def field(labels, bottom, top):
    return Object(componentLabels=labels, values=[
        Object(precision="DOUBLE_PRECISION", dataDouble=data, sectionPoint=Object(number=number))
        for number, data in [(5, top), (1, bottom)]])

def openOdb(path, readOnly):
    if "RELEASE" not in os.environ or os.path.exists("damaged"):
        raise Exception("OdbError: the database is from another release")
    moved = Object(precision="SINGLE_PRECISION", data=(0, 0, 1), sectionPoint=None)
    fields = {"S": field(("S11", "S22"), (-524, -248), (524, 248)),
              "SDV_PEEQ": field((), 0, 0.0087), "SDV_ALPHA": field((), 0, 0.824),
              "U": Object(componentLabels=("U1", "U2", "U3"), values=[moved])}
    return Object(steps={"Step-1": Object(frames=[None, Object(fieldOutputs=fields)])},
                  close=lambda: None)
"""


def verify(script, *arguments):
    """Returns how verify.py ended, and the command line and the files of each of its jobs."""
    folder = fresh_folder("verify/with spaces")
    (folder / "odbAccess.py").write_text(ODB_ACCESS)
    (folder / "abq").write_text(
        f'#!/bin/sh\n[ "$1" != python ] || RELEASE=its_own exec "{sys.executable}" "$2" "$3"\n'
        f'echo "$@" / $(ls) >>../../calls\n{script}')
    (folder / "sitecustomize.py").write_text(
        'import sys\nsys.version = "2.7.15 for Abaqus 2020 (default, Jun 1 2019, 12:00:00)"')
    (folder / "abq").chmod(0o755)
    (folder / "calls").touch()
    done = run(sys.executable, DECKS / "verify.py", "--abaqus", "./abq", "--work", "jobs",
               *arguments, folder=folder, check=False, PYTHONPATH=str(folder), LC_ALL="C.UTF-8")
    return done, (folder / "calls").read_text().splitlines()


class Verify(unittest.TestCase):
    def test_what_abaqus_runs_is_python_2_too(self):
        for file in *DECKS.glob("*.py"), BUILD / "abaqus/abaqus_v6.env":
            self.assertTrue(ast27.parse(file.read_text(encoding="ascii")).body)

    def test_each_step_has_its_last_tables(self):
        self.assertEqual(results.read_standard(str(DAT)), [
            {"s11": [381.4, 381.4], "s12": [1.2345e-100, 0], "p": [4.0932e-3], "alpha": [0.559]},
            {"s11": [-415], "p": [1.2111e-2], "alpha": [0.6864], "RF1": [4.15, -4.15],
             "RF2": [0, 1]},
            {"s11": [413.2], "p": [1.997e-2], "alpha": [0.6498]}])

    def test_standard_explicit_and_a_twin_pass_with_their_commands(self):
        done, calls = verify(f"cp '{DAT}' job.dat\n{FINISHED}", "element_truss", "explicit_strip",
                             "turning_hill")
        self.assertEqual(done.returncode, 0, done.stdout + done.stderr)
        self.assertRegex(done.stdout, r"3 of 3 passed\. Ovoid [\d.]+, Abaqus 2021, Python")
        standard = "job=job user=ovoid_umat.c interactive / abaqus_v6.env job.inp job.out " \
                   "ovoid_umat.c"
        self.assertEqual(calls, [
            standard, standard.replace("umat", "vumat").replace("user", "double=both user"),
            "job=job interactive / job.inp job.out", standard])

    def test_a_wrong_result_fails(self):
        for edit, words in [("s/413.2/414.2/", "step 3: s11 = 414.2, expected 413.19"),
                            ("s/413.2/NaN/", "s11 = nan"), ("s/413.2/*****/", "*****"),
                            ("s/ PEEQ / OTHER /", "printed no p"),
                            ("/P       3/,$d", "2 steps were printed, and 3 expected")]:
            done, _ = verify(f"sed '{edit}' '{DAT}' >job.dat\n{FINISHED}", "element_truss")
            self.assertEqual(done.returncode, 1)
            self.assertIn(words, done.stdout)
            self.assertIn("0 of 1 passed", done.stdout)

    def test_twins_that_differ_or_print_nothing_fail(self):
        for script in f"sed \"s/413.2/4${{#2}}/\" '{DAT}' >job.dat\n", "":
            done, _ = verify(script + FINISHED, "turning_hill")
            self.assertRegex(done.stdout, r"turning_hill +FAILED")

    def test_a_failed_job_shows_why(self):
        done, _ = verify("echo 'sh: ifort: command not found'; echo 'Abaqus Error'", "tube")
        self.assertEqual(done.returncode, 1)
        self.assertIn("ifort: command not found", done.stdout)

    def test_any_failure_gets_its_row_and_the_report_grows(self):
        script = f"cp ../report.txt ../so_far; touch damaged; cp '{DAT}' job.dat\n{FINISHED}" \
                 "grep -q T3D2 job.inp && " \
                 "printf 'S T E P 9 \\nALL VALUES IN THIS TABLE ARE ZERO' >>job.dat"
        done, _ = verify(script, "element_truss", "explicit_strip", "turning_hill")
        jobs = BUILD / "solvers/verify/with spaces/jobs"
        for text in done.stdout, (jobs / "report.txt").read_text():
            self.assertRegex(text, r"(?s)element_truss +FAILED.*KeyError.*explicit_strip +FAILED"
                                   r".*OdbError.*turning_hill +ok.*1 of 3 passed")
        self.assertIn("OdbError", (jobs / "so_far").read_text())
        done, _ = verify("", "--abaqus", "./absent", "tube")
        self.assertIn("could not start", (jobs / "report.txt").read_text())

    def test_bad_options_are_named(self):
        for arguments, words in [(["tueb"], "no deck tueb"),
                                 (["--subroutines", "."], "ovoid_umat")]:
            done, calls = verify("", *arguments)
            self.assertIn(words, done.stderr)
            self.assertEqual(calls, [])
