#!/usr/bin/env bash
# Remakes the shipped parameter sets from examples/recalibration.json. Run "solfit data fetch" first.
set -euo pipefail
cd "$(dirname "$0")/../.."
solfit() { dotnet run --project cli -c Release --no-build -- "$@"; }
dotnet build cli -c Release >&2
solfit fit examples/recalibration.json --out out/recalibration
for model in subregular nrtl density evans-salt; do
    solfit export "out/recalibration/$model" > "out/recalibration/$model.json"
    cp "out/recalibration/$model.json" "models/ParameterSets/$model.recalibrated.json"
done
