import inspect
import json
import runpy
import subprocess
import sys
import warnings

import leo_handover
import numpy as np
import pandas as pd
import pytest
from leo_handover import HandoverError, HandoverWarning
from support import PAPER_150, ROOT, TOOL, attempt, free_port, run, serve

# At the start, p0s0 is straight above it.
ORIGIN = {"id": "origin", "latitude_deg": 0, "longitude_deg": 0}
START = pd.Timestamp("2000-01-01T00:00:00Z")


def test_a_design_is_the_papers_and_serves_as_a_constellation(client):
    design = client.design(altitude_km=1200, elevation_deg=35)

    assert (design.satellite_count, design.plane_count, design.phasing) == (190, 10, 9)
    assert len(client.describe(constellation=design).satellites) == 190
    assert client.describe(constellation="iridium").satellite_count == 66


def test_tables_come_as_data_frames_with_utc_times(client):
    passes = client.passes(terminals=[ORIGIN], duration_s=600).set_index("satellite_id")
    link = client.links(terminals=[ORIGIN]).iloc[0]
    position = client.positions(duration_s=0, satellite_ids="p0s0").iloc[0]

    assert (passes.rise_time["p0s0"], passes.clipped_start["p0s0"]) == (START, True)
    assert (link.satellite_id, link.time, link.capacity_mbps) == ("p0s0", START, pytest.approx(1053.7, abs=0.05))
    assert position.altitude_km == pytest.approx(1200)


def test_a_data_frame_of_terminals_gives_the_reference_handovers(client):
    result = client.simulate(terminals=pd.read_csv(PAPER_150), step_s=10, decisions="changes")

    assert result.handover_count == (result.decisions.event == "handover").sum() == result.terminals.handover_count.sum() == 1580


def test_a_timeline_of_rows_brings_weather_and_takes_it_away(client):
    storm = pd.DataFrame({"elapsed_s": [2, 1], "id": "origin", "extra_loss_db": [0, 40]})

    decisions = client.simulate(terminals=[ORIGIN], timeline=storm, duration_s=2, decisions="all").decisions

    assert list(decisions.event) == ["attach", "drop", "attach"]
    assert list(decisions.outage_reason) == ["", "nothing-meets-demand", ""]
    assert list(decisions.snr_db.isna()) == [False, True, False]


def test_a_horizon_is_pairs_of_azimuth_and_elevation(client):
    links = client.links(terminals=[{**ORIGIN, "horizon": [(0, 80), (180, 80)]}])

    assert list(links.satellite_id[links.allowed]) == ["p0s0"]
    assert "behind-horizon" in set(links.refusal)


def test_a_plan_names_its_bound_and_the_next_satellite(client):
    result = client.simulate(terminals=[ORIGIN], policy="planned", step_s=10, decisions="changes")
    changes = result.decisions[result.decisions.event != "keep"]

    assert result.handover_lower_bound == result.handover_count > 0
    assert list(changes.next_satellite_id[:-1]) == list(changes.satellite_id[1:])


def test_a_live_run_goes_on_after_a_rejected_step_and_is_deleted_on_closing(client):
    with client.start_run(terminals=[ORIGIN]) as live:
        assert list(live.step(elapsed_s=0).decisions.event) == ["attach"]
        with pytest.raises(HandoverError, match=r"terminals\[0\].latitude_deg is 91") as refusal:
            live.step(elapsed_s=1, terminals={**ORIGIN, "latitude_deg": 91})
        result = live.step(time=START + pd.Timedelta(seconds=1), terminals={"id": "origin", "demand_mbps": 2000})

        assert (refusal.value.code, result.sequence, list(result.decisions.reason)) == ("INVALID_ARGUMENT", 2, ["demand-not-met"])
        assert live.summary().outage_count == 1
    with pytest.raises(HandoverError) as gone:
        client.attach_run(live.run.run_id)
    assert gone.value.code == "NOT_FOUND"


def test_a_second_writer_is_refused_until_the_first_has_left(client):
    client.create_run(terminals=[ORIGIN], run_id="shared")
    with client.attach_run("shared") as first:
        first.step(elapsed_s=0)
        with pytest.raises(HandoverError, match="one writer at a time"):
            client.attach_run("shared")
    with client.attach_run("shared") as second:
        assert second.step(elapsed_s=1).sequence == 2
    client.delete_run("shared")


@pytest.mark.parametrize("fields, message", [
    ({"polcy": "planned"}, "did you mean 'policy'"),
    ({"policy": "best"}, "one of demand-aware"),
    ({"start_time": "2026-01-01T00:00:00"}, "no time zone"),
    ({"terminals": pd.DataFrame({"id": ["a"], "lattitude": [1], "longitude_deg": [2]})}, "if it is latitude_deg"),
    ({"terminals": pd.DataFrame({"id": ["a"], "latitude_deg": [np.nan], "longitude_deg": [2]})}, "terminals: row 1: latitude_deg is empty"),
    ({"terminals": pd.DataFrame({"id": ["a"], "latitude_deg": ["north"], "longitude_deg": [2]})}, "which is not a number"),
    ({"terminals": [{"id": "a", "latitude_deg": "1,5", "longitude_deg": 2}]}, r"terminals\[0\].latitude_deg .* must be a number"),
])
def test_bad_input_names_its_field(client, fields, message):
    with pytest.raises((TypeError, ValueError, HandoverError), match=message):
        client.simulate(duration_s=0, **fields)


def test_a_column_that_is_not_used_gets_a_warning(client):
    with pytest.warns(HandoverWarning, match="'country'"):
        assert client.simulate(terminals=pd.DataFrame([{**ORIGIN, "country": "none"}]), duration_s=0).terminal_count == 1


def test_100_000_terminals_pass_both_ways(client):
    random = np.random.default_rng(1)
    count = 100_000
    terminals = pd.DataFrame({"id": range(count), "latitude_deg": random.uniform(-90, 90, count)})
    terminals["longitude_deg"] = random.uniform(0, 360, count)

    with client.start_run(terminals=terminals, terminals_per_satellite=count) as live:
        result = live.step(elapsed_s=0)

    assert result.proto.ByteSize() > 4 << 20
    assert list(result.decisions.terminal_id) == list(map(str, range(count)))


def test_the_keywords_are_in_each_signature_with_their_documentation():
    for method in (leo_handover.Client.simulate, leo_handover.Client.compare, leo_handover.Client.start_run):
        assert {"min_elevation_deg", "frequency_ghz", "gateways", "timeout_s"} <= set(inspect.signature(method).parameters)
        assert "frequency_ghz: Of link: The carrier" in inspect.getdoc(method)


def test_a_type_checker_knows_the_keywords(tmp_path):
    (tmp_path / "user.py").write_text("import leo_handover\nleo_handover.Client().simulate(step_s=10, min_elevation=25)\n")

    output = attempt(sys.executable, "-m", "mypy", tmp_path / "user.py", cwd=ROOT, MYPYPATH=ROOT / "clients/python/src").stdout

    assert 'did you mean "min_elevation_deg"' in output and "Found 1 error" in output


def test_a_call_ends_at_its_timeout(server, client):
    endless = {"random_terminals": 150, "duration_s": 3e7}
    for call in (
        lambda: client.simulate(endless, timeout_s=0.2),
        lambda: leo_handover.Client(server.grpc_url, timeout_s=0.2).sweep(endless, vary={"seed": [1, 2]}),
    ):
        with pytest.raises(HandoverError, match="timeout_s of 0.2 s") as late:
            call()
        assert late.value.code == "DEADLINE_EXCEEDED"
    with pytest.raises(ValueError, match="timeout_s is 0"):
        client.design(timeout_s=0)


def test_a_live_run_goes_on_after_a_step_that_timed_out(client):
    with client.start_run(random_terminals=180, policy="look-ahead", effort=10_000, horizon_s=20_000) as live:
        with pytest.raises(HandoverError, match="timeout_s of 0.2 s"):
            live.step(elapsed_s=0, timeout_s=0.2)

        assert live.step(elapsed_s=0, removed_terminal_ids=[f"r{i}" for i in range(180)], timeout_s=90).sequence == 1


@pytest.mark.parametrize("command", ["simulate", "passes", "links", "positions"])
def test_a_table_can_have_the_columns_of_the_tools_file(server, client, tmp_path, command):
    scenario = {"random_terminals": {"count": 9}, "duration_s": 900, "step_s": 60, "min_elevation_deg": 40, "policy": "POLICY_PLANNED"}
    (tmp_path / "scenario.json").write_text(json.dumps(scenario))
    run(TOOL, command, "scenario.json", "--decisions" if command == "simulate" else "--out", "tool.csv", "--server", server.grpc_url,
        cwd=tmp_path)

    with warnings.catch_warnings():
        warnings.simplefilter("ignore", HandoverWarning)
        table = client.simulate(scenario, decisions="all").decisions if command == "simulate" else getattr(client, command)(scenario)
    leo_handover.with_tool_columns(table).to_csv(tmp_path / "python.csv", index=False)

    tools, pythons = (pd.read_csv(tmp_path / name) for name in ("tool.csv", "python.csv"))
    if command == "passes":
        pythons = pythons.sort_values("terminal", kind="stable", ignore_index=True)
    times = [name for name in tools.columns if name.endswith("time") or name in ("rise", "set")]
    assert list(pythons.columns) == list(tools.columns)
    pd.testing.assert_frame_equal(pythons.drop(columns=times), tools.drop(columns=times), atol=2e-3, check_dtype=False)


def test_long_work_shows_progress(server, capsys):
    leo_handover.Client(server.grpc_url, progress=True).simulate(terminals=[ORIGIN], step_s=60)

    assert "simulate:" in capsys.readouterr().err


def test_a_local_server_ends_with_its_client():
    with leo_handover.Client.local(TOOL) as client:
        assert client.design().satellite_count == 190
    with pytest.raises(leo_handover.UnavailableError):
        client.design()


def test_a_live_run_outlives_the_node_that_it_is_connected_to(client, tmp_path):
    scenario = {"random_terminals": {"count": 40}, "policy": "look-ahead", "planning": {"effort": 5}, "step_s": 60}
    expected = client.simulate(scenario, duration_s=29 * 60, decisions="changes").decisions
    port = free_port()

    with subprocess.Popen(["redis-server", "--bind", "127.0.0.1", "--port", str(port), "--dir", tmp_path], stdout=subprocess.PIPE) as redis:
        try:
            next(line for line in redis.stdout if b"Ready to accept" in line)
            with serve("--cluster", f"127.0.0.1:{port}") as first, serve("--cluster", f"127.0.0.1:{port}") as second:
                with leo_handover.Client([first.grpc_url, second.grpc_url], reconnect_timeout_s=180).start_run(scenario) as live:
                    steps = [live.step(elapsed_s=60 * step).decisions for step in range(15)]
                    first.process.kill()
                    steps += [live.step(elapsed_s=60 * step).decisions for step in range(15, 30)]
        finally:
            redis.kill()

    pd.testing.assert_frame_equal(pd.concat(steps, ignore_index=True), expected)


def test_the_example_counts_a_terminal_that_was_never_served_as_the_worst(client):
    example = runpy.run_path(str(ROOT / "clients/python/examples/compare_policies.py"))
    greedy = {"id": "greedy", "latitude_deg": 9, "longitude_deg": 9, "demand_mbps": 1e6}

    served, never = example["plotted_figures"](client.simulate(terminals=[ORIGIN, greedy], step_s=60).terminals).itertuples()

    assert never.handover_count > served.handover_count and never.service_time_s < served.service_time_s


def test_the_example_plots_the_comparison(server, tmp_path):
    output = run(
        sys.executable, ROOT / "clients/python/examples/compare_policies.py", PAPER_150, "--server", server.grpc_url, "--step-s", "10",
        cwd=tmp_path, PYTHONPATH=ROOT / "clients/python/src", MPLBACKEND="agg")

    policy, _, never_served, handovers, *_ = output.splitlines()[1].split()
    assert (policy, never_served, handovers) == ("demand-aware", "0", "10.53")
    assert (tmp_path / "comparison.png").read_bytes().startswith(b"\x89PNG")
