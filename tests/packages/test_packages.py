#!/usr/bin/env python3
"""Installs each package of build/package outside the checkout, and uses every command.

    tests/packages/test_packages.py [Deb | Tarball | Zip]...

The .deb is only unpacked, unless CI=true: then apt installs it on the machine, and removes it.
"""
import csv
import gzip
import io
import math
import os
import re
import shutil
import subprocess
import sys
import tempfile
import unittest
import zipfile
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
CASES = ROOT / "tests/cases"
EXAMPLES = ROOT / "docs/examples"
AWKWARD = "Prüfung 試験 й"  # no code page but UTF-8 holds all three
NUMBER = re.compile(r"-?\d+\.?\d*(?:e[-+]\d+)?")
HANG_SECONDS = 900
JOB = """*Node, nset=all\r
1, 0, 0, 0\r
2, 1, 0, 0\r
*Element, type=T3D2, elset=bar\r
1, 1, 2\r
*Solid Section, elset=bar, material=steel\r
1.\r
*Include, input={include}\r
*Step\r
*Static\r
*End Step\r
"""
OFFICE = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"
RELATION = ('<Relationships><Relationship Id="a" Type="' + OFFICE
            + '/{}" Target="{}"/></Relationships>')
WORKBOOK = {
    "_rels/.rels": RELATION.format("officeDocument", "xl/workbook.xml"),
    "xl/_rels/workbook.xml.rels": RELATION.format("worksheet", "sheet.xml"),
    "xl/workbook.xml":
        f'<workbook xmlns:r="{OFFICE}"><sheets><sheet name="A" r:id="a"/></sheets></workbook>',
    "xl/sheet.xml": '<worksheet><sheetData><row><c t="inlineStr"><is><t>e11</t></is></c></row>'
                    '<row><c><v>0.0025</v></c></row></sheetData></worksheet>'}


def run(*command, status=0, **options):
    options.setdefault("input", b"")
    done = subprocess.run([str(word) for word in command], capture_output=True,
                          timeout=HANG_SECONDS, **options)
    if done.returncode != status:
        raise AssertionError(f"{done.args} ended with {done.returncode}:\n"
                             + done.stderr.decode(errors="replace")[-2000:])
    return done


def package(pattern):
    (found,) = (ROOT / "build/package").glob(pattern)
    return found


def rows(data):
    return list(csv.DictReader(io.StringIO(data.decode())))


class Uses:
    """What every package has to do. `install` returns the folder that holds bin and share."""

    program = "bin/ovoid"
    libraries = ["lapack", "cminpack", "libyaml", "libcsv", "expat", "libzip", "zlib"]

    @classmethod
    def setUpClass(cls):
        cls.home = Path(tempfile.mkdtemp()).resolve()
        cls.addClassCleanup(shutil.rmtree, cls.home)
        cls.launcher, cls.environment = [], {"PATH": "/usr/bin:/bin"}
        (cls.home / f"Ovoid {AWKWARD}").mkdir()
        cls.prefix = cls.install(cls.home / f"Ovoid {AWKWARD}")

    def setUp(self):
        self.folder = Path(tempfile.mkdtemp(dir=self.home))
        (self.folder / AWKWARD).mkdir()

    def file(self, name):
        return self.folder / AWKWARD / name

    def spell(self, path):
        """As a user of this system would."""
        return str(path)

    def given(self, source, name=None):
        return Path(shutil.copy(source, self.file(name or f"größe {source.name}")))

    def ovoid(self, *arguments, **options):
        words = [self.spell(word) if isinstance(word, Path) else word for word in arguments]
        return run(*self.launcher, self.prefix / self.program, *words, cwd=self.folder,
                   env=self.environment, **options)

    def assert_as_built_here(self, *arguments):
        found = self.ovoid(*arguments).stdout.decode()
        expected = run(ROOT / "build/ovoid", *arguments).stdout.decode()
        self.assertEqual(NUMBER.sub("#", found), NUMBER.sub("#", expected))
        for one, other in zip(NUMBER.findall(found), NUMBER.findall(expected)):
            self.assertAlmostEqual(float(one), float(other), delta=1e-6 * abs(float(other)) + 1e-7)

    def test_carries_its_files(self):
        wanted = ["ovoid/abaqus/ovoid_umat.c", "ovoid/abaqus/ovoid_vumat.c",
                  "ovoid/abaqus/abaqus_v6.env", "ovoid/abaqus_inputs/tube.inp",
                  "doc/Ovoid/README.md", "doc/Ovoid/examples/steel.yaml",
                  "doc/Ovoid/licences/LGPL-2.1.txt",
                  *(f"doc/Ovoid/licences/{name}.txt" for name in self.libraries)]
        self.assertEqual([name for name in wanted if not (self.prefix / "share" / name).exists()],
                         [])
        pages = [*self.prefix.glob("share/doc/Ovoid/*.md"), *self.prefix.glob("share/ovoid/*/*.md")]
        run(sys.executable, ROOT / "tests/manual/check_manual.py", "--links", *pages)

    def test_follows_a_reference_curve(self):
        material, curve = self.given(CASES / "steel.yaml"), self.given(CASES / "steel_square.csv")
        result = self.file("résultat.csv")
        result.write_text("to be replaced")
        self.ovoid("run", material, curve, "--control", "e11,g12", "--steps", "50", "-o", result)
        expected = rows(curve.read_bytes())
        found = rows(result.read_bytes())[-50 * len(expected):][49::50]
        self.assertEqual(len(found), len(expected))
        for one, other in zip(found, expected):
            for column in ("s11", "s12"):
                self.assertAlmostEqual(float(one[column]), float(other[column]), delta=0.1)
        self.ovoid("compare", material, curve, "--control", "e11,g12", "--tol", "5e-4")
        self.assertEqual(len(list(result.parent.iterdir())), 3)

    def test_follows_the_references_of_tables_anisotropy_temperature_and_rate(self):
        for material, path, control, tolerance in [
                ("tabular", "square", "e11,g12", 5e-4), ("hot", "cycles", "e11,g12", 5e-4),
                ("sheet", "plane_stress", "e11,e22,g12", 5e-4),
                ("viscous", "holds", "e11,g12", 2e-3)]:
            self.ovoid("compare", CASES / f"{material}.yaml", CASES / f"{material}_{path}.csv",
                       "--control", control, "--tol", tolerance)

    def test_fit_finds_the_constants_of_a_curve(self):
        """Armstrong and Frederick's law in tension: s = 200 + 150 (1 - exp(-100 p))."""
        curve, fitted = self.file("essai à 20 °C.csv"), self.file("ajusté.yaml")
        points = [(0, stress) for stress in (50, 100, 150, 200)]
        points += [(i / 2000, 350 - 150 * math.exp(-i / 20)) for i in range(1, 61)]
        curve.write_text("e11,s11\n" + "".join(f"{p + s / 2e5},{s}\n" for p, s in points))
        self.ovoid("fit", curve, "--control", "e11", "--backstresses", "1", "--isotropic", "0",
                   "-o", fitted)
        numbers = [float(number) for number in NUMBER.findall(fitted.read_text("utf-8"))]
        for constant in (200000, 200, 15000, 100):
            self.assertTrue(any(abs(n / constant - 1) < 1e-3 for n in numbers), (constant, numbers))

    def test_adopt_names_the_installed_subroutine(self):
        self.given(EXAMPLES / "combined_hardening.inp", "matériau.inp")
        job, new = self.folder / "tâche.inp", self.folder / "new.inp"
        job.write_bytes(JOB.format(include=self.spell(Path(AWKWARD, "matériau.inp"))).encode())
        done = self.ovoid("adopt", job, "-o", new)
        subroutine = self.spell(self.prefix / "share/ovoid/abaqus/ovoid_umat.c")
        self.assertIn(subroutine.replace("\\", "/"),
                      (done.stdout + done.stderr).decode().replace("\\", "/"))
        self.assertIn(JOB[:JOB.index("*Solid")].encode(), new.read_bytes())
        card = self.ovoid("card", new).stdout
        self.assertRegex(card.decode(), r"(?is)\*user material.*\b731\b.*\b30000\b")

    def test_adopt_leads_an_include_from_another_folder(self):
        material = (EXAMPLES / "combined_hardening.inp").read_text()
        mesh, rest = JOB.split("*Solid")
        self.file("réseau.inp").write_bytes(mesh.encode())
        self.file("job.inp").write_bytes(("*Include, input=réseau.inp\r\n*Solid" + rest.replace(
            "*Include, input={include}\r\n", material)).encode())
        self.ovoid("adopt", Path(AWKWARD, "job.inp"), "-o", "new.inp")
        self.assertIn(f'input="{AWKWARD}/réseau.inp"\r\n'.encode(),
                      (self.folder / "new.inp").read_bytes())

    def test_the_other_commands(self):
        steel = EXAMPLES / "steel.yaml"
        self.assert_as_built_here("--help")
        self.assert_as_built_here("card", steel)
        self.assert_as_built_here("export", steel)
        self.assert_as_built_here("probe", steel, EXAMPLES / "turning.csv")
        self.assertIn(b"alpha", self.ovoid("check", steel).stdout)
        self.ovoid("shape", steel, EXAMPLES / "calibration/points.csv",
                   "-o", self.file("keys.yaml"))
        self.assertIn("normal", self.file("keys.yaml").read_text("utf-8"))

    def test_reads_encodings_and_pipes(self):
        for encoding, title, options in [("utf-16", "𝜀 µ", []), ("utf-16-be", "ε", []),
                                         ("utf-32", "𝜀", []), ("cp1252", "Längung €", []),
                                         ("cp1251", "деф", ["--encoding", "CP1251"]),
                                         ("shift_jis", "ひずみ", ["--encoding", "SHIFT_JIS"])]:
            with self.subTest(encoding):
                data = f"n;{title}\r\n1;0,0025\r\n2;0,005\r\n".encode(encoding)
                done = self.ovoid("convert", "-", "--column", f"e11={title}", *options, input=data)
                self.assertEqual(done.stdout, b"e11\n0.0025\n0.005\n")

    def test_reads_a_workbook(self):
        with zipfile.ZipFile(self.file("Meßwerte.xlsx"), "w", zipfile.ZIP_DEFLATED) as workbook:
            for name, text in WORKBOOK.items():
                workbook.writestr(name, text)
        self.assertEqual(self.ovoid("convert", self.file("Meßwerte.xlsx")).stdout,
                         b"e11\n0.0025\n")

    def test_refuses_to_replace_an_input_under_another_name(self):
        steel = self.given(EXAMPLES / "steel.yaml")
        self.ovoid("card", steel, "-o", Path(AWKWARD, "..", AWKWARD, steel.name), status=2)
        self.assertEqual(steel.read_bytes(), (EXAMPLES / "steel.yaml").read_bytes())
        self.assertIn(b"is a folder", self.ovoid("card", steel.parent, status=2).stderr)
        self.assertIn(AWKWARD, self.ovoid("card", self.file("no.yaml"), status=2).stderr.decode())

    def test_plots(self):
        for ending, start in [("png", b"\x89PNG\r\n\x1a\n"), ("svg", b"<?xml"), ("pdf", b"%PDF")]:
            plot = self.file(f"Übersicht.{ending}")
            self.ovoid("run", EXAMPLES / "steel.yaml", EXAMPLES / "turning.csv", "--plot", plot)
            self.assertTrue(plot.read_bytes().startswith(start), ending)


class Deb(Uses, unittest.TestCase):
    @classmethod
    def install(cls, folder):
        deb = package("ovoid*.deb")
        if os.environ.get("CI") != "true" or os.geteuid() != 0 or shutil.which("ovoid"):
            run("apt-get", "--simulate", "install", deb)
            run("dpkg-deb", "--extract", deb, folder)
            return folder / "usr"
        cls.addClassCleanup(run, "dpkg", "--purge", "ovoid")
        # Some machines are set up to leave out all documentation.
        run("apt-get", "install", "-y", "--no-install-recommends",
            "-o", "DPkg::Options::=--path-include=*", deb)
        return Path("/usr")

    def test_lintian_finds_no_error(self):
        done = subprocess.run(["lintian", "--allow-root", package("ovoid*.deb")], text=True,
                              stdout=subprocess.PIPE)
        self.assertEqual(done.returncode, 0, done.stdout)

    def test_keeps_the_names_of_its_objects(self):
        for name in "umat", "vumat", "umat_wrapped", "vumat_wrapped":
            file = self.prefix / f"share/ovoid/abaqus/ovoid_{name}.o"
            self.assertEqual(file.read_bytes()[:4], b"\x7fELF")

    def test_manual_pages_have_every_option(self):
        for command in re.findall(r"(?m)^  (\w+) ", self.ovoid("--help").stdout.decode()):
            page = gzip.decompress(
                (self.prefix / f"share/man/man1/ovoid-{command}.1.gz").read_bytes())
            for option in re.findall(rb"--[a-z-]+", self.ovoid(command, "--help").stdout):
                self.assertIn(option, page.replace(b"\\-", b"-"))

    def test_depends_on_every_library_that_it_links(self):
        depends = run("dpkg-deb", "--field", package("ovoid*.deb"), "Depends").stdout.decode()
        for name in ("libc6", "liblapacke", "libcminpack", "libyaml", "libcsv", "libzip",
                     "libexpat"):
            self.assertIn(name, depends)


class Tarball(Uses, unittest.TestCase):
    libraries = [*Uses.libraries, "musl"]

    @classmethod
    def install(cls, folder):
        run("tar", "-xf", package("ovoid*linux*.tar.gz"), "-C", folder, "--strip-components=1")
        return folder

    def test_needs_no_library(self):
        headers = run("readelf", "--program-headers", "--dynamic", self.prefix / self.program)
        self.assertNotRegex(headers.stdout.decode(), "INTERP|NEEDED")

    def test_shared_libraries_ask_for_no_version_of_glibc(self):
        shutil.unpack_archive(package("ovoid*manylinux2014*.whl"), self.folder, "zip")
        libraries = [*self.prefix.rglob("*.so"), *self.folder.rglob("*.so")]
        self.assertEqual(len(libraries), 3)
        for library in libraries:
            dynamic = run("readelf", "--dynamic", library).stdout.decode()
            self.assertEqual(re.findall(r"VERNEED|NEEDED.*\[(.*)\]", dynamic), ["libm.so.6"])
            self.assertNotIn(b"undefined symbol", run("ldd", "-r", library).stdout)

    def test_finds_its_files_through_a_link(self):
        self.program = self.folder / "ovoid"
        self.program.symlink_to(self.prefix / Uses.program)
        self.test_adopt_names_the_installed_subroutine()

    @unittest.skipUnless(os.geteuid() == 0, "every other test has run without root")
    def test_needs_no_root(self):
        self.home.chmod(0o755)
        self.folder.chmod(0o777)
        self.ovoid("card", self.prefix / "share/doc/Ovoid/examples/steel.yaml", "-o", "card.inp",
                   user=65534, group=65534)
        self.assertIn("731", (self.folder / "card.inp").read_text())


class Zip(Uses, unittest.TestCase):
    program = "bin/ovoid.exe"
    libraries = [*Uses.libraries, "mingw-w64"]

    @classmethod
    def install(cls, folder):
        shutil.unpack_archive(package("ovoid*windows*.zip"), folder)
        # Debian's wine does not reserve the addresses that Windows fixes, so a heap at a random
        # place can keep it from starting.
        fixed = subprocess.run(["setarch", "-R", "true"]).returncode == 0
        cls.launcher = ["setarch", "-R", "wine"] if fixed else ["wine"]
        cls.environment |= dict(WINEPREFIX=str(ROOT / "build/packaging/wine"),
                                WINEDEBUG="-all,err+all",
                                WINEDLLOVERRIDES="mscoree,mshtml=", LC_ALL="C.UTF-8",
                                WINEPATH=f"Z:{cls.home}", HOME=str(cls.home))
        # Wine's own processes outlive a command, and would hold its pipes open.
        quiet = dict(env=cls.environment, stdin=subprocess.DEVNULL, stdout=subprocess.DEVNULL,
                     stderr=subprocess.DEVNULL)
        Path(cls.environment["WINEPREFIX"]).mkdir(exist_ok=True)
        subprocess.run(["wineserver", "--persistent"], **quiet)
        cls.addClassCleanup(subprocess.run, ["wineserver", "--kill"], **quiet)
        subprocess.run([*cls.launcher, "wineboot"], check=True, **quiet)
        run("x86_64-w64-mingw32-gcc-posix", Path(__file__).parent / "windows/gnuplot.c",
            "-o", cls.home / "gnuplot.exe")
        (prefix,) = folder.iterdir()
        return prefix

    def spell(self, path):
        return ("Z:" if path.is_absolute() else "") + str(path).replace("/", "\\")

    def test_needs_only_the_libraries_of_windows(self):
        for program in [*self.prefix.rglob("*.exe"), *self.prefix.rglob("*.dll")]:
            headers = run("x86_64-w64-mingw32-objdump", "-p", program).stdout.decode().lower()
            self.assertLessEqual(set(re.findall(r"dll name: (\w+)", headers)),
                                 {"kernel32", "msvcrt", "advapi32"}, program)

    def test_expands_a_wildcard(self):
        shutil.copy(EXAMPLES / "steel.yaml", self.folder / "größe.yaml")
        self.assertIn(b"731", self.ovoid("card", "*.yaml").stdout)

    def test_says_that_gnuplot_is_missing(self):
        self.environment = self.environment | {"WINEPATH": ""}
        done = self.ovoid("check", EXAMPLES / "steel.yaml", "--plot", "shapes.png", status=2)
        self.assertIn(b"cannot start gnuplot", done.stderr)


if __name__ == "__main__":
    unittest.main()
