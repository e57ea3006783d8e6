#!/usr/bin/env bash
# Builds Ovoid into build/, after installing any Debian package that is missing.
set -euo pipefail
cd "$(dirname "$0")"

usage() {
    cat <<'TEXT'
Usage: ./build.sh [COMMAND]

  (none)     build the command, the libraries and the files for Abaqus
  demo       build the command, then run and plot a tension-torsion example
  package    make the .deb, the tarball, the zip for Windows and the wheel, in build/package
  test       build, then run the quick tests
  bench      time the UMAT against a plain von Mises one

The rest of what .ci/run checks:
  slow       run the long tests
  manual     run the manual's commands and follow its links
  lint       check format, lint, and compile with strict warnings as errors
  sanitize   run all but the longest under the address, undefined-behaviour and thread sanitizers
  fuzz       fuzz the readers for a short while
  solvers    run the UMAT in CalculiX, in DOLFINx and under wine
  installed  make the packages, then install and run each
TEXT
}

build_packages=(gcc make ninja-build libc6-dev cmake pkg-config libyaml-dev libcsv-dev liblapack-dev
    liblapacke-dev libcminpack-dev libzip-dev libexpat1-dev)
plot_packages=(gnuplot-nox fonts-dejavu-core)
test_packages=("${build_packages[@]}" "${plot_packages[@]}" g++ gfortran check locales
    python3-numpy)
packaging_packages=("${build_packages[@]}" dpkg-dev file gfortran libblas-dev zlib1g-dev musl-tools
    gcc-mingw-w64-x86-64-posix gfortran-mingw-w64-x86-64-posix python3-setuptools python3-wheel
    python3-build help2man)
jobs=$(getconf _NPROCESSORS_ONLN)
# .ci/run sets this, so that one build serves the tests and the linters.
strictness=(${OVOID_STRICT:+"-DOVOID_STRICT=$OVOID_STRICT"})

is_installed() {
    [[ $(dpkg-query -W -f '${db:Status-Abbrev}' "$1" 2>/dev/null) == *[ih]i* ]]
}

need() {
    if ! command -v dpkg-query >/dev/null || ! command -v apt-get >/dev/null; then
        echo "This is not Debian. If a step fails, install your system's packages for: $*" >&2
        return
    fi
    local package missing=() as_root=()
    for package in "$@"; do
        # Any gnuplot will do.
        [[ $package == gnuplot-nox ]] && command -v gnuplot >/dev/null && continue
        is_installed "$package" || missing+=("$package")
    done
    ((${#missing[@]})) || return 0
    echo "Installing ${missing[*]}" >&2
    ((EUID == 0)) || as_root=(sudo)
    "${as_root[@]}" apt-get update -qq || echo "Going on with the package lists at hand." >&2
    if ! "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive \
        apt-get install -y -qq --no-install-recommends "${missing[@]}" >&2; then
        echo "Could not install them. As root, run: apt-get install ${missing[*]}" >&2
        exit 1
    fi
}

# configure FOLDER [CMAKE OPTION...]. Ninja, where there is one, saves a quarter of a new build.
configure() {
    local generator=()
    [[ -f $1/CMakeCache.txt ]] || ! command -v ninja >/dev/null || generator=(-G Ninja)
    cmake -B "$1" --log-level=WARNING "${generator[@]}" "${@:2}"
}

# build FOLDER TARGET...
build() {
    cmake --build "$1" --parallel "$jobs" --target "${@:2}"
}

# A new build/ is set up without the tests, whose packages may not be installed yet.
build_product() {
    local options=()
    [[ -f build/CMakeCache.txt ]] || options=(-DOVOID_TESTS=OFF)
    configure build "${options[@]}" "${strictness[@]}"
    build build "$@"
}

configure_tests() {
    need "${test_packages[@]}" "$@"
    configure build -DOVOID_TESTS=ON "${strictness[@]}"
}

# run_tests FOLDER [CTEST OPTION...]
run_tests() {
    (cd "$1" && ctest --output-on-failure --no-tests=error --parallel "$jobs" "${@:2}")
}

# run_tests_without LABELS FOLDER builds only the command and the targets that are named after the
# other tests, and runs those.
run_tests_without() {
    local names targets
    names=$(cd "$2" && ctest -N -LE "$1" | sed -n 's/^ *Test *#[0-9]*: //p' | paste -sd '|')
    mapfile -t targets < <(build "$2" help |
        sed -nE "s/^(\.\.\. )?((test_|ovoid_)?($names))(: .*)?$/\2/p")
    build "$2" ovoid_cli "${targets[@]}"
    run_tests "$2" -LE "$1"
}

sources() {
    find include src umat tests docs abaqus_inputs -type f -name "$1" | sort
}

lint() {
    local code portable scripts python typed
    configure build -DOVOID_TESTS=ON -DOVOID_STRICT=ON
    build build all
    # The benchmark's yardstick is kept exactly as it is.
    mapfile -t code < <(sources '*.[ch]' | grep -v '^tests/bench/j2_umat.c$')
    mapfile -t portable < <(printf '%s\n' "${code[@]}" | grep '\.c$' | grep -v /windows/)
    mapfile -t scripts < <(sources '*.sh')
    mapfile -t python < <(sources '*.py')
    mapfile -t typed < <(sources '*.py' | grep -v '^tests/')
    clang-format --dry-run --Werror "${code[@]}"
    shellcheck build.sh .ci/run "${scripts[@]}"
    /usr/bin/python3 -m flake8 "${python[@]}" umat/abaqus_v6.env
    /usr/bin/python3 -m mypy --strict --ignore-missing-imports --cache-dir build/mypy "${typed[@]}"
    printf '%s\n' "${portable[@]}" | xargs -P "$jobs" -n 4 clang-tidy --quiet -p build 2>&1 |
        { grep -v 'warnings\? generated' || true; }
    clang-tidy --quiet {src,tests}/*/windows/*.c -- --target=x86_64-w64-mingw32 -Isrc -D_GNU_SOURCE \
        -D_FILE_OFFSET_BITS=64
    echo "The linters found nothing."
}

package() {
    need "${packaging_packages[@]}"
    build_product ovoid_product
    rm -rf build/package
    src/packages/make_packages.sh deb tarball zip wheel
    ls -1 build/package/*
}

demo() {
    mkdir -p build/demo
    build/ovoid run docs/examples/steel.yaml docs/examples/tension_torsion.csv \
        -o build/demo/tension_torsion.csv --plot build/demo/tension_torsion.png
    echo "The curve is in build/demo/tension_torsion.csv"
    echo "The plot is in  build/demo/tension_torsion.png"
}

if (($# > 1)); then
    usage >&2
    exit 2
fi
case "${1:-}" in
"")
    need "${build_packages[@]}" "${plot_packages[@]}"
    build_product ovoid_product
    ;;
demo)
    need "${build_packages[@]}" "${plot_packages[@]}"
    build_product ovoid_cli
    demo
    ;;
package)
    package
    ;;
test)
    configure_tests
    run_tests_without 'medium|slow' build
    ;;
bench)
    configure_tests
    build build bench
    build/tests/bench/bench
    build build bench_python
    ;;
slow)
    configure_tests
    build build all
    run_tests build -L 'medium|slow'
    ;;
manual)
    need "${build_packages[@]}" "${plot_packages[@]}" python3
    build_product ovoid_cli
    tests/manual/check_manual.py
    ;;
lint)
    need "${test_packages[@]}" clang-format clang-tidy shellcheck flake8 mypy \
        gcc-mingw-w64-x86-64-posix
    lint
    ;;
sanitize)
    need "${test_packages[@]}"
    configure build/address -DOVOID_SANITIZE=address,undefined -DOVOID_PYTHON=OFF
    run_tests_without slow build/address
    configure build/thread -DOVOID_SANITIZE=thread -DOVOID_PYTHON=OFF
    build build/thread test_threads
    run_tests build/thread -R '^threads$'
    ;;
fuzz)
    need "${test_packages[@]}" clang libclang-rt-dev
    tests/fuzz/run.sh
    ;;
solvers)
    mapfile -t solver_packages < <(grep -v '^\(#\|$\)' tests/solvers/packages.txt)
    configure_tests "${solver_packages[@]}"
    build build all
    tests/solvers/run.sh
    ;;
installed)
    need "${plot_packages[@]}" wine wine64 python3-numpy python3-pandas python3-pip python3-venv git \
        lintian
    package
    tests/packages/test_packages.py --verbose
    tests/python/check_install.sh
    ;;
-h | --help | help)
    usage
    ;;
*)
    echo "build.sh: there is no command '$1'." >&2
    usage >&2
    exit 2
    ;;
esac
