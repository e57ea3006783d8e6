#!/usr/bin/env bash
# Writes ovoid(1), and a page for each of its commands, from their --help.
#
#     src/packages/write_manual_pages.sh PROGRAM FOLDER
set -euo pipefail

PATH=$(dirname "$(realpath "$1")"):$PATH
folder=$2
mkdir -p "$folder"

# page NAME COMMAND SUMMARY RELATED_PAGES
page() {
    printf '[see also]\n%s\n.PP\nThe manual starts at share/doc/Ovoid/README.md.\n' "$4" |
        help2man --no-info --manual "Ovoid" --name "$3" --include /dev/stdin "$2" |
        sed -e "s/^\.TH OVOID /.TH ${1^^} /" -e "s/^ovoid \\\\- /$1 \\\\- /" |
        gzip -9n >"$folder/$1.1.gz"
}

related=
while read -r command summary; do
    page "ovoid-$command" "ovoid $command" "$summary" "ovoid(1)"
    related+="${related:+, }ovoid-$command(1)"
done < <(ovoid --help | sed -n '/^Commands:/,/^$/s/^  //p')
page ovoid ovoid "calibrate and check a metal whose yield surface distorts" "$related"
