"""--czml, as Cesium's own CzmlDataSource reads it."""

import json
import math

import numpy as np
import pandas as pd
import pytest
from support import ODD_IDS, ROOT, TOOL, run

START = pd.Timestamp("2026-03-26T12:00:00Z")

MOLNIYA = {
    "NORAD_CAT_ID": 1, "EPOCH": "2026-03-26T12:00:00", "MEAN_MOTION": 2.006, "ECCENTRICITY": 0.74, "INCLINATION": 63.4,
    "RA_OF_ASC_NODE": 0, "ARG_OF_PERICENTER": 270, "MEAN_ANOMALY": 345, "BSTAR": 0, "MEAN_MOTION_DOT": 0, "MEAN_MOTION_DDOT": 0}


def at(elapsed_s):
    return START + pd.Timedelta(seconds=elapsed_s)


@pytest.fixture
def export(server, tmp_path):
    """Runs a command, and gives its decisions, Cesium's clock, and what Cesium shows at each time."""
    def export(times, *arguments):
        run(TOOL, *arguments, "--server", server.grpc_url, "--czml", "run.czml", "--decisions", "d.csv", cwd=tmp_path)
        (tmp_path / "times.json").write_text(json.dumps([time.strftime("%Y-%m-%dT%H:%M:%S.%fZ") for time in times]))
        shown = json.loads(run("node", ROOT / "tests/clients/ask_cesium.mjs", "run.czml", "times.json", cwd=tmp_path))
        decisions = pd.read_csv(tmp_path / "d.csv", parse_dates=["time"], dtype={"terminal": str, "satellite": str}, keep_default_na=False)
        return decisions, [pd.Timestamp(time) for time in shown["clock"]], shown["scenes"]
    return export


def of_kind(kind, scene):
    return {entity["name"]: entity for entity in scene if entity["kind"] == kind}


def earth_fixed_km(latitude_deg, longitude_deg):
    latitude, longitude, e2 = math.radians(latitude_deg), math.radians(longitude_deg), 0.00669437999014
    radius_km = 6378.137 / math.sqrt(1 - e2 * math.sin(latitude) ** 2)
    across_km = radius_km * math.cos(latitude)
    return [across_km * math.cos(longitude), across_km * math.sin(longitude), radius_km * (1 - e2) * math.sin(latitude)]


@pytest.mark.filterwarnings("ignore::leo_handover.HandoverWarning")
def ephemeris_with_a_burn_and_a_gap(client):
    """A circular orbit from 100 s to 2800 s, which gains 30 m/s northwards at 700 s, and is unknown from 1500 s to 1900 s."""
    states = client.positions(constellation="delta:70:1/1/0@900", start_time=at(100), duration_s=2700, step_s=10)
    elapsed_s = 100 + 10 * states.index.values
    states.z_km += 0.03 * np.maximum(0, elapsed_s - 700)
    states.vz_km_per_s += 0.03 * (elapsed_s > 700)
    lines = ["CCSDS_OEM_VERS = 2.0"]
    for segment in (states[elapsed_s <= 1500], states[elapsed_s >= 1900]):
        rows = segment.assign(time=segment.time.dt.strftime("%Y-%m-%dT%H:%M:%S"))
        lines += [
            "META_START", "OBJECT_NAME = burner", "OBJECT_ID = 2", "CENTER_NAME = EARTH", "REF_FRAME = ITRF", "TIME_SYSTEM = UTC",
            f"START_TIME = {rows.time.iloc[0]}", f"STOP_TIME = {rows.time.iloc[-1]}", "META_STOP",
            rows[["time", "x_km", "y_km", "z_km", "vx_km_per_s", "vy_km_per_s", "vz_km_per_s"]].to_csv(sep=" ", header=False, index=False)]
    return "\n".join(lines)


@pytest.mark.filterwarnings("ignore::leo_handover.HandoverWarning")
def test_between_samples_satellites_are_within_100_m_and_one_with_no_orbit_is_gone(client, export, tmp_path):
    (tmp_path / "orbits").mkdir()
    (tmp_path / "orbits/molniya.json").write_text(json.dumps([MOLNIYA]))
    (tmp_path / "orbits/burner.oem").write_text(ephemeris_with_a_burn_and_a_gap(client))
    constellation = [str(tmp_path / "orbits"), "delta:53:2/2/1@340"]
    ours = client.positions(constellation=constellation, start_time=START, duration_s=3000, step_s=3.7)
    times = list(ours.time.drop_duplicates())

    _, clock, scenes = export(
        times, "simulate", "--constellation", constellation[0], "--constellation", constellation[1], "--start", START.isoformat(),
        "--duration-s", "3000", "--step-s", "500", "--random-terminals", "300", "--demand-mbps", "0")

    assert clock == [START, at(3000)]
    theirs = {(time, name): one["position"] for time, scene in zip(times, scenes) for name, one in of_kind("satellite", scene).items()}
    assert set(theirs) == set(zip(ours.time, ours.satellite_id))
    assert 0 < (ours.satellite_id == "2").sum() < len(times)
    errors_km = [math.dist(theirs[row.time, row.satellite_id], (row.x_km, row.y_km, row.z_km)) for row in ours.itertuples()]
    print(f"worst: {1000 * max(errors_km):.1f} m")
    assert max(errors_km) < 0.1


def test_a_line_joins_each_terminal_to_its_satellite_until_the_link_ends_and_ids_stay_text(export, tmp_path):
    ids = [*ODD_IDS, "document", "a#b.c\\d"]
    pd.DataFrame({"id": ids, "lat": np.linspace(-60, 60, len(ids)), "lon": 10}).to_csv(tmp_path / "t.csv", index=False)
    offsets_s = [0, 100, 200, 299]
    times = [at(step_s + offset_s) for step_s in range(0, 1500, 300) for offset_s in offsets_s] + [at(1500)]

    decisions, _, scenes = export(
        times, "simulate", "--terminals", "t.csv", "--start", START.isoformat(), "--duration-s", "1500", "--step-s", "300",
        "--min-elevation-deg", "35")

    lapsed_count = 0
    for time, scene in zip(times, scenes):
        step = decisions[(decisions.time == time.floor("300s")) & (decisions.satellite != "")]
        lasting = step[step.time_left_s.astype(float) > (time - time.floor("300s")).total_seconds()]
        lapsed_count += len(step) - len(lasting)
        terminals, satellites = of_kind("terminal", scene), of_kind("satellite", scene)
        assert [(one["label"], one.get("description")) for one in terminals.values()] == [(id, None) for id in ids]
        assert sorted(one["ends"] for one in scene if one["kind"] == "connection") == sorted(
            [terminals[row.terminal]["position"], satellites[row.satellite]["position"]] for row in lasting.itertuples())
        assert set(satellites) == set(decisions.satellite) - {""}
    assert lapsed_count > 0
    assert terminals["document"]["position"] == pytest.approx(earth_fixed_km(np.linspace(-60, 60, len(ids))[-2], 10), abs=1e-4)


@pytest.mark.parametrize("command", [["replay"], ["simulate", "--step-s", "600"]], ids=lambda command: command[0])
def test_a_moving_terminal_follows_its_track_and_is_shown_only_while_it_lasts(export, tmp_path, command):
    fixes = [(0, "plane", 1), (1200, "plane", 4), (2400, "plane", 3), (600, "brief", 50), (1200, "brief", 50)]
    rows = [(at(elapsed_s).isoformat(), id, 0, longitude_deg) for elapsed_s, id, longitude_deg in fixes]
    pd.DataFrame(rows, columns=["time", "id", "lat", "lon"]).to_csv(tmp_path / "t.csv", index=False)
    elapsed_s = range(0, 2401, 50)

    _, _, scenes = export([at(one) for one in elapsed_s], *command, "--tracks", "t.csv")

    for one, scene in zip(elapsed_s, scenes):
        terminals = of_kind("terminal", scene)
        longitude_deg = np.interp(one, [0, 1200, 2400], [1, 4, 3])
        assert math.dist(terminals["plane"]["position"], earth_fixed_km(0, longitude_deg)) < 0.1
        assert ("brief" in terminals) == (600 <= one <= 1200)


def test_a_terminal_may_jump_leave_and_return_and_feeder_links_join_gateways(export, tmp_path):
    def there(longitude_deg):
        return [{"id": "t", "latitude_deg": 0, "longitude_deg": longitude_deg}]

    (tmp_path / "s.json").write_text(json.dumps({
        "start_time": "2026-03-26T12:00:00Z", "duration_s": 100, "step_s": 10, "terminals": there(0), "random_terminals": {"count": 3},
        "gateways": [{"id": "g", "latitude_deg": 1, "longitude_deg": 1}],
        "timeline": [
            {"elapsed_s": 20, "terminals": there(1)}, {"elapsed_s": 50, "removed_terminal_ids": ["t"]},
            {"elapsed_s": 70, "terminals": there(2)}]}))
    longitudes_deg = {0: 0, 19.99: 0, 20: 1, 40: 1, 55: None, 70: 2, 100: 2}

    _, _, scenes = export([at(one) for one in longitudes_deg], "simulate", "s.json", "--export-terminal", "t")

    for longitude_deg, scene in zip(longitudes_deg.values(), scenes):
        places = [one["position"] for one in of_kind("terminal", scene).values()]
        assert places == ([] if longitude_deg is None else [pytest.approx(earth_fixed_km(0, longitude_deg), abs=1e-4)])
        feeders = [one["ends"] for one in of_kind("feeder", scene).values()]
        gateway = pytest.approx(earth_fixed_km(1, 1), abs=1e-4)
        assert feeders == [[gateway, one["ends"][1]] for one in of_kind("connection", scene).values()]
        assert len(feeders) == len(places)
