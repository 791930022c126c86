"""The report that the server makes of a simulation, a comparison or a scored schedule."""

import html
import os
from collections.abc import Sequence
from pathlib import Path

from leo_handover._errors import HandoverError


class Report:
    """One HTML page that works offline. A notebook shows it, and `save` writes it to a file."""

    def __init__(self, text: str) -> None:
        self.html = text

    def save(self, path: str | os.PathLike[str]) -> None:
        Path(path).write_bytes(self.html.encode())

    def __repr__(self) -> str:
        return f"Report({len(self.html) / 1e6:.1f} MB of HTML)"

    # In a frame of its own its styles leave the notebook alone, and its scripts cannot reach it.
    def _repr_html_(self) -> str:
        style = "width: 100%; height: 56rem; border: 0"
        return f'<iframe title="Handover report" sandbox="allow-scripts" style="{style}" srcdoc="{html.escape(self.html)}"></iframe>'


def report_of(pieces: Sequence[str], was_asked_for: bool) -> Report | None:
    if was_asked_for and not pieces:
        raise HandoverError("The server is too old to make a report", "UNIMPLEMENTED")
    return Report("".join(pieces)) if was_asked_for else None
