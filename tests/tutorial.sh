#!/usr/bin/env bash
# tests/tutorial.sh [PACKAGES]: follows docs/tutorial.md word for word, in a new home folder.
# A block marked sh is run, one marked file=NAME is saved, and each line of one marked text must have been printed.
# The page's "dotnet pack" runs beforehand, in the real home, unless PACKAGES names a folder that holds its result already.
set -euo pipefail
packed=${1:+$(realpath "$1")}
cd "$(dirname "$0")/.."

home=$(mktemp -d)
trap 'rm -rf "$home"' EXIT

if [[ -z $packed ]]; then
    packed=$home/packed
    dotnet pack -c Release -o "$packed" -v quiet
fi

awk '
    /^```/ && kind != "" { if (kind == "file") print "END_OF_FILE"; kind = ""; next }
    /^```.* file=/       { kind = "file"; sub(/.* file=/, ""); print "cat > " $0 " <<\"END_OF_FILE\""; next }
    /^```/               { kind = substr($0, 4); next }
    kind == "text"       { print "printed \"" $0 "\""; next }
    kind == "sh" && /^dotnet pack/ { print "cp -r \"$PACKED\" " $NF; next }
    kind == "sh" && !/^(export|mkdir|cd) / { print $0 " >> \"$HOME/printed\""; next }
    kind != ""           { print }
' docs/tutorial.md > "$home/steps.sh"

printed() { grep -qF -- "$1" "$HOME/printed" || { echo "The tutorial promises, but nothing printed: $1" >&2; return 1; }; }
export -f printed

# The new home keeps the real one's package sources.
mkdir -p "$home/.nuget"
[[ -d $HOME/.nuget/NuGet ]] && cp -r "$HOME/.nuget/NuGet" "$home/.nuget/"
if ! env -u EPIDSL_CACHE -u XDG_CACHE_HOME -u DOTNET_CLI_HOME -u NUGET_PACKAGES HOME="$home" PACKED="$packed" DOTNET_NOLOGO=1 \
    MSBUILDDISABLENODEREUSE=1 UseSharedCompilation=false bash -e "$home/steps.sh"; then
    cat "$home/printed" >&2
    echo "The tutorial failed." >&2
    exit 1
fi

echo "The tutorial runs as written."
