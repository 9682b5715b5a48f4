#!/usr/bin/env bash
# tests/latex.sh EpiDsl.Tool.dll [/path/to/MODEL.cs...]: compiles the derivations and the article of each model with pdflatex. By default
# those are every sample, and a model with awkward text.
set -euo pipefail
tool=$(realpath "${1:?Give the path of EpiDsl.Tool.dll.}")
shift
samples=$(realpath "$(dirname "$0")/../samples")
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cd "$work"

cat > Awkward.cs <<'MODEL'
using EpiDsl;
// \end{verbatim} \end{document} \input{missing} ^^5cinput{missing}
[EpiModel(Title = "\\input{missing} 5% & <script> \"é\" $_^#~ } β 中 💥", Description = "\\end{abstract}\n\n--flag ^^M", Horizon = 2)]
[Strata("age", "0-4", "65+ & \\x%")]
[Compartment("class_[age]", 1), Compartment("病", 1, Infected = true, Description = "*[x] \\\\ & \\input{missing}\n\n$x^{2}$")]
[Parameter("β₁", 1e-9), Parameter("a_b_c", 2, Symbol = "\\bar{\\sigma}_{h,v}^*"), Control("ü", 0, 1, Symbol = "\\hat u'")]
[Flow("class_[a] -> 病", "β₁*class_[a]*病^a_b_c*abs(sqrt(ü))^2"), Flow("病 ->", "if(t != 1 && 病 >= 1e-9, 病, 2^t*病)")]
[Pulse("class_[65+ & \\x%] ->", "class_[0-4]/3", Every = 7), Maximize("final(log10(1 + 病) - t)"), FreeHorizon(1, 2)]
public partial class Awkward;
MODEL

fail() {
    echo "$1" >&2
    exit 1
}

compile() {
    if ! pdflatex -interaction=batchmode -halt-on-error -no-shell-escape "$1.tex" > /dev/null \
        || grep -qE '^Overfull|Float too large|multiply defined|Missing character' "$1.log"; then
        grep -A 4 -E '^(!|Overfull|LaTeX Warning: (Float|Label)|Missing character)' "$1.log" >&2
        fail "$1.tex does not compile cleanly."
    fi

    # Publishers refuse bitmap fonts, and those that are not embedded.
    if pdffonts "$1.pdf" | tail -n +3 | grep -E 'Type 3| no +(yes|no) +(yes|no) '; then
        fail "$1.pdf has such a font."
    fi
}

(($#)) || set -- Awkward.cs $(grep -l '^\[EpiModel' "$samples"/*.cs)
for model in "$@"; do
    name=$(basename "$model" .cs)
    dotnet "$tool" derive "$model" --format latex > "$name-derived.tex"
    compile "$name-derived"
    dotnet "$tool" report "$model" --out "$name.tex" > said 2>&1 || fail "$(cat said)"
    compile "$name"
done

if [[ -f Awkward.pdf ]] && ! pdftotext Awkward-compartments.pdf - | grep -F '\input{missing}' > /dev/null; then
    fail "A description did not stay text in a figure."
fi

echo "$(ls ./*.tex | wc -l) documents compiled."
