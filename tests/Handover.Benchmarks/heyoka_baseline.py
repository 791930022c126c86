"""Times heyoka's batched SGP4 on one core, for every satellite at some times from 2026-08-22T00:00:00Z.

    heyoka_baseline.py TLE TIME_COUNT SPACING_S    prints the seconds of the best round, without and with fast_math
"""

import pathlib
import sys
import time
from collections.abc import Callable

import heyoka
import numpy as np
from sgp4.api import Satrec

START_JD = 2461274.5
TIMED_S = 3


def best_s(work: Callable[[], object]) -> float:
    rounds_s: list[float] = []
    while sum(rounds_s) < TIMED_S:
        started = time.process_time()
        work()
        rounds_s.append(time.process_time() - started)
    return min(rounds_s)


def round_s(satellites: list[Satrec], minutes: np.ndarray, fast_math: bool) -> float:
    """Compiling and allocating are not timed. It is given all times at once and then one a call, and the faster counts."""
    propagate = heyoka.model.sgp4_propagator(satellites, fast_math=fast_math)
    states = propagate(minutes)
    at_once_s = best_s(lambda: propagate(minutes, out=states))
    by_rows_s = best_s(lambda: [propagate(row, out=out) for row, out in zip(minutes, states)])
    return min(at_once_s, by_rows_s)


def main(tle: str, time_count: str, spacing_s: str) -> None:
    heyoka.set_nthreads(1)
    lines = pathlib.Path(tle).read_text().splitlines()
    satellites = [Satrec.twoline2rv(first, second) for first, second in zip(lines[1::3], lines[2::3])]
    start_minutes = [(START_JD - satellite.jdsatepoch - satellite.jdsatepochF) * 1440 for satellite in satellites]
    minutes = np.add.outer(np.arange(int(time_count)) * float(spacing_s) / 60, start_minutes)
    print(round_s(satellites, minutes, fast_math=False), round_s(satellites, minutes, fast_math=True))


if __name__ == "__main__":
    main(*sys.argv[1:])
