#!/usr/bin/env bash
# Installs what the tests need beyond the .NET SDK, if it is missing: Debian's packages, buf and Cesium into node_modules/, and
# grpcurl and Gymnasium into artifacts/.
set -euo pipefail
cd "$(dirname "$0")/.."

packages=(
  python3-{grpcio,protobuf,numpy,pandas,tqdm,matplotlib,sgp4,pytest,yaml,typeshed,typing-extensions,venv,pip,setuptools,wheel}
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

# Nor has it Gymnasium, which is pure Python, and so runs on Debian's Python and NumPy. Without it, its tests are skipped.
gym=$PWD/artifacts/gymnasium
if [[ ! -e $gym/modules/gymnasium ]] && command -v micromamba > /dev/null; then
  if micromamba create --yes --quiet --no-deps --prefix "$gym" --override-channels --channel conda-forge \
    gymnasium=1.3 cloudpickle farama-notifications; then
    mkdir -p "$gym/modules"
    for module in cloudpickle farama_notifications gymnasium; do
      ln -sfr "$(find "$gym" -mindepth 1 -maxdepth 4 -type d -name "$module" -print -quit)" "$gym/modules/"
    done
  else
    echo "Gymnasium was not installed"
  fi
fi
