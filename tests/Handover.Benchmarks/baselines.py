"""The obvious scripts, timed for the benchmarks, from 2026-08-22T00:00:00Z at a 25 degree mask.

    baselines.py geometry TLE CITIES     prints the visible links, then the ms of each of 7 steps
    baselines.py passes TLE LAT LON      prints the satellites sampled, and the seconds that a day of their passes took
"""

import sys
import time

import numpy as np
import pandas as pd
from scipy.spatial import cKDTree
from skyfield.api import EarthSatellite, load, wgs84
from skyfield.sgp4lib import theta_GMST1982

MASK_DEG = 25
START_JD = 2461274.5


def earth_fixed_km(satellites: list[EarthSatellite], elapsed_s: float) -> np.ndarray:
    states = [satellite.model.sgp4(START_JD, elapsed_s / 86400) for satellite in satellites]
    x, y, z = np.array([position for error, position, _ in states if not error]).T
    angle, _ = theta_GMST1982(START_JD, elapsed_s / 86400)
    return np.column_stack([x * np.cos(angle) + y * np.sin(angle), y * np.cos(angle) - x * np.sin(angle), z])


def geometry(tle: str, cities: str) -> tuple[float, ...]:
    """Only the search is timed: not the propagation, nor the terminals' own tree."""
    satellites, table = load.tle_file(tle), pd.read_csv(cities)
    sites_km = wgs84.latlon(table.latitude_deg.values, table.longitude_deg.values).itrs_xyz.km.T
    latitude, longitude = np.radians(table.latitude_deg.values), np.radians(table.longitude_deg.values)
    ups = np.column_stack([np.cos(latitude) * np.cos(longitude), np.cos(latitude) * np.sin(longitude), np.sin(latitude)])
    sites, sin_mask = cKDTree(sites_km), np.sin(np.radians(MASK_DEG))

    counts, times_ms = [], []
    for elapsed_s in range(7):
        positions_km = earth_fixed_km(satellites, elapsed_s)
        started = time.perf_counter()
        highest_km, ground_km = np.linalg.norm(positions_km, axis=1).max(), 6357
        reach_km = np.sqrt(highest_km**2 - ground_km**2 * (1 - sin_mask**2)) - ground_km * sin_mask
        pairs = sites.sparse_distance_matrix(cKDTree(positions_km), reach_km, output_type="ndarray")
        heights_km = np.einsum("ij,ij->i", positions_km[pairs["j"]] - sites_km[pairs["i"]], ups[pairs["i"]])
        counts.append(len(pairs[heights_km >= sin_mask * pairs["v"]]))
        times_ms.append(1000 * (time.perf_counter() - started))
    return counts[0], *times_ms


def passes(tle: str, latitude_deg: str, longitude_deg: str) -> tuple[int, float]:
    sample, site, scale = load.tle_file(tle)[::100], wgs84.latlon(float(latitude_deg), float(longitude_deg)), load.timescale(builtin=True)
    started = time.perf_counter()
    for satellite in sample:
        satellite.find_events(site, scale.utc(2026, 8, 22), scale.utc(2026, 8, 23), altitude_degrees=MASK_DEG)
    return len(sample), time.perf_counter() - started


if __name__ == "__main__":
    print(*{"geometry": geometry, "passes": passes}[sys.argv[1]](*sys.argv[2:]))
