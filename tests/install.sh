#!/bin/sh
# Installs from the tarball with gcc and -flto, and from a clone with clang, outside the checkout, and
# uses each as a user would. Then builds with musl.
set -eu
checkout=$PWD
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
strict="-Wall -Wextra -Wconversion -pedantic -Werror"

# shellcheck disable=SC2046,SC2086
use() {
    prefix=$scratch/$1-prefix
    make -s -C "$scratch/$1" install PREFIX="$prefix" CC="$2" CFLAGS="$3"
    cd "$scratch"
    "$prefix/bin/pcbnb" -q "$1/instances/wine20.atsp" --path -k 9 | grep 'cost *122.85$'
    "$prefix/bin/pcbnb" --help | grep -o -e ' --[a-z-]*' | while read -r option; do
        sed 's/\\-/-/g' "$prefix/share/man/man1/pcbnb.1" | grep -q -e "$option" || { echo "the manual lacks $option"; exit 1; }
    done
    printf 'pcbnb proof 1 decimals 0 route ( ) bound 0 end\n' >proof
    "$prefix/bin/pcbnb-verify" "$1/instances/st70.tsp" proof | grep 'bound *0$'
    sed -n '/^pcbnb proof [0-9]/,/^end/p' "$1/docs/proofs.md" >proof
    "$prefix/bin/pcbnb-verify" "$1/instances/tiny.pcgtsp" proof | grep 'verified *optimal$'
    "$prefix/bin/pcbnb-verify" --help | grep -o -e ' --[a-z-]*' | while read -r option; do
        sed 's/\\-/-/g' "$prefix/share/man/man1/pcbnb-verify.1" | grep -q -e "$option" || { echo "the checker's manual lacks $option"; exit 1; }
    done
    [ "$(bash -c ". $prefix/share/bash-completion/completions/pcbnb; COMP_WORDS=(pcbnb --thr) COMP_CWORD=1
        _pcbnb $prefix/bin/pcbnb; echo \$COMPREPLY")" = --threads ]
    if { nm -D --defined-only "$prefix/lib/libpcbnb.so"; nm -g --defined-only "$prefix/lib/libpcbnb.a"; } |
        grep ' [A-Z] ' | grep -v ' pcbnb_'; then
        echo "the library exports more than pcbnb_ names"
        exit 1
    fi

    export PKG_CONFIG_PATH="$prefix/lib/pkgconfig" LD_LIBRARY_PATH="$prefix/lib"
    cc -std=c99 $strict "$1/docs/examples/solve.c" $(pkg-config --cflags --libs pcbnb) -o solve
    ./solve | grep 'optimal, cost 16: 0 3 2$'
    cc -std=c99 $strict -static "$1/docs/examples/search.c" $(pkg-config --static --cflags --libs pcbnb) -o search
    ./search | grep 'the solver agrees'
    cc -std=c99 $strict "$1/docs/examples/prefixes.c" $(pkg-config --cflags --libs pcbnb) -o prefixes
    ./prefixes "$1/instances/matrix24.pcglns" | grep -x 'optimum 5040'
    site=$(echo "$prefix"/lib/python3*/site-packages)
    PYTHONPATH=$site LD_LIBRARY_PATH= python3 "$1/docs/examples/prefixes.py" "$1/instances/matrix24.pcglns" | grep -x 'optimum 5040'
    PYTHONPATH=$site LD_LIBRARY_PATH= python3 "$1/docs/examples/solve.py" "$1/instances/st70.tsp" | grep '^optimal 675 '
    sed -n '/^\/\* A depth-first/,/^```$/p' "$1/docs/library.md" | sed '$d' | cmp - "$1/docs/examples/prefixes.c"
    "$prefix/bin/pcbnb" nothing 2>&1 | grep 'No such file'

    # Each name that a release has exported must stay.
    nm -D --defined-only "$prefix/lib/libpcbnb.so.1" | awk '{ print $3 }' >exported
    if grep -vxFf exported "$checkout/tests/exported.txt"; then
        echo "those names are gone"
        exit 1
    fi

    echo '#include <pcbnb.h>
        int main() { return !pcbnb_version(); }' | c++ $strict -x c++ - $(pkg-config --cflags --libs pcbnb) -o linked
    ./linked

    make -s -C "$scratch/$1" install DESTDIR="$scratch/staged" PREFIX=/usr
    grep -qx libdir=/usr/lib "$scratch/staged/usr/lib/pkgconfig/pcbnb.pc"
    make -s -C "$scratch/$1" uninstall DESTDIR="$scratch/staged" PREFIX=/usr
    make -s -C "$scratch/$1" uninstall PREFIX="$prefix"
    [ -z "$(find "$prefix" "$scratch/staged" ! -type d)" ]
}

make -s dist
mkdir "$scratch/tarball"
tar -xzf build/pcbnb-*.tar.gz -C "$scratch/tarball" --strip-components=1
git clone -q "file://$checkout" "$scratch/clone"
use tarball gcc "-O2 -flto=auto -D_GNU_SOURCE"
use clone clang "-O1 -Werror"

# A wheel needs neither its source nor any setting.
"${PYTHON:-python3}" -m venv --system-site-packages "$scratch/venv"
git clone -q "file://$checkout" "$scratch/source"
CFLAGS=-O0 venv/bin/pip -q wheel --no-index --no-build-isolation "$scratch/source/src/python"
rm -rf "$scratch/source"
venv/bin/pip -q install --no-index ./pcbnb-*.whl
env -i venv/bin/python clone/docs/examples/robot.py | grep -x 11.517
env -i venv/bin/python -c 'import pcbnb; p = pcbnb.Problem([[0, 1], [2, 0]]); pcbnb.solve(p, proof="p"); print(pcbnb.verify(p, "p"))' | grep 'cost=3'
env -i venv/bin/pcbnb -q clone/instances/st70.tsp --proof p | grep 'cost *675$'
env -i venv/bin/pcbnb-verify clone/instances/st70.tsp p | grep optimal

make -s -C "$scratch/clone" BUILD=musl CC=musl-gcc CFLAGS="-O0 -Werror" LDFLAGS=-static musl/pcbnb musl/pcbnb-verify
cd "$scratch/clone"
musl/pcbnb -q -t 4 instances/sheet.pcgtsp -o "$scratch/tour" | grep 'status *optimal'
musl/pcbnb instances/sheet.pcgtsp --check "$scratch/tour"
