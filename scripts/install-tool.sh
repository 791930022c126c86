#!/usr/bin/env bash
# Packs the handover tool for this machine and installs it, or replaces an installed one.
# It needs npm, with which the build fetches the coastlines of the report's map.
# The arguments go to `dotnet tool install`; the default is --global.
set -euo pipefail
project=$(cd "$(dirname "$0")/../src/Handover.Cli" && pwd)
(($#)) || set -- --global
packages=$(mktemp -d)
trap 'rm -rf "$packages"' EXIT

# A plain `dotnet pack` makes the packages of all five platforms. This makes the one that points to them, and this machine's.
runtime=$(dotnet msbuild "$project" -getProperty:NETCoreSdkPortableRuntimeIdentifier)
dotnet pack "$project" --output "$packages" -p:ToolPackageRuntimeIdentifiers="$runtime" -p:RunAnalyzers=false
dotnet tool uninstall Handover.Tool "$@" &> /dev/null || true
dotnet tool install Handover.Tool --source "$packages" "$@"
