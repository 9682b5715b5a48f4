#!/usr/bin/env bash
# tests/latex.sh EpiDsl.Tool.dll: compiles the derivations of every sample, and of a model with awkward text, with pdflatex.
set -euo pipefail
tool=$(realpath "${1:?Give the path of EpiDsl.Tool.dll.}")
samples=$(realpath "$(dirname "$0")/../samples")
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cd "$work"

cat > Awkward.cs <<'MODEL'
using EpiDsl;
[EpiModel(Title = "\\input{missing} 5% & <script> \"é\" $_^#~ } β 中 💥")]
[Strata("age", "0-4", "65+ & \\x%")]
[Compartment("class_[age]", 1), Compartment("病", 1, Infected = true), Parameter("β₁", 1e-9), Parameter("a_b_c", 2), Control("ü", 0, 1)]
[Flow("class_[a] -> 病", "β₁*class_[a]*病^a_b_c*abs(sqrt(ü))^2"), Flow("病 ->", "if(t != 1 && 病 >= 1e-9, 病, 2^t*病)")]
[Pulse("class_[65+ & \\x%] ->", "class_[0-4]/3", Every = 7), Maximize("final(log10(1 + 病) - t)"), FreeHorizon(1, 2)]
public partial class Awkward;
MODEL

for model in Awkward.cs $(grep -l '^\[EpiModel' "$samples"/*.cs); do
    name=$(basename "$model" .cs)
    dotnet "$tool" derive "$model" --format latex > "$name.tex"
    if ! pdflatex -interaction=batchmode -halt-on-error -no-shell-escape "$name.tex" > /dev/null || grep -q Overfull "$name.log"; then
        grep -A 4 -E '^(!|Overfull)' "$name.log" >&2
        echo "The LaTeX of $name does not compile cleanly." >&2
        exit 1
    fi
done

echo "$(ls ./*.pdf | wc -l) documents compiled."
