"""Every client can ask for the report. tests/Handover.Server.Tests/Pages looks into it."""

import base64
import gzip
import html
import json
import re

import pandas as pd
import pytest
from support import ODD_IDS, octave

SITES = pd.DataFrame({"id": ODD_IDS, "latitude_deg": range(0, 60, 10), "longitude_deg": 0})
SMALL = {"terminals": SITES, "duration_s": 600, "step_s": 60, "min_time_left_s": 60}


def data_of(page, name):
    assert page.startswith("<!DOCTYPE html>") and page.endswith("</html>\n")
    return json.loads(gzip.decompress(base64.b64decode(re.search(f'id="data-{name}">([^<]+)<', page)[1])))


def test_python_saves_a_simulations_report(client, tmp_path):
    result = client.simulate(**SMALL, include_report=True)
    result.report.save(tmp_path / "r.html")

    recording = data_of((tmp_path / "r.html").read_text(), "run-0")
    assert recording["detail"]["terminals"]["id"] == ODD_IDS
    assert recording["overview"]["summary"]["availability"] == result.availability
    assert client.simulate(**SMALL).report is None


@pytest.mark.filterwarnings("ignore::leo_handover.HandoverWarning")
def test_python_has_the_reports_of_a_comparison_and_of_a_score(client):
    comparison = client.compare(**SMALL, vary={"policy": ["demand-aware", "hysteresis"]}, include_report=True)
    schedule = pd.DataFrame({"elapsed_s": [0], "terminal": ["007"], "satellite": ["p0s0"]})
    score = client.score(**SMALL, schedule=schedule, include_report=True)

    assert data_of(comparison.report.html, "page")["runNames"] == ["demand-aware", "hysteresis"]
    assert data_of(score.report.html, "page")["runNames"] == ["the schedule", "demand-aware", "planned"]


def test_a_notebook_gets_the_whole_report_in_a_frame_that_cannot_reach_it(client):
    report = client.simulate(**SMALL, include_report=True).report

    [page] = re.fullmatch('<iframe [^<>]*sandbox="allow-scripts"[^<>]* srcdoc="([^"<>]*)"></iframe>', report._repr_html_()).groups()

    assert html.unescape(page) == report.html
    assert len(repr(report)) < 80


def test_octave_writes_the_report(server, tmp_path):
    output = octave(
        """
        given = {'random_terminals', struct('count', 3), 'duration_s', 600, 'step_s', 60, 'min_time_left_s', 60};
        s = c.simulate(given{:}, 'report', fullfile(getenv('FOLDER'), 'run.html'));
        c.sweep(given{:}, 'vary', {'demand_mbps', [100, 200]}, 'report', fullfile(getenv('FOLDER'), 'sweep.html'));
        try, c.simulate(given{:}, 'report', fullfile(getenv('FOLDER'), 'none', 'r.html')); catch e, disp(e.message); end
        """, URL=server.http_url, FOLDER=tmp_path)

    assert data_of((tmp_path / "run.html").read_text(), "run-0")["detail"]["terminals"]["id"] == ["r0", "r1", "r2"]
    assert data_of((tmp_path / "sweep.html").read_text(), "page")["runNames"] == ["demand-aware, 100 Mbps", "demand-aware, 200 Mbps"]
    assert "does not exist" in output
