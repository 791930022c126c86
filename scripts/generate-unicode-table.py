#!/usr/bin/env python3
"""Writes the facts of Unicode that telling look-alike ids needs. The service runs without ICU, so .NET has none."""

import pathlib
import textwrap
import unicodedata

TARGET = pathlib.Path(__file__).parents[1] / "src/Handover.Formats/Text/UnicodeForms.txt"


def entry(code: int) -> str:
    character = chr(code)
    mapping = unicodedata.decomposition(character)
    if mapping.startswith(("<wide>", "<narrow>")):
        return f"{code:X}~{mapping.split()[1]}"
    if mapping and not mapping.startswith("<"):
        return f"{code:X}=" + "+".join(f"{ord(part):X}" for part in unicodedata.normalize("NFD", character))
    return f"{code:X}^{unicodedata.combining(character):X}" if unicodedata.combining(character) else ""


entries = " ".join(filter(None, map(entry, range(0x110000))))
TARGET.write_text(
    f"# Unicode {unicodedata.unidata_version}, by scripts/generate-unicode-table.py: = decomposition, ~ usual width, ^ combining class\n"
    + textwrap.fill(entries, 160) + "\n")
