#!/usr/bin/env bash
# tests/report-in-browser.sh EpiDsl.Tool.dll [MODEL.cs...]: writes reports, and has Chromium lay each out at the widths of a
# desktop, a printed page and a phone. It fails on whatever overflows, overlaps, is empty or is not typeset; see report-checks.js.
set -euo pipefail
tests=$(dirname "$(realpath "$0")")
tool=${1:?Give the path of EpiDsl.Tool.dll.}
shift
(($#)) || set -- "$tests"/../samples/{Ebola,Tuberculosis,EbolaWave}.cs

browser=$(command -v chromium || command -v chromium-browser || command -v google-chrome) || { echo "Install Chromium." >&2; exit 2; }
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
flags=(--headless --disable-gpu --disable-quic --no-first-run --disable-background-networking --disable-component-update --disable-sync
    --user-data-dir="$work/profile" --allow-file-access-from-files --virtual-time-budget=30000)
((EUID != 0)) || flags+=(--no-sandbox)

# A frame gives a page any width, which a headless window does not.
echo "<!DOCTYPE html><meta charset='utf-8'><pre id='verdict'></pre>" > "$work/frames.html"
for model in "$@"; do
    page=$(basename "$model" .cs).html
    dotnet "$tool" report "$model" --out "$work/$page" > "$work/log" 2>&1 || { cat "$work/log" >&2; exit 1; }
    for width in 1280 680 360; do
        echo "<iframe src='$page' width='$width' height='800'></iframe>" >> "$work/frames.html"
    done
done
{ echo "<script>"; cat "$tests/report-checks.js"; echo "</script>"; } >> "$work/frames.html"

verdict=$(timeout 300 "$browser" "${flags[@]}" --dump-dom "file://$work/frames.html" 2> "$work/log" \
    | sed -n '/<pre id="verdict">/,/<\/pre>/{s/.*<pre id="verdict">//; s/<\/pre>.*//; p}') || true
echo "${verdict:-$(cat "$work/log")}"
[[ $verdict == "All reports are sound."* ]]
