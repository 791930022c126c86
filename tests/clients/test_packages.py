"""The ways to install the tool and the clients, each tried outside the checkout."""

import json
import platform
import shutil
import sys
import zipfile

import pytest
from support import PAPER_150, ROOT, run

RUNTIME = "linux-arm64" if platform.machine() == "aarch64" else "linux-x64"
REFERENCE_HANDOVERS = 1580


@pytest.fixture(scope="module")
def git_url(tmp_path_factory):
    """A repository of the files as they are now, committed or not."""
    folder = tmp_path_factory.mktemp("origin")
    for name in filter(None, run("git", "ls-files", "-z", "--cached", "--others", "--exclude-standard", cwd=ROOT).split("\0")):
        if (ROOT / name).exists():
            (folder / name).parent.mkdir(parents=True, exist_ok=True)
            shutil.copy(ROOT / name, folder / name)
    for command in (["init"], ["add", "."], ["-c", "user.name=test", "-c", "user.email=test@localhost", "commit", "-m", "Test"]):
        run("git", *command, cwd=folder)
    return folder.as_uri()


@pytest.fixture(scope="module")
def clone(git_url, tmp_path_factory):
    folder = tmp_path_factory.mktemp("clone")
    run("git", "clone", git_url, folder)
    return folder


@pytest.fixture(scope="module")
def tool(clone, tmp_path_factory):
    folder = tmp_path_factory.mktemp("tool")
    run(clone / "scripts/install-tool.sh", "--tool-path", folder)
    return folder / "handover"


def test_the_installed_tool_runs_the_main_job(tool, tmp_path):
    output = run(tool, "compare", "--terminals", PAPER_150, "--step-s", "10", "--policy", "demand-aware", "--json", cwd=tmp_path)

    assert f'"handovercount":"{REFERENCE_HANDOVERS}"' in json.dumps(json.loads(output), separators=(",", ":")).replace("_", "").lower()


def test_the_installed_tools_report_has_the_coastlines(tool, tmp_path):
    run(tool, "simulate", "--random-terminals", "1", "--duration-s", "0", "--report", "r.html", cwd=tmp_path)

    assert 'id="data-land"' in (tmp_path / "r.html").read_text()


def test_the_tools_package_holds_one_platform(tool):
    [package] = tool.parent.glob(f".store/**/handover.tool.{RUNTIME}.*.nupkg")
    names = zipfile.ZipFile(package).namelist()

    assert {name.split("/")[2] for name in names if name.startswith("tools/")} == {RUNTIME}
    assert not [name for name in names if "/runtimes/" in name]
    assert package.stat().st_size < 30e6


def test_a_new_console_project_runs_on_the_client_package(clone, server, tmp_path):
    # The main build has run the analyzers. Without them, what was compiled for the tool serves again.
    run("dotnet", "pack", clone / "clients/csharp/Handover.Client", "--output", tmp_path / "packages", "-p:RunAnalyzers=false")
    [package] = (tmp_path / "packages").iterdir()
    project = tmp_path / "app"
    run("dotnet", "new", "console", "--no-restore", "--output", project)
    readme = (ROOT / "clients/csharp/README.md").read_text()
    (project / "Program.cs").write_text(readme.split("```csharp\n")[1].split("```")[0].replace("127.0.0.1:50051", server.grpc_url))

    # A cache of its own, or a package of this version from an earlier run would be used.
    variables = {"NUGET_PACKAGES": tmp_path / "cache", "RestoreAdditionalProjectSources": package.parent}
    run("dotnet", "add", "package", "Handover.Client", "--version", "0.1.0", "--no-restore", cwd=project, **variables)
    lines = run("dotnet", "run", cwd=project, **variables).splitlines()

    assert "190 satellites" in lines and lines[-1].startswith("quito takes p")
    assert not [path for path in (tmp_path / "cache").iterdir() if "ortools" in path.name or "aspnetcore" in path.name]


@pytest.mark.parametrize("source", ["wheel", "git"])
def test_the_python_package_installs_and_starts_the_installed_tool(git_url, clone, tool, tmp_path, source):
    run(sys.executable, "-m", "venv", "--system-site-packages", "--without-pip", tmp_path / "venv")
    python = tmp_path / "venv/bin/python"
    offline = ["--no-build-isolation", "--no-index"]
    requirement = f"git+{git_url}#subdirectory=clients/python"
    if source == "wheel":
        run(python, "-m", "pip", "wheel", *offline, "--no-deps", clone / "clients/python", cwd=tmp_path)
        [requirement] = tmp_path.glob("*.whl")
        assert {"leo_handover/py.typed", "leo_handover/v1/scenario_pb2.pyi"} <= set(zipfile.ZipFile(requirement).namelist())
    run(python, "-m", "pip", "install", *offline, requirement)

    example = (ROOT / "clients/python/README.md").read_text().split("```python\n")[1].split("```")[0]
    main_job = f"print(leo_handover.Client.local().simulate(terminals=pd.read_csv({str(PAPER_150)!r}), step_s=10).handover_count)"
    lines = run(python, "-c", example + main_job, cwd=tmp_path, PATH=f"{tool.parent}:/usr/bin:/bin").splitlines()

    assert (lines[0], lines[-1]) == ("190", str(REFERENCE_HANDOVERS))
