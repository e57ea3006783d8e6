#!/usr/bin/env bash
# Fuzzes the readers and the PROPS decoder under ASan and UBSan. Needs clang with libFuzzer.
# Usage: tests/fuzz/run.sh [SECONDS [TARGET...]]     SECONDS is for each target; SEED sets the seed.
# Besides running clean, each target has to keep a promise:
#   table        a path that opens, or is prepared, gives finite rows
#   yaml, deck   a material that is accepted reads back from its YAML and from its card
#   adopt        a deck is written, or is refused with a cause and leaves the old file alone
#   props        a step ends finite, or leaves the state alone
set -euo pipefail

here=$(cd "$(dirname "$0")" && pwd)
root=$(cd "$here/../.." && pwd)
build=$root/build/fuzz
seconds=${1:-10}
targets=("${@:2}")
[ ${#targets[@]} -gt 0 ] || targets=(table yaml deck adopt props)
if ! [[ $seconds =~ ^[1-9][0-9]*$ ]]; then
    echo "Usage: $0 [SECONDS [table|yaml|deck|adopt|props]...]" >&2
    exit 2
fi

cmake -S "$root" -B "$build" -DCMAKE_C_COMPILER=clang -DCMAKE_BUILD_TYPE=None -DOVOID_FUZZ=ON \
    -DCMAKE_C_FLAGS="-O1 -fsanitize=fuzzer-no-link" -DOVOID_SANITIZE=address,undefined >/dev/null
cmake --build "$build" --parallel "${CMAKE_BUILD_PARALLEL_LEVEL:-2}" \
    --target "${targets[@]/#/fuzz_}" >/dev/null

scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
export OVOID_FUZZ_SCRATCH=$scratch

for target in "${targets[@]}"; do
    corpus=("$scratch/.corpus-$target")
    mkdir "${corpus[0]}"
    [ ! -d "$here/seeds/$target" ] || corpus+=("$here/seeds/$target")
    log=$build/$target.log
    if ! "$build/tests/fuzz/fuzz_$target" -seed="${SEED:-1}" -max_total_time="$seconds" \
        -max_len=2048 -len_control=10 -timeout=20 -close_fd_mask=2 -dict="$here/words.dict" \
        -artifact_prefix="$build/$target-" "${corpus[@]}" >"$log" 2>&1; then
        tail -n 60 "$log"
        echo "Fuzzing $target found a fault. Its input is named above." >&2
        exit 1
    fi
    echo "$target: $(tail -n 1 "$log")"
done
