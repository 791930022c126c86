#!/usr/bin/env bash
# Writes the Python stubs of protos/ into the package or, with --check, fails if those there are stale.
# Needs Debian's protobuf-compiler (3.21), protobuf-compiler-grpc and mypy-protobuf.
# Code from a newer protoc would not run on Debian's runtime.
set -euo pipefail
cd "$(dirname "$0")/.."

stubs=clients/python/src/leo_handover/v1
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
fresh=$work/handover/v1

protoc -I protos --python_out="$work" --mypy_out=quiet:"$work" protos/handover/v1/*.proto
protoc -I protos --plugin=protoc-gen-grpc="$(command -v grpc_python_plugin)" --grpc_out="$work" --mypy_grpc_out=quiet:"$work" \
  protos/handover/v1/*_service.proto
echo '"""The generated messages and stubs of the handover.v1 API."""' > "$fresh/__init__.py"
protoc -I protos --include_imports --include_source_info --descriptor_set_out="$work/scenario.binpb" protos/handover/v1/scenario.proto
/usr/bin/python3 scripts/generate-python-keywords.py "$work/scenario.binpb" > "$fresh/keywords.py"

# protoc names modules after the protos' folder, but they live inside the package.
sed -i -E "s/^from handover\.v1 import/from leo_handover.v1 import/; s/\bhandover\.(v1\.[a-z_]+_pb2)/leo_handover.\1/g" "$fresh"/*

if [[ ${1:-} == --check ]]; then
  diff -rq --exclude=__pycache__ "$fresh" "$stubs" || { echo "The Python stubs are stale; run $0" >&2; exit 1; }
else
  rm -rf "$stubs"
  cp -r "$fresh" "$stubs"
fi
