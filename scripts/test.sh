#!/usr/bin/env bash
# Installs what is missing, builds everything, and runs the linters and every test.
set -euo pipefail
cd "$(dirname "$0")/.."

export PATH=$PWD/node_modules/.bin:$PATH DOTNET_NOLOGO=1 DOTNET_CLI_TELEMETRY_OPTOUT=1
# One compiler process serves every build here, the tests' too, and ends with this script. The SDK's tools run faster unprofiled.
export UseSharedCompilation=true MSBUILDDISABLENODEREUSE=1 DOTNET_TieredPGO=0
trap 'dotnet build-server shutdown --vbcscompiler > /dev/null' EXIT
# The Python packages are Debian's, and so for its Python alone.
python=/usr/bin/python3

run() {
  echo "== [${SECONDS} s] $*"
  "$@"
}

# Fails, once what runs in the background has ended.
stop() {
  wait
  echo "== [${SECONDS} s] Failed; see above" >&2
  exit 1
}

# The build fetches the coastlines with npm.
command -v npm > /dev/null || run scripts/install-test-tools.sh
run dotnet build -p:FetchCoastlines=true &
run scripts/install-test-tools.sh || stop
wait $!
run buf lint
run buf breaking --against tests/Released/protos.binpb
run buf format --diff --exit-code
run scripts/generate-python-stubs.sh --check
run $python -m flake8
run $python -m mypy

# The build has run the analyzers and the rules of style, with warnings as errors. These are the checks that it lacks.
run dotnet format whitespace --folder --verify-no-changes --exclude artifacts node_modules
check_usings=(dotnet format style --no-restore --verify-no-changes --diagnostics IMPORTS --exclude artifacts)

# The tests start the tool some hundred times, and it starts sooner if loops are not optimised at once.
export DOTNET_TC_QuickJitForLoops=1

# The tests of the cluster mostly wait, and those of the packages mostly compile, so they share the cores well.
run "${check_usings[@]}" && run $python -m pytest &
run dotnet test --no-build || stop
wait $!
echo "== [${SECONDS} s] Everything passed"
