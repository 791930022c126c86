"""A `handover serve` process that lives no longer than the Python process that started it."""

import json
import os
import pathlib
import shutil
import signal
import subprocess
import sys
import tempfile

from leo_handover._errors import UnavailableError

# Windows's STATUS_DLL_NOT_FOUND, with which a process ends before it can say anything.
_DLL_NOT_FOUND = 0xC0000135

# Only a platform wheel has it.
_BUNDLED_TOOL = pathlib.Path(__file__).parent / "tool" / ("handover.exe" if os.name == "nt" else "handover")


def run_bundled_tool() -> None:
    """The `handover` command of a platform wheel."""
    command = [str(_BUNDLED_TOOL), *sys.argv[1:]]
    if os.name != "nt":
        os.execv(_BUNDLED_TOOL, command)
    # Windows has no exec, and sends Ctrl-C to the tool as well, which needs time to tidy up.
    signal.signal(signal.SIGINT, lambda *_: None)
    sys.exit(subprocess.call(command))


def _silent_cause(exit_code: int) -> str:
    if exit_code == _DLL_NOT_FOUND:
        return "a library that it needs is missing; install the .NET runtime and the Microsoft Visual C++ Redistributable"
    return f"it was ended by signal {-exit_code}" if exit_code < 0 else f"it ended with exit code {exit_code}, and gave no reason"


class LocalServer:
    def __init__(self, tool: str | os.PathLike[str] | None) -> None:
        if tool is None:
            tool = _BUNDLED_TOOL if _BUNDLED_TOOL.exists() else "handover"
        name = os.path.expanduser(tool)
        path = shutil.which(name) or shutil.which(name, path=pathlib.Path.home() / ".dotnet" / "tools")
        if path is None:
            raise UnavailableError(
                f"The tool {name!r} is not installed or not on the PATH; give its path as Client.local(tool=...), "
                "or install this package's platform wheel, which has it")

        # It stops when its input closes, however this process ends. In a session of its own, it outlasts a Ctrl-C that ends one call.
        with tempfile.TemporaryFile() as log:
            try:
                self._process = subprocess.Popen(
                    [path, "serve", "--port", "0", "--http-port", "0", "--json", "--stop-on-eof"],
                    stdin=subprocess.PIPE, stdout=subprocess.PIPE, stderr=log, start_new_session=True)
            except OSError as error:
                raise UnavailableError(f"{path} cannot be run: {error.strerror}; is it the tool for this platform?") from None
            assert self._process.stdout is not None
            try:
                self.address: str = json.loads(self._process.stdout.readline())["grpc_url"]
            except (ValueError, KeyError, TypeError):
                self.stop()
                log.seek(0)
                said = " ".join(log.read().decode(errors="replace").split())
                raise UnavailableError(f"{path} serve did not start: {said or _silent_cause(self._process.returncode)}") from None

    def stop(self) -> None:
        if self._process.returncode is not None:
            return
        try:
            self._process.communicate(timeout=5)
        except subprocess.TimeoutExpired:
            self._process.kill()
            self._process.communicate()
