#!/usr/bin/env bash
# Each room of the kernel includes only its own files and those of the rooms before it.
set -euo pipefail
cd "$1"
rooms=(math constants shape laws props return cache step)
status=0
for i in "${!rooms[@]}"; do
    for later in "${rooms[@]:i+1}"; do
        grep -rn "#include \"kernel/$later/" "${rooms[i]}" && status=1
    done
done
grep -rn '#include "kernel/return/general/' return/fast return/*.[ch] && status=1
[ "$(find . -mindepth 1 -maxdepth 1 -type d | wc -l)" -eq ${#rooms[@]} ] || status=1
exit $status
