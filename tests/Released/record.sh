#!/usr/bin/env bash
# Makes the baselines of the protos and of the public C# API from a commit. Run it when that commit is released.
set -euo pipefail
cd "$(dirname "$0")/../.."

commit=${1:?usage: tests/Released/record.sh COMMIT}
release=$(mktemp -d)
trap 'rm -rf "$release"' EXIT
git archive "$commit" | tar -x -C "$release"

node_modules/.bin/buf build "$release" --exclude-source-info --output tests/Released/protos.binpb
dotnet build "$release/src/Handover.Cli" -p:RunAnalyzers=false
HANDOVER_RELEASE_BUILD=$release/artifacts/bin/Handover.Cli/release \
  dotnet run --project tests/Handover.Cli.Tests -- -explicit only -method '*.Record_a_release'
