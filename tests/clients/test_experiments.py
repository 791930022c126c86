"""Sweeps and comparisons, from Python, Octave and the tool."""

import contextlib
import hashlib
import json
import random
from concurrent.futures import ThreadPoolExecutor

import grpc
import numpy as np
import pandas as pd
import pytest
from leo_handover import Client, HandoverError, HandoverWarning
from leo_handover.v1.handover_service_pb2 import SweepRequest, SweepResponse
from leo_handover.v1.handover_service_pb2_grpc import HandoverServiceStub
from support import ROOT, TOOL, attempt, octave, run

SMALL = {"random_terminals": 12, "step_s": 60, "duration_s": 1800, "min_time_left_s": 60}
SMALL_FLAGS = [word for name, value in SMALL.items() for word in (f"--{name.replace('_', '-')}", str(value))]
SITES = ROOT / "examples/four-sites.csv"

# Student's t at 97.5% for 2 degrees of freedom, from the printed tables.
T2 = 4.302653

pytestmark = pytest.mark.filterwarnings("ignore::leo_handover.HandoverWarning")


@pytest.fixture
def compare(server, tmp_path):
    return lambda *flags: run(TOOL, "compare", *flags, "--server", server.grpc_url, cwd=tmp_path, COLUMNS=200)


def test_each_row_of_a_data_frame_is_simulated_with_its_own_values(client):
    variants = pd.DataFrame({
        "min_elevation_deg": [5, 40, np.nan, 5], "terminals_per_satellite": [1, 1, 0, np.nan], "constellation": [None] * 3 + ["iridium"]})

    table = client.sweep(SMALL, variants=variants)

    alone = [client.simulate(SMALL, **row.dropna().to_dict()) for _, row in variants.iterrows()]
    assert list(zip(table.handover_count, table.outage_count)) == [(one.handover_count, one.outage_count) for one in alone]
    assert len(set(zip(table.handover_count, table.outage_count))) == 4
    assert table.constellation[3] == "iridium"


@pytest.mark.parametrize("fields, message", [
    ({"variants": pd.DataFrame({"mask": [5, 25]})}, "column 'mask', which is no field"),
    ({"variants": pd.DataFrame({"policy": ["planned"], "N": [2]}).set_index("N")}, "column 'N', which is no field"),
    ({"variants": [{"min_elevation": 5}]}, "did you mean 'min_elevation_deg'"),
    ({"variants": [{"link": {"frequency": 5}}]}, "did you mean 'frequency_ghz'"),
    ({"vary": {"seeds": [1, 2]}}, "did you mean 'seed'"),
    ({"vary": {"seed": []}}, "no values for 'seed'"),
    ({"vary": {"seed": [1]}, "variants": [{"seed": 2}]}, "both in variants and in vary"),
    ({"vary": {"seed": [1]}, "mask": 25}, "no field 'mask'"),
    ({"vary": {"min_elevation_deg": [5, 91]}}, r"variants\[1\].scenario.min_elevation_deg is 91"),
    ({}, "needs variants, or vary"),
])
def test_nothing_unknown_is_passed_over(client, fields, message):
    with pytest.raises((TypeError, ValueError, HandoverError), match=message):
        client.sweep(SMALL, **fields)


def test_an_empty_list_and_a_zero_replace_the_scenarios_value(client):
    table = client.sweep(SMALL, terminals=SITES, vary={"terminals": [None, []], "random_terminals": [None, 0]})

    assert list(table.terminal_count) == [16, 4, 12, 0]


@pytest.mark.parametrize("seed", range(3))
def test_any_mix_of_fields_gives_what_each_simulation_gives_alone(client, seed):
    values = {
        "min_elevation_deg": [0, 30], "terminals_per_satellite": [0, 3], "frequency_ghz": [12, 30], "bandwidth_mhz": [40, 500],
        "demand_mbps": [0, 700], "policy": ["hysteresis", "fair-share"], "margin_db": [0, 5], "seed": [0, 8], "step_s": [45, 90],
        "uniform_in_latitude": [False, True], "constellation": ["iridium", "paper"], "terminals": [[], SITES], "modcods": ["", "dvb-s2"],
        "satellite_bandwidth_mhz": [0, 300], "interruption_ms": [0, 500], "link_preset": ["", "set1-leo1200-ka"]}
    draw = random.Random(seed)
    common, *variants = ({name: draw.choice(values[name]) for name in draw.sample(list(values), count)} for count in (10, *[6] * 8))

    table = client.sweep(SMALL | common, variants=variants)

    for row, variant in zip(table.itertuples(), variants):
        alone = client.simulate(SMALL | common, **variant)
        assert (row.handover_count, row.availability, row.mean_snr) == (alone.handover_count, alone.availability, alone.mean_snr), variant


def test_a_field_that_changes_nothing_gets_a_warning(client):
    with pytest.warns(HandoverWarning, match="varying margin_db changed no figure"):
        client.compare(SMALL, vary={"margin_db": [1, 6]})


def test_differences_are_paired_by_seed(client):
    result = client.compare(SMALL, vary={"min_elevation_deg": [5, 20], "policy": ["signal-strength", "planned"], "seed": range(3)})

    by_policy = result.runs.query("min_elevation_deg == 20").pivot(index="seed", columns="policy", values="handover_count")
    saved = by_policy["planned"] - by_policy["signal-strength"]
    pair = result.differences.iloc[1]
    assert (len(result.runs), len(result.means), len(result.differences)) == (12, 4, 2)
    assert (pair.policy, pair.baseline_policy, pair.min_elevation_deg, pair.seed_count) == ("planned", "signal-strength", 20, 3)
    assert [pair.handover_count_low, pair.handover_count_high] == pytest.approx(saved.mean() + np.array([-T2, T2]) * saved.sem())


def test_a_comparison_is_carried_on_at_the_next_node(server, client):
    given = []

    def give_one_result_and_fail(request, context):
        with grpc.insecure_channel(server.grpc_url.removeprefix("http://"), [("grpc.enable_http_proxy", 0)]) as channel:
            given.append(next(reply for reply in HandoverServiceStub(channel).Sweep(request) if reply.HasField("result")))
        yield given[0]
        context.abort(grpc.StatusCode.UNAVAILABLE, "This node is stopping")

    sweep = grpc.unary_stream_rpc_method_handler(give_one_result_and_fail, SweepRequest.FromString, SweepResponse.SerializeToString)
    node = grpc.server(ThreadPoolExecutor(1), [grpc.method_handlers_generic_handler("handover.v1.HandoverService", {"Sweep": sweep})])
    port = node.add_insecure_port("127.0.0.1:0")
    node.start()
    try:
        carried_on = Client([f"127.0.0.1:{port}", server.grpc_url]).compare(SMALL, vary={"seed": range(3)})
    finally:
        node.stop(0)

    assert len(given) == 1
    pd.testing.assert_frame_equal(carried_on.means, client.compare(SMALL, vary={"seed": range(3)}).means)


def test_the_tool_and_the_clients_write_the_same_files_and_a_row_repeats_its_run(server, client, compare, tmp_path):
    constellations = ["iridium", "delta:53:120/10/1@1100"]
    screen = compare(
        *SMALL_FLAGS, "--terminals", SITES, "--vary", f"constellation={','.join(constellations)}", "--policy", "hysteresis,planned",
        "--seed", "1..3", "--out", "runs.csv", "--means", "means.csv", "--differences", "differences.csv")
    vary = {"constellation": constellations, "policy": ["hysteresis", "planned"], "seed": [1, 2, 3]}
    result = client.compare(SMALL, terminals=SITES, vary=vary)
    result.to_csv(tmp_path / "runs.py.csv", means=tmp_path / "means.py.csv", differences=tmp_path / "differences.py.csv")
    octave(
        """s = struct('random_terminals', struct('count', 12), 'step_s', 60, 'duration_s', 1800, 'min_time_left_s', 60);
        vary = {'constellation', strsplit(getenv('SKIES')), 'policy', {'hysteresis', 'planned'}, 'seed', 1:3};
        [t.runs, t.means, t.differences] = c.sweep(s, 'terminals', getenv('SITES'), 'vary', vary);
        for [columns, name] = t, handover.write_csv([name '.m.csv'], columns); end""",
        URL=server.http_url, SITES=SITES, SKIES=" ".join(constellations), cwd=tmp_path)

    for name in ("runs", "means", "differences"):
        tools, pythons, octaves = (pd.read_csv(tmp_path / f"{name}{suffix}.csv") for suffix in ("", ".py", ".m"))
        pd.testing.assert_frame_equal(pythons, octaves)
        unlike = ["command", "scenario", "inputs"]
        pd.testing.assert_frame_equal(tools.drop(columns=unlike, errors="ignore"), pythons.drop(columns=unlike, errors="ignore"))
    assert screen.index("Availability") < screen.index("Handovers ", screen.index("Policy")) and "±" in screen and "Paper" not in screen

    row = pd.read_csv(tmp_path / "runs.csv").iloc[-1]
    assert row.version == run(TOOL, "--version").strip()
    assert row.inputs.split()[0] == hashlib.sha256(SITES.read_bytes()).hexdigest()
    (tmp_path / "again.json").write_text(row.scenario)
    again = json.loads(run(TOOL, "simulate", "again.json", "--terminals", SITES, "--json", cwd=tmp_path))
    assert int(again["summary"]["handover_count"]) == row.handover_count > 0


def test_the_tool_varies_a_field_of_the_shell(client, compare, tmp_path):
    compare(*SMALL_FLAGS, "--policy", "demand-aware", "--vary", "altitude_km=800,1200", "--out", "runs.csv")

    alone = [client.simulate(SMALL, constellation=f"star:90:190/10/9@{km}").handover_count for km in (800, 1200)]
    assert list(pd.read_csv(tmp_path / "runs.csv").handover_count) == alone


def test_the_papers_figures_stand_only_beside_its_scenario(compare):
    screen = compare("--terminals", ROOT / "examples/paper-150.csv", "--policy", "demand-aware", "--vary", "min_elevation_deg=5,6")

    at_5, at_6 = (line.split() for line in screen.splitlines() if " demand-aware " in line and "%" in line)
    assert "21" in at_5 and "21" not in at_6


def test_the_pages_examples_run_and_give_its_table(server, tmp_path):
    page = (ROOT / "docs/experiments.md").read_text()
    shell, shown, python, matlab = (page.split(f"```{kind}\n")[1].split("```")[0] for kind in ("sh", "text", "python", "matlab"))

    screen = run(TOOL, *shell.replace("\\", "").split()[1:], "--server", server.grpc_url, cwd=tmp_path)
    assert screen.split() == shown.split()
    means = pd.read_csv(tmp_path / "means.csv")
    with contextlib.chdir(tmp_path):
        exec(python.replace("Client.local()", f"Client({server.grpc_url!r})"), {})
    pd.testing.assert_frame_equal(pd.read_csv(tmp_path / "means.csv"), means)
    printed = octave(f"format long; {matlab}", URL=server.http_url, cwd=tmp_path).split()
    assert list(map(float, printed[1::2])) == pytest.approx(list(means.handovers_per_served_terminal))


def test_the_tool_warns_of_lapse_once_for_all_runs(server):
    result = attempt(TOOL, "compare", "--random-terminals", "3", "--seed", "1..3", "--policy", "planned", "--step-s", "300",
                     "--server", server.grpc_url)

    [line] = result.stderr.splitlines()
    assert "links end between steps" in line and "3 runs have such a warning" in line


@pytest.mark.parametrize("vary, message", [
    ("min_elevation=5,25", "did you mean min_elevation_deg?"),
    ("min_elevation_deg=5,91", "--vary min_elevation_deg is 91"),
    ("plane_count=10,7", "with --vary plane_count, the shell's satellite_count is 190"),
    ("step_s=1,,2", "has an empty value"),
])
def test_a_bad_list_is_one_line_and_leaves_no_file(server, tmp_path, vary, message):
    result = attempt(TOOL, "compare", *SMALL_FLAGS, "--vary", vary, "--out", "runs.csv", "--server", server.grpc_url, cwd=tmp_path)

    [line] = result.stderr.splitlines()
    assert message in line and result.returncode == 1 and not list(tmp_path.iterdir())
