#!/usr/bin/env bash
# Installs what the tests need beyond the .NET SDK, if it is missing: Debian's packages, buf and Cesium into node_modules/, and grpcurl into artifacts/.
set -euo pipefail
cd "$(dirname "$0")/.."

packages=(
  python3-{grpcio,protobuf,numpy,pandas,tqdm,matplotlib,sgp4,pytest,yaml,typeshed,venv,pip,setuptools,wheel}
  flake8 mypy mypy-protobuf protobuf-compiler protobuf-compiler-grpc libprotobuf-dev
  chromium octave tcsh redis-server curl jq openssl git
)
command -v npm > /dev/null || packages+=(npm)
command -v apt-get > /dev/null || { echo "The tests need Debian 12, to install: ${packages[*]}" >&2; exit 1; }

missing=()
for package in "${packages[@]}"; do
  [[ $(dpkg-query --show --showformat='${db:Status-Status}' "$package" 2> /dev/null) == installed ]] || missing+=("$package")
done
if ((${#missing[@]})); then
  echo "Installing ${missing[*]}"
  as_root=(env DEBIAN_FRONTEND=noninteractive)
  ((EUID == 0)) || as_root=(sudo "${as_root[@]}")
  "${as_root[@]}" apt-get update -qq
  "${as_root[@]}" apt-get install -y -qq --no-install-recommends "${missing[@]}" > /dev/null
fi

[[ -x node_modules/.bin/buf && -d node_modules/@cesium/engine ]] || npm install --no-package-lock --no-audit --no-fund --loglevel=error

# Debian has no grpcurl, and conda-forge has. Without it, its tests are skipped.
if [[ ! -x artifacts/grpcurl/bin/grpcurl ]] && command -v micromamba > /dev/null; then
  micromamba create --yes --quiet --prefix "$PWD/artifacts/grpcurl" --override-channels --channel conda-forge grpcurl || echo "grpcurl was not installed"
fi
