#!/usr/bin/env bash
# Builds the Python package as a platform wheel, with a handover tool that needs no .NET:
#   scripts/build-wheel.sh [RUNTIME [FOLDER]]
# RUNTIME is linux-x64, linux-arm64, osx-x64, osx-arm64 or win-x64; the default is this machine's. The wheel goes into
# FOLDER, by default artifacts/wheels. One for this machine is then installed afresh, and tried without dotnet.
# It needs the .NET SDK, npm for the report's coastlines, and in $PYTHON pip, setuptools, wheel and the package's dependencies.
set -euo pipefail
root=$(cd "$(dirname "$0")/.." && pwd)
python=${PYTHON:-python3}
own_runtime=$(dotnet msbuild "$root/src/Handover.Cli" -getProperty:NETCoreSdkPortableRuntimeIdentifier)
runtime=${1:-$own_runtime}
folder=${2:-$root/artifacts/wheels}

case $runtime in
  linux-x64) platform=manylinux_2_27_x86_64 ;;
  linux-arm64) platform=manylinux_2_27_aarch64 ;;
  osx-x64) platform=macosx_14_0_x86_64 ;;
  osx-arm64) platform=macosx_14_0_arm64 ;;
  win-x64) platform=win_amd64 ;;
  *) echo "The runtime is \"$runtime\"; it must be linux-x64, linux-arm64, osx-x64, osx-arm64 or win-x64" >&2; exit 2 ;;
esac

work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

# The plain wheel is built from a copy, so that nothing is left in the checkout.
mkdir "$work/source" "$work/wheel"
cp -r "$root"/clients/python/{pyproject.toml,README.md,LICENSE,src} "$work/source"
"$python" -m pip wheel --quiet --no-build-isolation --no-index --no-deps --wheel-dir "$work/plain" "$work/source"
"$python" -m zipfile --extract "$work"/plain/*.whl "$work/wheel"

tool=$work/wheel/leo_handover/tool
dotnet publish "$root/src/Handover.Cli" --runtime "$runtime" --self-contained --output "$tool" --artifacts-path "$work/artifacts" \
  -p:PublishReadyToRun=true -p:RunAnalyzers=false -p:FetchCoastlines=true -p:PublishDocumentationFiles=false \
  -p:PublishReferencesDocumentationFiles=false
grep -q '"type":"Topology"' "$tool/Handover.Server.dll" || { echo "The tool was built without the coastlines" >&2; exit 1; }

metadata=$(echo "$work"/wheel/*.dist-info)
printf '%s\n' 'Wheel-Version: 1.0' 'Generator: build-wheel.sh' 'Root-Is-Purelib: false' "Tag: py3-none-$platform" > "$metadata/WHEEL"
printf '%s\n' '[console_scripts]' 'handover = leo_handover._local_server:run_bundled_tool' > "$metadata/entry_points.txt"
mkdir "$work/packed"
"$python" -m wheel pack --dest-dir "$work/packed" "$work/wheel" > /dev/null
wheel=$(echo "$work"/packed/*.whl)

if [[ $runtime == "$own_runtime" && $runtime != win-* ]]; then
  "$python" -m venv --system-site-packages --without-pip "$work/venv"
  "$work/venv/bin/python" -m pip install --quiet --no-index --no-deps --ignore-installed "$wheel"
  sed -n '/^```python$/,/^```$/{/^```python$/d;/^```$/q;p;}' "$root/clients/python/README.md" > "$work/example.py"
  without_dotnet=(env -i HOME="$work" PATH="$work/venv/bin" DOTNET_ROOT="$work/none" PYTHONUSERBASE="$("$python" -m site --user-base)")
  (cd "$work" && "${without_dotnet[@]}" python example.py)
  (cd "$work" && "${without_dotnet[@]}" handover simulate --random-terminals 5 --step-s 60 --report report.html > /dev/null)
fi

mkdir -p "$folder"
mv "$wheel" "$folder"
echo "Wrote $folder/$(basename "$wheel")"
