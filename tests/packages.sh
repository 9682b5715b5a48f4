#!/usr/bin/env bash
# tests/packages.sh FOLDER: packs a fresh clone into FOLDER, and uses both packages from outside the checkout: as a tool, from a
# project with every warning an error, published with Native AOT (which needs clang), and as a file-based app.
set -euo pipefail
packages=$(realpath -m "${1:?Give a folder for the packages.}")
root=$(realpath "$(dirname "$0")/..")
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

git clone --quiet "$root" "$work/clone"
dotnet pack "$work/clone" -c Release -o "$packages" -v quiet -p:RunAnalyzers=false
version=$(sed -n 's:.*<Version>\(.*\)</Version>.*:\1:p' "$root/Directory.Build.props")

# A package cache of its own, so that an earlier build of this version cannot stand in for the one just packed.
export NUGET_PACKAGES=$work/nuget EPIDSL_CACHE=$work/cache RestoreAdditionalProjectSources=$packages NuGetAudit=false
mkdir "$work/user" "$work/script"
cp "$work/clone/samples/"*.cs "$work/user"
rm -rf "$work/clone"
cd "$work/user"

expect() {
    local output
    output=$("${@:2}") || { echo "$output" >&2; return 1; }
    grep -qF -- "$1" <<< "$output" || { printf 'Expected "%s" from "%s", but got:\n%s\n' "$1" "${*:2}" "$output" >&2; return 1; }
}

dotnet tool install EpiDsl.Tool --version "$version" --tool-path "$work/tools" --source "$packages" > /dev/null
expect 47633.2 "$work/tools/epidsl" optimize Ebola.cs

cat > User.csproj <<PROJECT
<Project Sdk="Microsoft.NET.Sdk">
  <PropertyGroup>
    <OutputType>Exe</OutputType>
    <TargetFramework>net10.0</TargetFramework>
    <Nullable>enable</Nullable>
    <ImplicitUsings>enable</ImplicitUsings>
    <GenerateDocumentationFile>true</GenerateDocumentationFile>
    <TreatWarningsAsErrors>true</TreatWarningsAsErrors>
    <InvariantGlobalization>true</InvariantGlobalization>
    <PublishAot>true</PublishAot>
  </PropertyGroup>
  <ItemGroup>
    <PackageReference Include="EpiDsl" Version="$version" />
  </ItemGroup>
</Project>
PROJECT
answer='from 64872.77 to 47633.21'
expect "$answer" dotnet run
dotnet publish -o "$work/native" -v quiet
expect "$answer" "$work/native/User"

cd "$work/script"
cat - <(sed '/^using\|^namespace/d' ../user/Ebola.cs) > ebola.cs <<SCRIPT
#:package EpiDsl@$version
using EpiDsl;
Console.WriteLine(new Ebola().ReproductionNumber());
SCRIPT
expect 11097045 dotnet run ebola.cs

echo "Both packages work outside the checkout."
