#!/usr/bin/env bash
# Tries the archives of packaging/build.sh as a user would: Windows' under Wine, and ARM's under qemu-user.
# Each follows the tutorial that it holds, runs the default job and a plug-in, and then verifies the bundles of all.
# Usage: packaging/try.sh [linux-x64] [win-x64] [linux-arm64]; by default all. For Debian 12 on x86-64.
# The archives are in ARCHIVE_DIR, by default artifacts/archives. With TRIAL_DIR, the files of the trial are kept there.
set -euo pipefail
archives=$(realpath "${ARCHIVE_DIR:-$(dirname "$0")/../artifacts/archives}")
platforms=${*:-linux-x64 win-x64 linux-arm64}
scratch=$(mktemp -d)
work=$(realpath -m "${TRIAL_DIR:-$scratch}/Quarz Löslichkeit 石英")
sample='Проба-é-石英'
export LC_ALL=C.UTF-8 WINEPREFIX=$scratch/wine WINEDEBUG=-all

clean_up() {
    if [ -d "$WINEPREFIX" ]; then
        wineserver --kill || true
        wineserver --wait
    fi
    rm -rf "$scratch"
}
trap clean_up EXIT

install() {
    if ! dpkg -s "$@" > /dev/null 2>&1; then
        local sudo
        sudo=$([ "$(id -u)" = 0 ] || echo sudo)
        $sudo apt-get update -qq
        $sudo apt-get install -qq --no-install-recommends "$@" > /dev/null
    fi
}

# .NET hashes with OpenSSL, which Debian's cross libraries lack. The system's own lists of packages are not touched.
unpack_arm_openssl() {
    local options=(-qq -o APT::Architecture=arm64 -o APT::Architectures=arm64 -o APT::Sandbox::User="$(id -un)")
    options+=(-o Dir::State::Lists="$scratch/lists" -o Dir::State::status=/dev/null -o Dir::Cache="$scratch")
    mkdir -p "$scratch/lists/partial"
    (cd "$scratch" && apt-get "${options[@]}" update && apt-get "${options[@]}" download libssl3)
    dpkg-deb --extract "$scratch"/libssl3_*.deb "$scratch/arm"
}

# Unpacks an archive into a folder named for its platform, and sets up what runs it.
unpack() {
    mkdir -p "$work"
    case $platform in
        linux-x64) ;;
        win-x64)
            install wine wine64 unzip
            wineboot --init 2> /dev/null
            winecfg -v win10 2> /dev/null
            ;;
        linux-arm64)
            install qemu-user libc6-arm64-cross libstdc++6-arm64-cross
            unpack_arm_openssl
            ;;
        *) echo "The platform '$platform' cannot be tried here." >&2; exit 2 ;;
    esac

    local archive
    archive=$(grep -o "solfit-.*-$platform\..*" "$archives/SHA256SUMS")
    case $archive in
        *.zip) unzip -q "$archives/$archive" -d "$work" ;;
        *) tar -xzf "$archives/$archive" -C "$work" ;;
    esac
    rm -rf "${work:?}/$platform"
    mv "$work"/solfit-*-"$platform" "$work/$platform"
}

solfit() {
    local bin=$work/$platform/bin home=$work/$platform/home
    case $platform in
        linux-x64) SOLFIT_HOME=$home "$bin/solfit" "$@" ;;
        # The database is in its usual place, within Wine's prefix.
        win-x64) env -u SOLFIT_HOME wine "$bin/solfit.exe" "$@" ;;
        linux-arm64)
            SOLFIT_HOME=$home qemu-aarch64 -L /usr/aarch64-linux-gnu \
                -E LD_LIBRARY_PATH="$scratch/arm/usr/lib/aarch64-linux-gnu" "$bin/solfit" "$@"
            ;;
    esac
}

# The tutorial as a script: a "jsonc" block is saved as the configuration, and an "sh" block is run.
follow_tutorial() {
    awk '/^```jsonc/ { print "cat > fit-config.json << \"END\""; block = "jsonc"; next }
         /^```sh/ { block = "sh"; next }
         /^```/ { if (block == "jsonc") print "END"; block = ""; next }
         block' docs/tutorial.md > tutorial.sh
    source ./tutorial.sh
    cp "$(find . -name bundle.zip -print -quit)" "$work/$platform-tutorial.zip"
}

run_default_job() {
    solfit init default
    cd default
    solfit fit
    solfit report
    solfit bundle
    cp out/bundle.zip "$work/$platform-default.zip"
}

# The SDK builds it outside any checkout, against the archive's own libraries.
run_plugin() {
    dotnet build examples/plugin -c Release -o examples/plugin/bin/plugin --verbosity quiet --disable-build-servers
    solfit fit examples/plugin/fit-config.json --out plugin-out
}

# A name must come through an argument, a configuration, a pipe and a terminal unchanged.
use_foreign_names() {
    mkdir -p "$sample/tables"
    cp examples/lab/runs.csv "$sample/tables/$sample.csv"
    cd "$sample"
    echo '{ "fits": [{ "name": "names", "model": "subregular", "free": ["ws0", "wh0"], "uncertainty": "bootstrap",
        "data": [{ "file": "tables/'"$sample"'.csv" }] }] }' > "$sample.json"
    solfit fit "$sample.json"
    solfit bundle "$sample.json"
    cp out/bundle.zip "$work/$platform-names.zip"

    printf 'sample,T (°C),P (kbar)\n%s,900,15\n' "$sample" > "states $sample.csv"
    solfit predict subregular "states $sample.csv" > piped.txt
    grep "^$sample,900,15,0\.[0-9]" piped.txt
    export -f solfit
    export work scratch platform sample
    SHELL=$BASH script -qec 'stty cols 200 rows 50; solfit predict subregular "states $sample.csv"' terminal.txt
    grep 'Проба-é' terminal.txt
}

# Runs a function in the platform's folder, and shows its output only if it fails.
failures=0
step() {
    local title=$1 status
    shift
    set +e
    (set -e; cd "$work/$platform"; "$@") < /dev/null > "$scratch/step.log" 2>&1
    status=$?
    set -e
    cat "$scratch/step.log" >> "$work/$platform.log"
    if [ $status = 0 ]; then
        echo "ok      $platform: $title"
    else
        echo "FAILED  $platform: $title"
        cat "$scratch/step.log"
        failures=$((failures + 1))
    fi
}

(cd "$archives" && sha256sum --check --quiet SHA256SUMS)
for platform in $platforms; do
    unpack
    step "the tutorial" follow_tutorial
    step "the default job" run_default_job
    step "a plug-in" run_plugin
    step "names beyond ASCII, and a bootstrap" use_foreign_names
done

for platform in $platforms; do
    for bundle in "$work"/*.zip; do
        step "verifies $(basename "$bundle")" solfit verify "../$(basename "$bundle")"
    done
done

echo "$failures failed"
[ $failures = 0 ]
