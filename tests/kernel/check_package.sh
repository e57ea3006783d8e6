#!/usr/bin/env bash
# What is installed works away from the checkout, and the UMAT needs nothing but libc and libm.
# Usage: check_package.sh SOURCE_DIR BUILD_DIR
set -euo pipefail
source_dir=$1 build_dir=$2
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cd "$work"

fail() {
    echo "$*" >&2
    exit 1
}

use_package() {
    cmake -S consumer -B "$1-consumer" -DCMAKE_PREFIX_PATH="$work/$1"
    cmake --build "$1-consumer"
    "$1-consumer/consumer"
}

cp -r "$source_dir/tests/kernel/package" consumer
cmake --install "$build_dir" --prefix first
mv first moved
use_package moved
printf 'e11\n0.001\n' >path.csv
moved/bin/ovoid run moved/share/doc/Ovoid/examples/steel.yaml path.csv --steps 1 >curve.csv
grep -q ',200,' curve.csv || fail "The installed command did not give Hooke's law."

# With no way to find a package, and no other compiler.
cmake -S "$source_dir" -B alone-build -DOVOID_UMAT_ONLY=ON -DCMAKE_BUILD_TYPE=None \
    -DCMAKE_DISABLE_FIND_PACKAGE_PkgConfig=ON -DCMAKE_CXX_COMPILER=none -DCMAKE_Fortran_COMPILER=none
cmake --build alone-build
cmake --install alone-build --prefix alone
use_package alone
test -s alone-build/abaqus/ovoid_umat.c

umat=$build_dir/libovoid_umat.so
exports=$(nm -D --defined-only --format=just-symbols "$umat")
[[ $exports == umat_ ]] || fail "The UMAT exports: $exports"
others=$(readelf -d "$umat" | awk '/NEEDED/ && !/\[lib[cm]\.so/')
[[ -z $others ]] || fail "The UMAT needs: $others"
heap=$(nm -D --undefined-only "$umat" | awk '/alloc|memalign|mmap| free/')
[[ -z $heap ]] || fail "The UMAT uses the heap: $heap"
