#!/usr/bin/env bash
# Builds archives of solfit that need no .NET, with the manual, the examples, the notices and SHA256SUMS.
# Usage: packaging/build.sh [win-x64] [osx-arm64] [linux-x64] [linux-arm64]; by default all.
# They go to ARCHIVE_DIR, by default artifacts/archives. It runs on Linux, with the .NET SDK, git, python3 and zip.
set -euo pipefail
out=$(realpath -m "${ARCHIVE_DIR:-$(dirname "$0")/../artifacts/archives}")
cd "$(dirname "$0")/.."
root=$PWD
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

known="win-x64 osx-arm64 linux-x64 linux-arm64"
for platform in "$@"; do
    if [[ " $known " != *" $platform "* ]]; then
        echo "There is no platform '$platform'. Choose among: $known." >&2
        exit 2
    fi
done

property() { dotnet msbuild cli -getProperty:"$1" -p:ArtifactsPath="$root/artifacts/build"; }

publish() {
    local platform=$1 folder=$2
    dotnet publish cli --runtime "$platform" --output "$folder/bin" --artifacts-path artifacts/build \
        -p:Archive=true -p:RunAnalyzers=false --verbosity quiet
    python3 packaging/notices.py "$folder/bin" "$(property NuGetPackageRoot)" > "$folder/THIRD-PARTY-NOTICES.txt"
    if [[ $platform == osx-* ]]; then
        python3 packaging/signatures.py "$folder/bin"
    fi
}

# Only what git tracks, so that no output of a run is shipped. The left-out examples build only in a checkout.
add_manual() {
    git ls-files -z README.md LICENSE fit-config.schema.json docs examples bench/eight-states.csv \
        'reports/Fonts/*LICENSE*' ':!examples/figures' ':!examples/library' | xargs -0 cp --parents --target-directory "$1"
}

# NuGet marks every file of a package as executable, and the builder's umask may be strict.
set_modes() {
    find "$1" -type d -exec chmod 755 {} +
    find "$1" -type f -exec chmod 644 {} +
    find "$1/bin" -type f \( -name solfit -o -name createdump \) -exec chmod 755 {} +
}

compress() {
    local platform=$1 name=$2
    if [[ $platform == win-* ]]; then
        (cd "$work" && zip -qrX "$name.zip" "$name")
        mv "$work/$name.zip" "$out"
    else
        tar -czf "$work/$name.tar.gz" -C "$work" --sort=name --owner=0 --group=0 --numeric-owner "$name"
        mv "$work/$name.tar.gz" "$out"
    fi
}

mkdir -p "$out"
version=$(property Version)
for platform in ${@:-$known}; do
    name=solfit-$version-$platform
    publish "$platform" "$work/$name"
    add_manual "$work/$name"
    set_modes "$work/$name"
    compress "$platform" "$name"
done

cd "$out"
sha256sum "solfit-$version-"* | tee SHA256SUMS
