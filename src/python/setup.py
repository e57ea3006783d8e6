"""Builds the wheel. With no pyproject.toml, pip can do so on a machine that has no package index.

CMake compiles the command and the batched update from the checkout around this folder, unless
OVOID_BINARIES names a folder that holds them. OVOID_PLATFORM is then the tag that they meet.
"""

import os
import re
import shutil
import subprocess
import tempfile
from pathlib import Path

from setuptools import Distribution, setup
from setuptools.command.build_py import build_py
from wheel.bdist_wheel import bdist_wheel

ROOT = Path(__file__).resolve().parents[2]


class BuildWithBinaries(build_py):  # type: ignore[misc]
    def run(self) -> None:
        super().run()
        with tempfile.TemporaryDirectory() as build:
            binaries = os.environ.get("OVOID_BINARIES") or compile_binaries(build)
            shutil.copytree(binaries, Path(self.build_lib, "ovoid", "bin"), dirs_exist_ok=True)


class ForOneSystem(Distribution):  # type: ignore[misc]
    def has_ext_modules(self) -> bool:
        return True


class ForAnyPython(bdist_wheel):  # type: ignore[misc]
    def get_tag(self) -> tuple[str, str, str]:
        return "py3", "none", os.environ.get("OVOID_PLATFORM") or super().get_tag()[2]


def compile_binaries(build: str) -> str:
    try:
        subprocess.run(["cmake", "-S", ROOT, "-B", build, "-DOVOID_TESTS=OFF"], check=True)
        subprocess.run(["cmake", "--build", build, "--target", "ovoid_python", "--parallel",
                        str(os.cpu_count() or 1)], check=True)
    except (OSError, subprocess.CalledProcessError) as error:
        raise SystemExit(f"Ovoid did not compile: {error} Install the packages that "
                         "docs/install.md names, or use the ready-made wheel.")
    return os.path.join(build, "python", "ovoid", "bin")


setup(name="ovoid",
      version=re.findall(r'OVOID_VERSION "(.*)"', (ROOT / "include/ovoid.h").read_text())[0],
      description="Metal plasticity with a yield surface that distorts",
      packages=["ovoid"],
      package_data={"ovoid": ["py.typed"]},
      entry_points={"console_scripts": ["ovoid = ovoid.__main__:main"]},
      python_requires=">=3.9",
      install_requires=["numpy>=1.21"],
      distclass=ForOneSystem,
      cmdclass={"build_py": BuildWithBinaries, "bdist_wheel": ForAnyPython})
