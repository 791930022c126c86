"""--emulation. The netem scripts meet only a stand-in for tc, which records its arguments."""

import json
import os
import signal
import subprocess
import time

import numpy as np
import pandas as pd
import pytest
from support import ODD_IDS, TOOL, attempt, run

# Long steps under a high mask, so that there are outages, lapses and interruptions.
EVENTFUL = [
    "--random-terminals", "4", "--duration-s", "1800", "--step-s", "60", "--min-elevation-deg", "40", "--interruption-ms", "250"]


@pytest.fixture
def tool(server, tmp_path):
    return lambda *arguments: attempt(TOOL, *arguments, "--server", server.grpc_url, cwd=tmp_path)


@pytest.fixture
def export(tool, tmp_path):
    """Runs a command, and gives its summary, its decisions, and each terminal's files without their endings."""
    def export(*arguments):
        result = tool(*arguments, "--emulation", "out", "--decisions", "out/d.csv", "--json")
        assert result.returncode == 0, result.stderr
        decisions = pd.read_csv(tmp_path / "out/d.csv", parse_dates=["time"], dtype={"terminal": str})
        decisions["elapsed_s"] = (decisions.time - decisions.time[0]).dt.total_seconds()
        index = json.loads((tmp_path / "out/traces.json").read_text())
        return json.loads(result.stdout)["summary"], decisions, {one["terminal"]: tmp_path / "out" / one["name"] for one in index["traces"]}
    return export


@pytest.fixture
def stand_in(tmp_path):
    """A PATH on which tc only writes its arguments and the time to the file `calls`, and fails if FAILS names its verb."""
    (tmp_path / "bin").mkdir()
    (tmp_path / "bin/tc").write_text(
        '#!/bin/sh\n{ printf "%s\\t" "$@"; date +%s.%N; } >> "${0%/*}/../calls"\n[ "$2" != "${FAILS-}" ]\n')
    (tmp_path / "bin/tc").chmod(0o755)
    for name in ("date", "sleep"):
        (tmp_path / "bin" / name).symlink_to(f"/bin/{name}")
    return str(tmp_path / "bin")


def calls_in(folder):
    return [line.split("\t") for line in (folder / "calls").read_text().splitlines()]


def milliseconds_of(stem):
    return np.array(stem.with_suffix(".mahi").read_text().split(), dtype=np.int64)


def traffic_of(steps, interruption_s):
    """From the decisions alone: when traffic begins and ends after each step that serves, and that step."""
    steps = steps.assign(lasts_s=np.minimum(-steps.elapsed_s.diff(-1), steps.time_left_s)).dropna(subset=["lasts_s"])
    steps = steps.assign(from_s=steps.elapsed_s + interruption_s * (steps.event == "handover"), to_s=steps.elapsed_s + steps.lasts_s)
    return steps[steps.from_s < steps.to_s]


@pytest.mark.parametrize("flags, delay", [
    (["--demand-mbps", "1.5"], "delay_ms"),
    (["--policy", "signal-strength", "--bandwidth-mhz", "0.3"], "delay_ms"),
    (["--policy", "fair-share", "--satellite-bandwidth-mhz", "0.2", "--gateways", "g.csv"], "path_delay_ms"),
], ids=["demand", "capacity", "gateways"])
def test_traces_carry_what_the_decisions_imply_and_nothing_while_the_link_is_down(export, tmp_path, flags, delay):
    grid = [(f"g{lat}/{lon}", lat, lon) for lat in range(-75, 76, 30) for lon in range(-180, 180, 40)]
    pd.DataFrame(grid, columns=["id", "latitude_deg", "longitude_deg"]).to_csv(tmp_path / "g.csv", index=False)

    summary, decisions, stems = export("simulate", *EVENTFUL, *flags)

    assert min(int(summary["outage_count"]), int(summary["handover_count"]), summary["lapse_s"]) > 0
    up_s = 0
    for terminal, steps in decisions.groupby("terminal"):
        traffic, packets = traffic_of(steps, 0.25), milliseconds_of(stems[terminal])
        implied_bytes = (traffic.throughput_mbps * (traffic.to_s - traffic.from_s)).sum() * 1e6 / 8
        assert 1500 * len(packets) == pytest.approx(implied_bytes, rel=0.001)
        assert (np.diff(packets) >= 0).all()
        counts = np.searchsorted(packets, 1000 * traffic.to_s - 1e-6) - np.searchsorted(packets, 1000 * traffic.from_s - 1e-6)
        assert counts.sum() == len(packets)
        assert counts == pytest.approx(traffic.throughput_mbps * (traffic.to_s - traffic.from_s) / 0.012, abs=1.5)

        rows = pd.read_csv(stems[terminal].with_suffix(".csv"))
        assert list(rows) == ["elapsed_s", "delay_ms", "rate_mbps", "loss_percent"]
        assert (rows.elapsed_s.iloc[0], rows.elapsed_s.iloc[-1]) == (0, 1800)
        assert (rows.loss_percent == np.where(rows.rate_mbps > 0, 0, 100)).all()
        up = rows.assign(lasts_s=-rows.elapsed_s.diff(-1)).dropna().query("loss_percent == 0")
        expected = traffic[["from_s", delay, "throughput_mbps"]].values
        assert up[["elapsed_s", "delay_ms", "rate_mbps"]].values == pytest.approx(expected, abs=2e-4)
        up_s += up.lasts_s.sum()
    assert up_s / (4 * 1800) == pytest.approx(summary["availability"], abs=1e-6)


def test_a_link_that_never_sets_has_no_lapse_and_an_absent_terminal_passes_nothing(export, tmp_path):
    here = [{"id": "t", "latitude_deg": 0, "longitude_deg": 0}]
    (tmp_path / "s.json").write_text(json.dumps({
        "duration_s": 80, "step_s": 10, "time_left_cap_s": 2, "demand_mbps": 0.012,
        "timeline": [
            {"elapsed_s": 10, "terminals": here}, {"elapsed_s": 40, "removed_terminal_ids": ["t"]}, {"elapsed_s": 60, "terminals": here}]}))

    _, _, stems = export("simulate", "s.json", "--constellation", "delta:0:1/1/0@35786")

    assert list(milliseconds_of(stems["t"])) == [1000 * second + 500 for second in [*range(10, 30), *range(60, 80)]]


def test_a_replay_has_its_uneven_steps(export, tmp_path):
    fixes = [f"2026-06-01T08:{minute:02}:00Z,51,{minute / 100}\n" for minute in (0, 1, 40, 45)]
    (tmp_path / "t.csv").write_text("time,lat,lon\n" + "".join(fixes))

    _, decisions, stems = export("replay", "--tracks", "t.csv", "--demand-mbps", "0.1")

    [(terminal, steps)] = decisions.groupby("terminal")
    traffic = traffic_of(steps, 0)
    assert len(milliseconds_of(stems[terminal])) == pytest.approx((traffic.to_s - traffic.from_s).sum() * 0.1 / 0.012, abs=1)


@pytest.mark.parametrize("shell", ["/bin/dash", "/bin/bash"])
def test_the_script_gives_tc_each_row_on_time_and_cleans_up(export, stand_in, tmp_path, shell):
    (tmp_path / "s.json").write_text(json.dumps({
        "duration_s": 0.9, "step_s": 0.3, "terminals": [{"id": "t", "latitude_deg": 0, "longitude_deg": 0}], "demand_mbps": 600,
        "constellation": {"shells": [{"notation": "star:90:1/1/0@1200"}]},
        "timeline": [{"elapsed_s": at_s, "satellites": [{"id": "p0s0", "in_service": up}]} for at_s, up in [(0.3, False), (0.6, True)]]}))
    _, _, stems = export("simulate", "s.json")
    script, device = stems["t"].with_suffix(".sh"), "veth 0; $(x)"

    run(shell, script, device, PATH=stand_in)

    # 1200 km take 4.0028 ms, in which 600 Mbps are 200 packets.
    up = ["netem", "delay", "4.0028ms", "rate", "600mbit", "loss", "0%", "limit", "1200"]
    down = ["netem", "loss", "100%"]
    expected = [("add", down), ("change", up), ("change", down), ("change", up), ("change", up), ("del", [])]
    calls = calls_in(tmp_path)
    assert [call[:-1] for call in calls] == [["qdisc", verb, "dev", device, "root", *settings] for verb, settings in expected]
    assert all(float(call[-1]) - float(calls[0][-1]) >= 0.3 * row for row, call in enumerate(calls[1:5]))
    assert os.access(script, os.X_OK)


def test_the_script_removes_its_own_qdisc_when_stopped_and_no_one_elses(export, stand_in, tmp_path):
    _, _, stems = export("simulate", "--random-terminals", "1", "--step-s", "600", "--duration-s", "600", "--max-mahimahi-mb", "0")
    script = stems["r0"].with_suffix(".sh")

    assert attempt("/bin/sh", script, PATH=stand_in).returncode == 2
    assert attempt("/bin/sh", script, "veth0", PATH=stand_in, FAILS="add").returncode == 1
    with subprocess.Popen(["/bin/sh", script, "veth0"], env={"PATH": stand_in}) as player:
        while len(calls_in(tmp_path)) < 3 and player.poll() is None:
            time.sleep(0.02)
        player.send_signal(signal.SIGTERM)
        assert player.wait(timeout=60) == 130

    assert [call[1] for call in calls_in(tmp_path)] == ["add", "add", "change", "del"]


def test_no_id_becomes_a_path_or_reaches_a_script(export, tmp_path):
    ids = [*ODD_IDS, "../../escaped", "/tmp/escaped", "-rf", "CON", "a", "A"]
    pd.DataFrame({"id": ids, "lat": 0, "lon": 10.0 * np.arange(len(ids))}).to_csv(tmp_path / "t.csv", index=False)
    anonymous = ["simulate", "--terminals", "t.csv", "--duration-s", "2", "--demand-mbps", "1"]

    _, _, stems = export(*anonymous)
    named = {path.name: path.read_bytes() for path in (tmp_path / "out").glob("trace-*")}
    pd.read_csv(tmp_path / "t.csv").assign(id=[f"t{i}" for i in range(len(ids))]).to_csv(tmp_path / "t.csv", index=False)
    export(*anonymous)

    assert list(stems) == ids
    assert sorted(named) == [f"trace-{number:02}.{ending}" for number in range(1, 13) for ending in ("csv", "mahi", "sh")]
    assert named == {path.name: path.read_bytes() for path in (tmp_path / "out").glob("trace-*")}
    assert sorted(path.name for path in tmp_path.iterdir()) == ["out", "t.csv"]


def test_an_export_replaces_only_an_earlier_one_and_a_failure_leaves_all_as_it_was(tool, tmp_path):
    def files():
        return sorted(str(path.relative_to(tmp_path)) for path in tmp_path.rglob("*"))

    simulate = ["simulate", "--random-terminals", "2", "--duration-s", "1", "--emulation", "out"]
    assert "not a terminal" in tool(*simulate, "--export-terminal", "nobody").stderr
    assert files() == []

    (tmp_path / "out").mkdir()
    (tmp_path / "out/trace-7.csv").write_text("mine")
    assert "trace-7.csv, which is not from an earlier export" in tool(*simulate).stderr
    (tmp_path / "out/trace-7.csv").rename(tmp_path / "out/mine.csv")
    assert tool(*simulate).returncode == 0
    before = files()
    assert "would overwrite" in tool(*simulate, "--decisions", "out/trace-9.csv").stderr
    assert files() == before

    # 200 Mbps for a second are 16,667 lines of four bytes.
    assert "would take about 0.1 MB" in tool(*simulate, "--export-terminal", "r1", "--max-mahimahi-mb", "0.01").stderr
    assert files() == ["out", "out/mine.csv", "out/trace-1.csv", "out/trace-1.sh", "out/traces.json"]
    assert 'no packet passes in the traces of "r0" and 1 other' in tool(*simulate, "--demand-mbps", "0").stderr
