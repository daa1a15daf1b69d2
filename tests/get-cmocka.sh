#!/bin/sh
# get-cmocka.sh FOLDER: unless cmocka is installed, unpacks Debian's packages into FOLDER, without root.
set -eu
mkdir -p "$1/include" "$1/lib"
cd "$1"
folder=$PWD

is_installed() {
    printf '#include <%s.h>\n' setjmp stdarg stddef stdint cmocka >probe.c
    echo 'int main(void) { return 0; }' >>probe.c
    ${CC:-cc} probe.c -lcmocka -o probe 2>/dev/null
}

download() {
    apt-get "$@" download libcmocka-dev libcmocka0
}

# A fresh machine may have no package lists, and only root may update the system's.
download_with_own_lists() {
    mkdir -p lists/partial cache
    set -- -o "Dir::State::Lists=$folder/lists" -o "Dir::Cache=$folder/cache"
    apt-get "$@" update && download "$@"
}

if ! is_installed; then
    echo "cmocka is not installed; fetching Debian's package"
    if ! { download || download_with_own_lists; } >apt.log 2>&1; then
        echo "That failed (see $folder/apt.log). Install cmocka, then run make test again:" >&2
        echo "  apt install libcmocka-dev, dnf install libcmocka-devel, or pacman -S cmocka" >&2
        exit 1
    fi
    for package in ./*.deb; do dpkg -x "$package" unpacked; done
    cp unpacked/usr/include/cmocka*.h include/
    cp -P unpacked/usr/lib/*/libcmocka.so* lib/
fi
touch ready
