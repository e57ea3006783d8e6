#!/usr/bin/env bash
# Runs the UMAT in CalculiX, in DOLFINx, from other compilers and under wine. It needs the build in
# build/ and the packages of packages.txt, and leaves its files in build/solvers.
#
#     tests/solvers/run.sh [test_calculix | test_dolfinx | test_compilers]...
set -euo pipefail
cd "$(dirname "$0")"

# Debian's own Python is the one that has DOLFINx.
PYTHONDONTWRITEBYTECODE=1 exec /usr/bin/python3 -m unittest --verbose "$@"
