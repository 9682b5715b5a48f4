#!/usr/bin/env bash
# tests/released.sh RUNTIME.dll: compiles models and a program against the package of release 1.0.0, with that release's generator,
# and runs them on the given runtime.
set -euo pipefail
runtime=$(realpath "${1:?Give the runtime to try.}")
released=$(realpath "$(dirname "$0")/Released")
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

# A package cache of its own, so that no other build of that version can stand in.
export NUGET_PACKAGES=$work/nuget RestoreAdditionalProjectSources=$released NuGetAudit=false
mkdir "$work/user"
cp "$released/Program.cs" "$released/Models/"*.cs "$work/user"
cat > "$work/user/User.csproj" <<PROJECT
<Project Sdk="Microsoft.NET.Sdk">
  <PropertyGroup>
    <OutputType>Exe</OutputType>
    <TargetFramework>net10.0</TargetFramework>
    <ImplicitUsings>enable</ImplicitUsings>
  </PropertyGroup>
  <ItemGroup>
    <PackageReference Include="EpiDsl" Version="[1.0.0]" />
  </ItemGroup>
</Project>
PROJECT

dotnet build "$work/user" -o "$work/built" -v quiet
cp "$runtime" "$work/built/EpiDsl.dll"
dotnet "$work/built/User.dll"
