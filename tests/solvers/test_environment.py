"""build/abaqus/abaqus_v6.env, run as Abaqus runs it after our imitations of sites' settings."""

import os
import re
import unittest
from unittest import mock

from common import BUILD, fresh_folder, run
from test_compilers import build_host, replay

SETTINGS = BUILD / "abaqus/abaqus_v6.env"
MACROS = ["-DABQ_LINUX", "-DABQ_LNX86_64", "-DFOR_TRAIL", "-DTYPENAME=typename", "-D_POSIX_SOURCE",
          "-D_XOPEN_SOURCE", "-D_GNU_SOURCE"]
LINUX = dict(compile_cpp=["g++", "-c", "-fPIC", "-w", *MACROS, "%P", "-I%I"],
             link_sl=["ifort", "-V", "-cxxlib", "-threads", "-shared", "%E", "-o", "%U", "%F", "%A",
                      "%L", "%B", "-shared-intel"])
WINDOWS = dict(compile_cpp=["cl", "/c", "/MD", "/TP", "/DABQ_WIN86_64", "%P", "/I%I"],
               link_sl=["LINK", "/NOENTRY", "/DEFAULTLIB:OLDNAMES.LIB", "/DEFAULTLIB:LIBMMD.LIB",
                        "/DEFAULTLIB:LIBIFCOREMD.LIB", "/DEFAULTLIB:LIBIFPORTMD", "/dll", "/def:%E",
                        "/out:%U", "%F", "%A", "msvcrt.lib"])


def settle(site, installed=(), **changes):
    """The settings after ours, on a machine that has only the `installed` files."""
    tools = fresh_folder("environment/Program Files")
    for name in installed:
        (tools / name).touch()
    names = site | changes
    with mock.patch.dict(os.environ, PATH=str(tools), LIB=f"C:\\none;{tools};"):
        exec(SETTINGS.read_text(), {}, names)
    return names


class Environment(unittest.TestCase):
    def test_a_link_step_that_works_is_left_alone(self):
        own = ["gfortran", "-shared", "-o", "%U", "%F"]
        for site, installed in [(LINUX, ["ifort"]), (WINDOWS, ["libifcoremd.lib"]),
                                (LINUX | dict(link_sl=own), []),
                                (LINUX | dict(link_sl="ifx  -shared -o %U %F"), ["ifx"]),
                                (WINDOWS | dict(link_sl=["LINK", "/out:%U", "%F"]), [])]:
            self.assertIs(settle(site, installed)["link_sl"], site["link_sl"])

    def test_it_optimises_unless_the_site_does(self):
        for site, own, added in [(LINUX, [], ["-O3"]), (LINUX, ["-O2", "-O0"], ["-O3"]),
                                 (LINUX, ["-O2"], []), (WINDOWS, [], ["/O2"]),
                                 (WINDOWS, ["/Od"], ["/O2"]), (WINDOWS, ["/O1"], [])]:
            command = site["compile_cpp"] + own
            self.assertEqual(settle(site, compile_cpp=command)["compile_cpp"], command + added)

    def test_a_command_in_one_string_stays_one(self):
        found = settle({}, compile_cpp='cl /c /I"C:\\My  Files"',
                       link_sl="LINK /DEFAULTLIB:LIBMMD.LIB /out:%U %F")
        self.assertEqual(found["compile_cpp"], 'cl /c /I"C:\\My  Files" /O2')
        self.assertRegex(found["link_sl"], r"^LINK (/NODEFAULTLIB:\S+ )+/out:%U %F$")

    def test_a_wrapped_command_is_still_for_windows(self):
        wrapped = 'cmd /c "LINK /nologo {}/def:%E {}/out:%U %F{} && mt /manifest %U.manifest"'
        site = WINDOWS | dict(link_sl=wrapped.format("/DEFAULTLIB:LIBMMD.LIB ", "", " libirc.lib"))
        found = settle(site)
        self.assertEqual(found["compile_cpp"], WINDOWS["compile_cpp"] + ["/O2"])
        self.assertIn(" /NODEFAULTLIB:libmmd.lib ", found["link_sl"])
        self.assertEqual(re.sub(r"/NODEFAULTLIB:\S+ ", "", found["link_sl"]),
                         wrapped.format("", "", ""))
        self.assertIs(settle(site, ["libifcoremd.lib"])["link_sl"], site["link_sl"])

    def test_windows_links_without_intels_libraries(self):
        command = settle(WINDOWS)["link_sl"]
        self.assertIn("/NODEFAULTLIB:libifcoremd.lib", command)
        self.assertEqual([word for word in command if not word.startswith("/NODEFAULTLIB")],
                         WINDOWS["link_sl"][:3] + WINDOWS["link_sl"][6:])

    def test_intels_compiler_is_made_exact_or_replaced(self):
        site = LINUX | dict(compile_cpp=["icpc", "-c", "-Kc++eh", "-DABQ_LINUX", "-O0", "-I%I"])
        self.assertEqual(settle(site, ["icpc"])["compile_cpp"],
                         site["compile_cpp"] + ["-fp-model", "precise", "-O3"])
        self.assertEqual(settle(site)["compile_cpp"],
                         ["g++", "-c", "-fPIC", "-w", "-DABQ_LINUX", "-I%I", "-O3"])

    def test_it_leaves_no_names_and_can_be_read_twice(self):
        self.assertEqual(settle({}), {})
        for site in LINUX, WINDOWS:
            once = settle(site)
            self.assertEqual(once.keys(), site.keys())
            self.assertEqual(settle(once), once)

    def test_its_commands_build_a_library_that_works(self):
        folder = fresh_folder("environment/job")
        (folder / "abaqus.c").write_text("void stdb_abqerr_(void) {}\nvoid xit_(void) {}\n")
        run("gcc", "-c", "-fPIC", "abaqus.c", folder=folder)
        values = {"%I": ".", "%U": "user.so", "%F": "ovoid_umat.o", "%A": "abaqus.o"}

        def filled(command):
            for mark, value in values.items():
                command = [word.replace(mark, value) for word in command]
            return [word for word in command if not word.startswith("%")]

        found = settle(LINUX)
        run(*filled(found["compile_cpp"]), BUILD / "abaqus/ovoid_umat.c", folder=folder)
        run(*filled(found["link_sl"]), folder=folder)
        build_host(folder, "umat")
        replay("built by abaqus_v6.env", folder, LD_LIBRARY_PATH=str(folder))
