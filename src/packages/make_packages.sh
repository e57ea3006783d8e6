#!/usr/bin/env bash
# Makes packages in build/package, from the product in build/ and two builds of its own.
#
#     src/packages/make_packages.sh deb|tarball|zip|wheel...
set -euo pipefail
shopt -s inherit_errexit
cd "$(dirname "$0")/../.."
root=$PWD
work=$root/build/packaging

# build_static SYSTEM TARGETS [CMAKE OPTION...]
build_static() {
    local libraries targets
    libraries=$(src/packages/build_libraries.sh "$1" build/ovoid)
    PKG_CONFIG_LIBDIR=$libraries/lib/pkgconfig PKG_CONFIG_PATH='' cmake -G Ninja -B "$work/$1" \
        --log-level=WARNING -DOVOID_STATIC=ON -DOVOID_TESTS=OFF \
        -DCMAKE_PREFIX_PATH="$libraries" "${@:3}"
    read -ra targets <<<"$2"
    cmake --build "$work/$1" --parallel "$(nproc)" --target "${targets[@]}"
}

# gather_licences SYSTEM DEBIAN_PACKAGE...
gather_licences() {
    local package name
    set -- "$work/share/$1/doc/Ovoid/licences" "${@:2}"
    rm -rf "$1"
    mkdir -p "$1"
    cat >"$1/README.txt" <<'TEXT'
The ovoid command uses these libraries, unchanged. Each file here is Debian's notice for one, or a
licence that a notice refers to. Their sources are the Debian 12 source packages of the same names.
`./build.sh package`, in Ovoid's source, links the command anew, also with a changed library.

TEXT
    for package in liblapacke-dev libcminpack-dev libyaml-dev libcsv-dev libexpat1-dev libzip-dev \
        zlib1g-dev "${@:2}"; do
        name=$(dpkg-query -W -f '${source:Package}' "$package")
        dpkg-query -W -f '${source:Package} ${source:Upstream-Version}\n' "$package" >>"$1/README.txt"
        cp "/usr/share/doc/$package/copyright" "$1/$name.txt"
    done
    cp /usr/share/common-licenses/LGPL-2.1 "$1/LGPL-2.1.txt" # libcsv's
    grep -oh '/usr/share/common-licenses/[A-Za-z0-9.-]*[A-Za-z0-9]' "$1"/*.txt | sort -u |
        while read -r name; do [[ ! -f $name ]] || cp "$name" "$1/${name##*/}.txt"; done
}

# pack GENERATOR BUILD_FOLDER SYSTEM PREFIX [CPACK OPTION...] adds $work/share/SYSTEM as share.
pack() {
    rm -rf "$work/packed"
    [[ $3 == windows ]] || src/packages/write_manual_pages.sh build/ovoid "$work/share/$3/man/man1"
    cpack -G "$1" --config "$2/CPackConfig.cmake" -B "$work/packed" \
        -D "CPACK_INSTALLED_DIRECTORIES=$work/share/$3;$4/share" "${@:5}" >"$work/cpack.log"
    mv "$work"/packed/ovoid* build/package
}

# Debian asks for an address, and the project has none. No mail reaches example.org.
make_deb() {
    local notices=$work/share/debian/doc/ovoid version
    local contact=${OVOID_CONTACT:-"The Ovoid project <no-address@example.org>"}
    version=$(build/ovoid --version)
    gather_licences debian
    mkdir -p "$notices"
    cp src/packages/debian/copyright "$notices"
    gzip -9n >"$notices/changelog.gz" <<TEXT
ovoid (${version#* }) unstable; urgency=medium

  * /usr/share/doc/Ovoid/upgrading.md says which results differ from those of
    earlier versions.

 -- $contact  $(date -Ru -d "@${SOURCE_DATE_EPOCH:-$(date +%s)}")
TEXT
    pack DEB build debian usr -D "CPACK_PACKAGE_CONTACT=$contact" \
        -D "CPACK_PRE_BUILD_SCRIPTS=$root/src/packages/debian/arrange.cmake"
}

# For any Linux. The command is linked with musl, since a static glibc would still load its code
# pages from the machine. The shared libraries do use the machine's glibc, but are linked with an
# empty one, so that they ask for no version of it.
build_portable() {
    local empty=$work/libm.so.6
    [[ -f $empty ]] || gcc -shared -nostdlib -Wl,-soname,libm.so.6 -o "$empty" -x c /dev/null
    build_static linux "ovoid_python ovoid_umat ovoid_vumat" -DCMAKE_C_COMPILER=musl-gcc \
        -DCMAKE_SKIP_RPATH=ON -DCMAKE_{SHARED,MODULE}_LINKER_FLAGS="-nodefaultlibs -Wl,--no-as-needed '$empty'"
    gather_licences linux musl gcc-12-base
}

# The portable files take the place of the ordinary ones.
make_tarball() {
    build_portable
    pack TGZ build linux . \
        -D "CPACK_INSTALL_CMAKE_PROJECTS=$root/build;Ovoid;Unspecified;/;$work/linux;Ovoid;portable;/"
}

make_zip() {
    build_static windows ovoid_product -DCMAKE_SYSTEM_NAME=Windows -DCMAKE_SYSTEM_PROCESSOR=x86_64 \
        -DCMAKE_C_COMPILER=x86_64-w64-mingw32-gcc-posix -DCMAKE_SHARED_LINKER_FLAGS=-static \
        -DOVOID_PYTHON=OFF
    gather_licences windows mingw-w64-common gcc-12-base
    pack ZIP "$work/windows" windows .
}

make_wheel() {
    build_portable
    src/python/make_wheel.sh "$work/linux/ovoid" "$work/share/linux/doc/Ovoid/licences"
}

umask 022
mkdir -p build/package "$work"
for kind in "$@"; do
    "make_$kind"
done
