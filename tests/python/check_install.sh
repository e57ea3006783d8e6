#!/usr/bin/env bash
# Installs the package outside the checkout, from build/package's wheel and from a git URL, and
# tests each installation. It asks no package index: NumPy is the system's.
#
#     tests/python/check_install.sh [wheel] [git]
set -euo pipefail

root=$(realpath "$(dirname "$0")/../..")
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cd "$work"
unset PYTHONPATH
(($#)) || set -- wheel git

for way in "$@"; do
    if [[ $way == wheel ]]; then
        source=$(echo "$root"/build/package/ovoid*.whl)
    else
        # The files as they are now, whether or not they are committed.
        git init -q repository
        cp -r "$root"/{CMakeLists.txt,README.md,include,src,umat,docs,abaqus_inputs} repository
        git -C repository add .
        git -C repository -c user.name=Ovoid -c user.email= commit -qm "The working tree"
        source="git+file://$work/repository#subdirectory=src/python"
    fi
    /usr/bin/python3 -m venv --without-pip --system-site-packages "$way venv"
    # Without optimisation it compiles several times faster.
    CMAKE_BUILD_TYPE=None "$way venv/bin/python" -m pip install -q --no-index --no-cache-dir "$source"
    echo "Testing the Python package as installed from $way"
    "$way venv/bin/python" -B -m unittest discover -s "$root/tests/python"
done
