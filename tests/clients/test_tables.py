"""The same tables give the same decisions and notices from the tool, Python and Octave."""

import json
import warnings

import pandas as pd
import pytest
from leo_handover import HandoverWarning
from support import ROOT, TOOL, octave, run

CASES = ROOT / "tests/Support/Files"
INDEX = json.loads((CASES / "index.json").read_text())
TABLES = [case for case in INDEX if case["kind"] != "constellation" and case["expect"] != "refusal"]

pytestmark = pytest.mark.filterwarnings("ignore::leo_handover.HandoverWarning")


def simulate(client, **fields):
    return client.simulate(step_s=60, duration_s=240, decisions="all", **fields)


def summarise(result):
    rows = result.decisions
    notices = [notice.message for notice in result.proto.notices]
    return [list(rows.terminal_id), list(rows.satellite_id), round(rows.range_km.sum() * 1000), notices]


def test_octave_and_python_agree_on_every_table(client, server):
    code = """
        warning('off', 'handover:notice');
        for entry = reshape(jsondecode(getenv('TABLES')), 1, [])
            [s, d] = c.simulate(entry.kind, entry.path, 'step_s', 60, 'duration_s', 240);
            ranges = d.link.range_km(~isnan(d.link.range_km));
            notices = {};
            if isfield(s.notices, 'message'), notices = s.notices.message; end
            disp(jsonencode({d.terminal_id, d.satellite_id, round(sum(ranges) * 1000), notices}));
        end"""
    tables = [{"kind": case["kind"], "path": str(CASES / case["input"])} for case in TABLES]

    lines = octave(code, URL=server.http_url, TABLES=json.dumps(tables)).splitlines()

    assert list(map(json.loads, lines)) == [summarise(simulate(client, **{table["kind"]: table["path"]})) for table in tables]


def test_the_tool_and_python_agree(client, server, tmp_path):
    decisions = tmp_path / "decisions.csv"
    flags = ["--tracks", "track-jump.csv", "--step-s", "60", "--duration-s", "240", "--decisions", decisions, "--server", server.grpc_url]

    summary = json.loads(run(TOOL, "simulate", *flags, "--json", cwd=CASES))["summary"]

    _, satellites, _, notices = summarise(simulate(client, tracks=CASES / "track-jump.csv"))
    assert list(pd.read_csv(decisions).satellite) == satellites
    assert [notice["message"] for notice in summary["notices"]] == notices != []


@pytest.mark.parametrize("case", [case for case in TABLES if case["input"].endswith(".csv")], ids=lambda case: case["input"])
def test_a_data_frame_is_read_as_its_file_is(client, case):
    path = CASES / case["input"]
    frame = pd.read_csv(path, sep=";" if "hemisphere" in path.name else ",")

    assert summarise(simulate(client, **{case["kind"]: frame}))[:3] == summarise(simulate(client, **{case["kind"]: path}))[:3]


def test_a_struct_of_columns_is_read_by_the_same_rules(client, server):
    code = """
        warning('off', 'handover:notice');
        sites = struct('Name', {{'Tromsø'; '=b'}}, 'lat', [69.6; 1.234], 'NS', {{'N'; 'S'}}, 'lon', 18.9, ...
            'locality', 'x', 'alt_ft', [NaN; 9]);
        [~, d] = c.simulate('terminals', sites, 'duration_s', 0, 'constellation', {'iridium', 'delta:53:24/4/1@1200'});
        disp(jsonencode({d.terminal_id, d.satellite_id, d.link.range_km}));"""
    listed = [
        {"id": "Tromsø", "latitude_deg": 69.6, "longitude_deg": 18.9},
        {"id": "=b", "latitude_deg": -1.234, "longitude_deg": 18.9, "altitude_m": 2.7432}]
    shell = {"pattern": "delta", "inclination_deg": 53, "satellite_count": 24, "plane_count": 4, "phasing": 1, "altitude_km": 1200}

    ids, satellites, ranges = json.loads(octave(code, URL=server.http_url))

    expected = client.simulate(terminals=listed, presets="iridium", shells=[shell], duration_s=0, decisions="all").decisions
    assert (ids, satellites, ranges) == (list(expected.terminal_id), list(expected.satellite_id), pytest.approx(list(expected.range_km)))


def test_a_frames_ids_stay_as_they_are_and_an_extra_column_is_no_error(client):
    ids = ["'=a", " b ", "NA", "#1", "---"]
    frame = pd.DataFrame({"id": ids, "latitude_deg": 1.234, "longitude_deg": 2, "locality": "x"})

    assert list(client.simulate(terminals=frame, duration_s=0, decisions="all").decisions.terminal_id) == ids
    with client.start_run() as live:
        assert list(live.step(elapsed_s=0, terminals=frame).decisions.terminal_id) == ids


def test_look_alike_ids_in_a_request_come_back_as_sent_with_a_notice(client):
    terminals = [{"id": name, "latitude_deg": 1, "longitude_deg": 2} for name in ("\u00c5", "A\u030a")]

    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always", HandoverWarning)
        decisions = client.simulate(terminals=terminals, duration_s=0, decisions="all").decisions

    assert list(decisions.terminal_id) == ["\u00c5", "A\u030a"]
    assert "normal form" in str(caught[0].message)


def test_a_constellation_may_be_a_list_of_anything_that_is_one(client):
    parts = ["iridium", "delta:53:24/4/1@1200", client.design(), CASES / "negative-catalogue-numbers.tle"]

    assert client.describe(constellation=parts).satellite_count == 66 + 24 + 190 + 4


def test_a_folder_of_orbits_and_a_design_mix_in_every_client(client, server, tmp_path):
    for name in ("negative-catalogue-numbers.tle", "shared-catalogue-number.tle"):
        (tmp_path / name).write_bytes((CASES / name).read_bytes())
    (tmp_path / ".hidden").write_text("not orbits")
    code = "disp(c.describe('constellation', {getenv('FOLDER'), c.design().constellation}).satellite_count)"

    assert client.describe(constellation=[tmp_path, client.design()]).satellite_count == 198
    assert octave(code, URL=server.http_url, FOLDER=tmp_path) == "198\n"
    assert json.loads(run(TOOL, "describe", "--constellation", tmp_path, "--json", "--server", server.grpc_url))["satellite_count"] == 8


def test_options_settle_a_date_in_every_client(client, server, tmp_path):
    track = tmp_path / "track.csv"
    track.write_text("time,lat,lon\n01/02/1970 00:00,1,2")
    code = "disp(c.describe('tracks', getenv('TRACK'), 'table_options', struct('date_order', 'mdy')).start_time)"

    assert client.describe(tracks=track, date_order="dmy").start_time == pd.Timestamp("1970-02-01T00:00Z")
    assert octave(code, URL=server.http_url, TRACK=track) == "86400\n"


def test_a_live_step_takes_the_path_of_fresh_orbits(client, server):
    first, fresh = CASES / "negative-catalogue-numbers.tle", CASES / "shared-catalogue-number.tle"
    code = """
        live = c.start_run('constellation', getenv('FIRST'));
        live.step('elapsed_s', 0, 'element_files', getenv('FRESH'));
        disp(numel(live.summary().satellites.satellite_id));"""

    with client.start_run(constellation=first) as live:
        live.step(elapsed_s=0, element_files=fresh)
        assert len(live.summary().satellites) == 8
    assert octave(code, URL=server.http_url, FIRST=first, FRESH=fresh) == "8\n"


def test_describe_says_how_each_column_was_taken(client):
    columns = client.describe(terminals=CASES / "west-longitude-header.csv").columns

    assert list(zip(columns.field, columns.note)) == [("id", ""), ("latitude_deg", ""), ("longitude_deg", "counted westwards")]
