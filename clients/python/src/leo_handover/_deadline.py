"""When a call must have ended, however many attempts it takes."""

import math
import time

from leo_handover._errors import HandoverError
from leo_handover._values import is_number

# The server's clock for a deadline may run out a moment before ours.
_SLACK_S = 0.02

# gRPC takes a timeout of centuries for one that has passed.
_LONGEST_S = 1e8


class Deadline:
    def __init__(self, timeout_s: float | None) -> None:
        """None and infinity are no limit."""
        if timeout_s is not None and not (is_number(timeout_s) and timeout_s > 0):
            raise ValueError(f"timeout_s is {timeout_s!r}; it must be a number of seconds above 0")
        self._timeout_s = math.inf if timeout_s is None or timeout_s > _LONGEST_S else timeout_s
        self._end = time.monotonic() + self._timeout_s

    @property
    def left_s(self) -> float | None:
        return None if math.isinf(self._end) else max(0, self._end - time.monotonic())

    def check(self) -> None:
        """Raises if the time is up."""
        if time.monotonic() >= self._end - _SLACK_S:
            raise HandoverError(f"The call did not end within its timeout_s of {self._timeout_s:g} s", "DEADLINE_EXCEEDED") from None
