#!/usr/bin/env bash
# Redraws figures of the papers, from their published parameters, into out/figures. After "solfit data fetch" they show more measurements.
set -euo pipefail
cd "$(dirname "$0")/../.."
dotnet build cli -c Release >&2
solfit() { dotnet run --project cli -c Release --no-build -- "$@" > /dev/null; }
out=out/figures

# Hunt & Manning 2012. Figure 2 is isobars.png; Figure 5 is section-1.png to section-4.png.
solfit phase diagram subregular --isobars "5, 10, 15, 20 kbar" --T "500..1150 C" --out $out/hunt-manning-2
solfit phase isopleths subregular --T "500..2200 C" --levels "0.005, 0.01, 0.02, 0.05, 0.1, 0.2, 0.5, 0.7, 0.8, 0.9, 0.95" --out $out/hunt-manning-4
solfit phase diagram subregular --isobars "7, 9.327, 10, 15 kbar" --T "800..1300 C" --out $out/hunt-manning-5
solfit phase isopleths subregular --observable hydration --T "500..2200 C" --levels "0.1, 0.25, 0.5, 1, 1.5, 2, 2.5, 3, 3.5" --out $out/hunt-manning-8

# Gao et al. 2024, Figures 5 and 8.
dotnet run --project examples/figures -c Release -- $out/gao

# Deng et al. 2021, Figure 5. The published CO2 terms need sub-models that are not available, so this takes the recalibrated set,
# far outside its range: it has seen no ternary fluid, and no CO2 below 800 °C. The paper's phase boundaries are not known here,
# and the figure stops at 0.7 kbar: below that the one-phase volumes turn unstable and the lines are artefacts.
for co2 in 5 15; do
    solfit phase isopleths density "NaCl=5 wt%" "CO2=$co2 mol%" --parameters recalibrated --T "300..500 C" --P "0.7..4 kbar" \
        --levels "2, 5, 10, 15, 20, 30, 40, 50, 60, 80 mmol/kg" --out $out/deng-5-co2-$co2
done
