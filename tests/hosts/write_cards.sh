#!/usr/bin/env bash
# Writes the cards of abaqus_inputs again, there or into another folder.
#
#     tests/hosts/write_cards.sh PROGRAM [FOLDER]
set -euo pipefail
program=$(realpath "$1")
decks=$(realpath "$(dirname "$0")/../../abaqus_inputs")
into=$(realpath "${2:-$decks}")
cd "$decks"
mkdir -p "$into/twins"

# card NAME MATERIAL [OPTION...]
card() {
    "$program" card "${@:2}" --name ABAQUS_STEEL -o "$into/$1_card.inp"
}

card steel ../docs/examples/steel.yaml
card steel_explicit_shell ../docs/examples/steel.yaml --explicit --plane-stress
for name in hot creeping sheet; do
    card "$name" "../tests/cases/$name.yaml"
done
for name in table hot_table combined hot_combined johnson_cook rate_power rate_ratio hill; do
    card "twins/$name" "twins/$name.inp"
done
card twins/combined_explicit twins/combined.inp --explicit --plane-stress
for name in ratios warming; do
    card "twins/${name}_explicit" "twins/$name.inp" --explicit
done
"$program" adopt twins/explicit_adiabatic.inp -o - 2>/dev/null | card twins/impact_explicit - --explicit
