#!/usr/bin/env bash
# Makes build/package/ovoid*.whl from a command that needs no other library, and its build folder.
#
#     src/python/make_wheel.sh PROGRAM LICENCES_FOLDER
set -euo pipefail

if [[ $# -ne 2 || ! -x $1 || ! -d $2 ]]; then
    echo "usage: $0 PROGRAM LICENCES_FOLDER" >&2
    exit 2
fi
root=$(realpath "$(dirname "$0")/../..")
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

# From a copy, since setuptools writes beside its sources.
mkdir -p "$work"/{bin,src} "$root/build/package"
cp -r "$root/include" "$work"
cp -r "$root/src/python" "$work/src"
cp -r "$(dirname "$1")"/python/ovoid/bin/{libovoid_batch.so,abaqus} "$work/bin"
cp "$1" "$work/bin/ovoid"
cp -r "$2" "$work/bin/licences"
strip "$work"/bin/{ovoid,libovoid_batch.so}
if objdump -T "$work/bin/libovoid_batch.so" | grep -E 'GLIBC_2\.(1[89]|[2-9][0-9])' >&2; then
    echo "With these, the wheel would not load under glibc 2.17. Link as src/packages does." >&2
    exit 1
fi
rm -f "$root"/build/package/ovoid*.whl
# The command is static, and the library needs only libm, so the wheel meets manylinux2014.
if ! OVOID_BINARIES=$work/bin OVOID_PLATFORM=manylinux_2_17_$(uname -m).manylinux2014_$(uname -m) \
    /usr/bin/python3 -m build --wheel --no-isolation \
    --outdir "$root/build/package" "$work/src/python" >"$work/log" 2>&1; then
    cat "$work/log" >&2
    exit 1
fi
