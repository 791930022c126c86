"""Replies that come in parts."""

from collections.abc import Iterator
from typing import Any

from leo_handover._errors import UnavailableError


def next_reply(messages: Iterator[Any]) -> Any:
    """The next whole reply of a stream, or None at its end."""
    whole = None
    for part in messages:
        has_more = getattr(part, "more", False)
        if has_more:
            part.ClearField("more")
        if whole is None:
            whole = part
        else:
            whole.MergeFrom(part)
        if not has_more:
            return whole
    if whole is not None:
        raise UnavailableError("The server ended the stream within a reply")
    return None
