"""Gateways, shared bandwidth and MODCODs, from Python and Octave."""

import pandas as pd
import pytest
from leo_handover import HandoverError, HandoverWarning
from support import octave

# At the start, p0s0 is 1200 km straight above it, and a link of 250 MHz carries 1053.7 Mbps at 12.45 dB.
ORIGIN = {"id": "origin", "latitude_deg": 0, "longitude_deg": 0}
GATEWAY = {"id": "hub", "latitude_deg": 0, "longitude_deg": 0, "antenna_count": 9, "in_service": True}
PATH_DELAY_MS = 2 * 1200 / 299.792458
FAIR_SHARE_MBPS = 1053.7 * 50 / 250

# 16APSK 5/6 of EN 302 307-1, which needs 11.61 dB; the next better mode needs 12.73.
DVB_S2_MBPS = 250 * 3.300184

pytestmark = pytest.mark.filterwarnings("ignore::leo_handover.HandoverWarning")


@pytest.fixture
def folder(tmp_path, monkeypatch):
    pd.DataFrame([GATEWAY]).to_csv(tmp_path / "gateways.csv", index=False)
    (tmp_path / "modes").write_text("esn0_db,efficiency_bit_per_symbol\n0,2\n30,9\n")
    monkeypatch.chdir(tmp_path)
    return tmp_path


@pytest.mark.parametrize("gateways", [[GATEWAY], pd.DataFrame([GATEWAY]), "gateways.csv"], ids=["dicts", "frame", "path"])
def test_a_gateway_fails_and_returns_in_a_live_run(client, folder, gateways):
    with client.start_run(terminals=[ORIGIN], gateways=gateways, min_elevation_deg=80) as live:
        first = live.step(elapsed_s=0).decisions.iloc[0]
        failed = live.step(elapsed_s=1, gateways={"id": "hub", "in_service": False}).decisions.iloc[0]
        back = live.step(elapsed_s=2, gateways=pd.DataFrame({"id": ["hub"], "in_service": [True]})).decisions.iloc[0]
        live.step(elapsed_s=4)
        summary = live.summary()

    assert (first.gateway, first.path_delay_ms, first.throughput_mbps) == ("hub", pytest.approx(PATH_DELAY_MS, abs=1e-3), 200)
    assert (failed.outage_reason, failed.gateway, pd.isna(failed.path_delay_ms), back.gateway) == ("no-gateway", "", True, "hub")
    assert (summary.availability, summary.terminals.availability[0], summary.lapse_s, summary.feeder_handover_count) == (0.75, 0.75, 0, 0)


def test_links_that_end_between_steps_get_a_warning(client):
    with pytest.warns(HandoverWarning, match="set min_time_left_s to at least the step"):
        result = client.simulate(terminals=[ORIGIN], step_s=60, duration_s=6000)

    assert (result.outage_count, result.availability) == (0, pytest.approx(1 - result.lapse_s / 6000))


def test_a_timeline_takes_a_gateway_out_of_service(client):
    timeline = pd.DataFrame({"elapsed_s": [1], "gateways": [{"id": "hub", "in_service": False}]})

    assert client.simulate(terminals=[ORIGIN], gateways=[GATEWAY], timeline=timeline, duration_s=4).availability == 0.25


@pytest.mark.parametrize("modcods, capacity_mbps", [
    ("dvb-s2", DVB_S2_MBPS), ("modes", 500), (pd.DataFrame({"esn0_db": [0], "efficiency_bit_per_symbol": [3]}), 750),
], ids=["name", "path", "frame"])
def test_modcods_are_a_name_or_a_table_and_replace_the_scenarios(client, folder, modcods, capacity_mbps):
    for scenario in ({"modcods": "dvb-s2x"}, {"modcods": "modes"}):
        assert client.links(scenario, terminals=[ORIGIN], modcods=modcods).capacity_mbps[0] == pytest.approx(capacity_mbps, abs=0.01)


def test_modcods_that_are_neither_are_refused(client):
    with pytest.raises(HandoverError, match='modcods is "dvb-s3"'):
        client.links(modcods="dvb-s3")
    with pytest.raises(FileNotFoundError, match="missing.csv"):
        client.links(modcods="missing.csv")


def test_fair_share_splits_a_satellites_bandwidth(client):
    result = client.simulate(
        terminals=[ORIGIN, {**ORIGIN, "id": "twin"}], policy="fair-share", satellite_bandwidth_mhz=100, min_elevation_deg=80,
        duration_s=0, decisions="all")

    assert list(result.decisions.used_bandwidth_mhz) == [50, 50]
    assert (result.policy, result.throughput_mbps.mean) == ("fair-share", pytest.approx(FAIR_SHARE_MBPS, abs=0.02))


def test_a_sweep_varies_the_gateways(client, folder):
    far = pd.DataFrame([{**GATEWAY, "longitude_deg": 180}])

    runs = client.compare(terminals=[ORIGIN], gateways=far, duration_s=10, vary={"gateways": [None, [], "gateways.csv"]}).runs

    assert (list(runs.availability), list(runs.never_served_count), runs.gateways[2]) == ([0, 1, 1], [1, 0, 0], "gateways.csv")


def test_octave_has_all_of_it(server, folder):
    code = f"""
        warning('off', 'handover:notice');
        s = struct('terminals', struct('id', 'origin', 'latitude_deg', 0, 'longitude_deg', 0), 'min_elevation_deg', 80);
        hub = struct('id', 'hub', 'latitude_deg', 0, 'longitude_deg', 0, 'antenna_count', 9, 'in_service', true);
        failure = struct('id', 'hub', 'in_service', false);
        for gateways = {{hub, 'gateways.csv', struct('gateway', 'hub', 'lat', 0, 'lon', 0)}}
            live = c.start_run(s, 'gateways', gateways{{1}});
            first = live.step('elapsed_s', 0).decisions;
            assert({{first.gateway{{1}}, first.path_delay_ms, first.throughput_mbps}}, {{'hub', {PATH_DELAY_MS}, 200}}, 1e-3);
            failed = live.step('elapsed_s', 1, 'gateways', failure).decisions;
            assert({{failed.outage_reason{{1}}, failed.gateway{{1}}, failed.path_delay_ms}}, {{'no-gateway', '', NaN}});
            live.close();
        end
        summary = c.simulate(s, 'gateways', hub, 'timeline', struct('elapsed_s', 1, 'gateways', failure), 'duration_s', 4);
        assert([summary.availability, summary.terminals.availability, summary.lapse_s, summary.feeder_handover_count], [0.25, 0.25, 0, 0]);
        assert(c.sweep(s, 'gateways', setfield(hub, 'longitude_deg', 180), 'duration_s', 4, ...
            'vary', {{'gateways', {{[], 'none', 'gateways.csv'}}}}).availability, [0; 1; 1]);

        tables = {{'dvb-s2', 'modes', struct('esn0_db', [0; 30], 'efficiency_bit_per_symbol', [3; 9])}};
        assert(cellfun(@(modcods) c.links(s, 'modcods', modcods).link.capacity_mbps(1), tables), [{DVB_S2_MBPS}, 500, 750], 0.01);

        s.terminals.id = {{'origin'; 'twin'}};
        [summary, decisions] = c.simulate(s, 'policy', 'fair-share', 'satellite_bandwidth_mhz', 100, 'duration_s', 0);
        assert(decisions.used_bandwidth_mhz, [50; 50]);
        assert({{summary.policy, summary.throughput_mbps.mean}}, {{'fair-share', {FAIR_SHARE_MBPS}}}, 0.02);
        disp('held')"""

    assert octave(code, URL=server.http_url, cwd=folder) == "held\n"
