#!/usr/bin/env bash
# Runs solfit and its peers on the same problems, and prints accuracy beside time. For Debian.
# Usage: bench/run.sh [nist] [bootstrap] [startup] [scale] [search] [mixing] [coverage] [families] [odr] [suggest]
#   [mixed] [study-coverage] [study-cost] [reversals]; by default all.
# NIST_DIR holds NIST's nonlinear .dat files. LITERATURE_DIR holds the files of "solfit data fetch --from".
# The parts from coverage on need neither, and most take options when run by hand after "dotnet build bench -c Release":
#   dotnet bench/bin/Release/net10.0/Fitting.Bench.dll coverage [--sets COUNT] [--scenarios A,B] [--methods A,B]
#   dotnet bench/bin/Release/net10.0/Fitting.Bench.dll search bench [--evaluations COUNT] [--seeds COUNT] [--methods A,B] [--problems A,B]
#   /usr/bin/python3 bench/peers/families.py [--seed SEED] [--cache FOLDER] [--misses]
#   /usr/bin/python3 bench/peers/odr.py [--seed SEED] [--worst COUNT]
#   dotnet bench/bin/Release/net10.0/Fitting.Bench.dll suggest TRIALS
#   /usr/bin/python3 bench/peers/mixed.py [--seeds COUNT]
#   dotnet bench/bin/Release/net10.0/Fitting.Bench.dll study-coverage, with the options of coverage
# startup builds the linux-x64 archive, unless ARCHIVE_DIR is the full path of a folder that holds it. To repeat it:
#   /usr/bin/python3 bench/peers/startup.py ARCHIVES_SOLFIT TOOLS_SOLFIT [--rounds COUNT]
set -euo pipefail
cd "$(dirname "$0")/.."
root=$PWD
nist=$(realpath -m "${NIST_DIR:-../shared/nist}")
literature=$(realpath -m "${LITERATURE_DIR:-../shared/literature}")
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
export SOLFIT_HOME=$work/home OMP_NUM_THREADS=1 LC_ALL=C.UTF-8

packages=(g++ libceres-dev python3-scipy python3-lmfit python3-sympy python3-matplotlib time zip bsdextrautils)
packages+=(r-cran-nlme r-cran-metafor)
if ! dpkg -s "${packages[@]}" > /dev/null 2>&1; then
    sudo=$([ "$(id -u)" = 0 ] || echo sudo)
    $sudo apt-get update -q && $sudo apt-get install -qy "${packages[@]}"
fi

{
    dotnet build bench -c Release -o "$work/bench"
    dotnet pack cli -c Release -o "$work/packages"
    dotnet tool install solfit --tool-path "$work/tool" --source "$work/packages"
    dotnet build-server shutdown
} > "$work/build.log" || { cat "$work/build.log"; exit 1; }
solfit=$work/tool/solfit
python=/usr/bin/python3
cd "$work"
"$solfit" data fetch --from "$literature" > /dev/null 2>&1

table() { column -t -s $'\t'; echo; }
field() { $python -c "import json; r = json.load(open('$1')); print($2)"; }
# Prints seconds and peak megabytes.
measure() { /usr/bin/time -o usage -f '%e %M' "$@" > /dev/null 2>&1; awk '{ printf "%s\t%d", $1, $2 / 1024 }' usage; }

nist() {
    echo "NIST's 54 nonlinear runs, warm, in process, one thread"
    {
        printf 'Solver\tSolved to 4 digits\tMean digits\tMilliseconds\n'
        dotnet bench/Fitting.Bench.dll nist "$nist" problems.json
        $python "$root/bench/peers/nist.py" problems.json .
    } | table
}

bootstrap() {
    echo "Bootstrap of the sixty-point subregular fit. solfit: 2000 replicates, whole process. SciPy: the loop alone."
    cp "$root/bench/eight-states.csv" .
    {
        printf 'Resampling\tSolver\tRSS\tNot converged (%%)\tMilliseconds a replicate\n'
        for kind in rows residuals; do
            echo "{ \"fits\": [{ \"name\": \"sixty\", \"model\": \"subregular\", \"data\": [{ \"study\": \"manning-1994\" }, { \"file\": \"eight-states.csv\" }],
                \"uncertainty\": { \"method\": \"bootstrap\", \"samples\": 2000, \"resample\": \"$kind\" } }] }" > sixty.json
            for threads in 1 2; do
                seconds=$(measure "$solfit" fit sixty.json --threads $threads | cut -f1)
                printf '%s\tsolfit, %s thread(s)\t%s\n' $kind $threads \
                    "$(field out/sixty/result.json "'%.6f\t%.1f\t%.2f' % (r['statistics']['rss'], r['bootstrap']['failed'] / 20, $seconds / 2)")"
            done
            printf '%s\tSciPy, hand-derived Jacobian\t%s\n' $kind "$($python "$root/bench/peers/bootstrap.py" out/sixty/result.json $kind exact 400)"
            printf '%s\tSciPy, differences\t%s\n' $kind "$($python "$root/bench/peers/bootstrap.py" out/sixty/result.json $kind differences 100)"
        done
    } | table
}

startup() {
    echo "Start-up, as a share of the time that Python takes to import lmfit and pyplot"
    if [ -z "${ARCHIVE_DIR:-}" ]; then
        ARCHIVE_DIR=archives "$root/packaging/build.sh" linux-x64 > archive.log || { cat archive.log; exit 1; }
        dotnet build-server shutdown > /dev/null
    fi
    mkdir -p archive
    tar -xzf "${ARCHIVE_DIR:-archives}"/solfit-*-linux-x64.tar.gz -C archive --strip-components 1
    $python "$root/bench/peers/startup.py" archive/bin/solfit "$solfit" | table
}

scale() {
    echo "Synthetic rows, read, fitted and reported"
    {
        printf 'Model\tRows\tSeconds\tPeak MB\n'
        for rows in 10000 50000 100000; do
            awk -v n=$rows 'BEGIN { srand(1); print "T (C),P (kbar)"; for (i = 0; i < n; i++) printf "%.1f,%.2f\n", 500 + 400 * rand(), 5 + 15 * rand() }' > states.csv
            "$solfit" predict subregular states.csv --observable x_SiO2 | awk -F, 'NR == 1 { print $1 "," $2 "," $3; next } { print $1 "," $2 "," $3 * (0.95 + 0.1 * rand()) }' > synthetic-$rows.csv
        done
        for model in '"subregular", "free": ["g0", "gT", "gP", "ws0", "wsT", "wsP"]' '"density", "free": ["A*", "B*"]'; do
            for rows in 10000 100000; do
                echo "{ \"fits\": [{ \"name\": \"large\", \"model\": $model, \"data\": [{ \"file\": \"synthetic-$rows.csv\" }] }] }" > large.json
                rm -rf out/large
                printf '%s\t%s\t%s\n' "$(cut -d'"' -f2 <<< "$model")" $rows "$(measure "$solfit" fit large.json)"
            done
        done
    } | table

    echo "The supplement of a density fit of 50,000 synthetic rows, in all five formats"
    echo '{ "fits": [{ "name": "large", "model": "density", "free": ["A*", "B*"], "data": [{ "file": "synthetic-50000.csv" }] }] }' > large.json
    "$solfit" fit large.json > /dev/null 2>&1
    printf 'Seconds\tPeak MB\n%s\n' "$(measure "$solfit" report out/large)" | table
}

search() {
    local study=(dotnet bench/Fitting.Bench.dll search "$root/bench") own=multistart,differential-evolution
    "${study[@]}" --problems subregular --methods $own,bayesian | table
    "${study[@]}" --evaluations 600 | table
    "${study[@]}" --evaluations 10000 --seeds 10 --methods $own,scipy-de,scipy-annealing,random | table
}

mixing() {
    cp "$root/bench/eight-states.csv" .
    echo '{ "fits": [{ "name": "sixty", "model": "subregular", "data": [{ "study": "manning-1994" }, { "file": "eight-states.csv" }], "uncertainty": "posterior" }] }' > sixty.json
    {
        printf 'Seed\tSeconds\tMixed\tDraws\tWorst R-hat\tFewest effective draws\n'
        for seed in 1 2 3 4 5 6; do
            printf '%s\t%s\t' $seed "$(measure "$solfit" fit sixty.json --seed $seed | cut -f1)"
            field out/sixty/result.json "*(lambda p: (p['mixed'], len(p['draws']), '%.3f' % max(m['rHat'] for m in p['marginals']), int(min(m['effectiveSize'] for m in p['marginals']))))(r['posterior']), sep='\t'"
        done
    } | table
}

coverage() { dotnet bench/Fitting.Bench.dll coverage | table; }

families() { $python "$root/bench/peers/families.py" --bench bench/Fitting.Bench.dll; }

odr() { $python "$root/bench/peers/odr.py" --bench bench/Fitting.Bench.dll; }

suggest() { dotnet bench/Fitting.Bench.dll suggest 400 | table; }

reversals() { dotnet bench/Fitting.Bench.dll reversals 200 | table; }

mixed() { $python "$root/bench/peers/mixed.py" --bench bench/Fitting.Bench.dll; }

study-coverage() {
    dotnet bench/Fitting.Bench.dll study-coverage --sets 500 | table
    dotnet bench/Fitting.Bench.dll study-bands 500 | table
    dotnet bench/Fitting.Bench.dll study-clustering 500 | table
}

study-cost() {
    echo "1,000 synthetic studies of 100 rows, in process: medians of five alternating runs"
    dotnet bench/Fitting.Bench.dll study-cost . | table

    echo "The same rows, read, fitted and reported: three alternating runs"
    local -A models=(
        [saturation]='{ "formula": "y = a*(1 - exp(-b*x))" }, "parameters": { "a": 3, "b": 0.5 }, "residual": "log"'
        [density]='"density", "free": ["A*", "B*"]'
    )
    local both='"studyEffects": ["offset", "scatter"]'
    local variants=('"loss": "squared"' '"studyEffects": ["offset"]' "$both" "$both"', "loss": "student"')
    {
        printf 'Model\tSettings\tSeconds\tCPU seconds\tPeak MB\n'
        for model in {saturation,density}{,,}; do
            for variant in "${variants[@]}"; do
                echo "{ \"fits\": [{ \"name\": \"studies\", \"model\": ${models[$model]}, $variant,
                    \"data\": [{ \"file\": \"synthetic-$model.csv\" }] }] }" > studies.json
                rm -rf out/studies
                /usr/bin/time -o usage -f '%e %U %S %M' "$solfit" fit studies.json > /dev/null 2>&1
                printf '%s\t%s\t' "$model" "$variant"
                awk '{ printf "%.1f\t%.1f\t%d\n", $1, $2 + $3, $4 / 1024 }' usage
            done
        done | sort -s -t $'\t' -k1,2
    } | table
}

echo "$(grep -m1 'model name' /proc/cpuinfo | cut -d: -f2 | xargs), $(nproc --all) cores, .NET $(dotnet --version)"
echo
parts="nist bootstrap startup scale search mixing coverage families odr suggest mixed study-coverage study-cost reversals"
for part in ${@:-$parts}; do
    case " $parts " in
        *" $part "*) $part ;;
        *) echo "There is no part '$part'." >&2; exit 2 ;;
    esac
done
