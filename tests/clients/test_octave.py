import pytest
from support import ROOT, octave

# At the start, p0s0 is straight above it.
ORIGIN = "origin = struct('id', 'origin', 'latitude_deg', 0, 'longitude_deg', 0);"

CHECKS = {
    "a design is the paper's and serves as a constellation": """
        d = c.design('altitude_km', 1200, 'elevation_deg', 35);
        assert([d.satellite_count, d.plane_count, d.phasing], [190, 10, 9]);
        assert(size(c.describe('constellation', d.constellation).satellites.id), [190, 1]);
        assert(c.describe('constellation', 'iridium').satellite_count, 66);""",
    "results are columns, with times in seconds since 1970": """
        p = c.passes('terminals', origin, 'duration_s', 600);
        assert(p.rise_time(strcmp(p.satellite_id, 'p0s0')), 946684800);
        assert(all(structfun(@iscolumn, p)));
        assert(c.links('terminals', origin).link.capacity_mbps(1), 1053.7, 0.05);
        assert(c.positions('duration_s', 0, 'satellite_ids', 'p0s0').altitude_km, 1200, 1e-6);""",
    "no rows still give the columns": """
        assert(size(c.passes('duration_s', 60).rise_time), [0, 1]);
        [summary, decisions] = c.simulate('duration_s', 1);
        assert([summary.handover_count, numel(decisions.link.snr_db)], [0, 0]);""",
    "a timeline brings weather and takes it away": """
        storm = struct('id', 'origin', 'weather', struct('extra_loss_db', 40));
        calm = struct('id', 'origin', 'weather', struct());
        timeline = struct('elapsed_s', {1, 2}, 'terminals', {storm, calm});
        [summary, decisions] = c.simulate('terminals', origin, 'timeline', timeline, 'duration_s', 2);
        assert(decisions.outage_reason, {''; 'nothing-meets-demand'; ''});
        assert(isnan(decisions.link.snr_db), [false; true; false]);
        assert(summary.outage_count, 1);""",
    "a horizon refuses links": """
        origin.horizon.points = struct('azimuth_deg', [0; 180], 'elevation_deg', 80);
        links = c.links('terminals', origin);
        assert(links.satellite_id(links.allowed), {'p0s0'});""",
    "a plan names its bound and the next satellite": """
        [summary, decisions] = c.simulate('terminals', origin, 'policy', 'planned', 'step_s', 10, 'decisions', 'changes');
        assert(summary.handover_lower_bound, summary.handover_count);
        assert(decisions.next_satellite_id(1:end - 1), decisions.satellite_id(2:end));
        assert(decisions.next_switch_time(1:end - 1), decisions.time(2:end));""",
    "a live run goes on after a rejected step": """
        live = c.start_run('terminals', origin);
        assert(live.step('elapsed_s', 0).decisions.event, {'attach'});
        origin.latitude_deg = 91;
        fail("live.step('elapsed_s', 1, 'terminals', origin)", 'latitude_deg is 91');
        result = live.step('time', 946684801.5, 'terminals', struct('id', 'origin', 'demand_mbps', 2000));
        assert({result.sequence, result.time, result.decisions.reason{1}}, {2, 946684801.5, 'demand-not-met'});
        assert(live.summary().outage_count, 1);
        live.close();
        try, live.summary(); end_try_catch
        assert(nthargout(2, @lasterr), 'handover:NOT_FOUND');""",
    "a run is taken up from its next step, and stays when that is closed": """
        live = c.start_run('terminals', origin, 'run_id', 'from-octave');
        live.step('elapsed_s', 0);
        again = c.attach_run('from-octave');
        assert(again.step('elapsed_s', 1).sequence, 2);
        again.close();
        assert(live.summary().step_count, 2);
        c.delete_run('from-octave');
        fail("c.attach_run('from-octave')", 'from-octave');""",
    "a sweep varies fields, groups and lists, and passes over nothing": """
        warning('off', 'handover:notice');
        s = struct('terminals', origin, 'random_terminals', struct('count', 2), 'duration_s', 0);
        [runs, ~, pairs, summaries] = c.sweep(s, 'variants', struct('terminals', {[], 'none'}), ...
            'vary', {'random_terminals.count', [NaN, 0]});
        assert([runs.terminal_count, cellfun(@(one) one.terminal_count, summaries)], [3, 1, 2, 0]' * [1, 1]);
        assert(size(pairs.handover_count_low), [0, 1]);
        assert(c.sweep(s, 'vary', {'link.bandwidth_mhz', [NaN, 100]}).bandwidth_mhz, [NaN; 100]);
        fail("c.sweep(s, 'vary', {'mask', [5, 25]})", 'mask');
        fail("c.sweep(s, 'variants', struct('min_elevation_deg', [5, 25]))", 'has 2 values');
        fail("c.sweep(s, 'variants', struct('seed', 1), 'vary', {'seed', 1:2})", 'seed is given twice');
        fail("c.sweep(s, 'vary', {'seed', []})", 'no values for seed');""",
    "bad input names its field": """
        fail("c.simulate('polcy', 'planned')", 'polcy');
        fail("c.simulate('step_s', NaN)", 'step_s is NaN');
        fail("c.simulate('start_time', datenum(2026, 1, 1))", 'start_time looks like a datenum');
        fail("c.simulate('terminals', struct('id', [1; 2], 'latitude_deg', [1; 2; 3]))", 'differ in length');""",
    "an element file travels as its bytes": """
        d = c.describe('constellation', getenv('ELEMENTS'));
        assert(d.satellites.id, {'99999'});
        assert(d.satellites.period_s, 86400 / 15, 10);""",
}


@pytest.mark.parametrize("fact", CHECKS)
def test_in_octave(server, tmp_path, fact):
    elements = tmp_path / "it's made up.csv"
    elements.write_text(
        "NORAD_CAT_ID,EPOCH,MEAN_MOTION,ECCENTRICITY,INCLINATION,RA_OF_ASC_NODE,ARG_OF_PERICENTER,MEAN_ANOMALY,BSTAR\n"
        "99999,2026-01-01T00:00:00,15,0.001,53,0,0,0,0\n")

    assert octave(f"{ORIGIN}{CHECKS[fact]}\ndisp('held')", URL=server.http_url, ELEMENTS=elements) == "held\n"


def test_the_tour_runs(server):
    lines = octave("tour(getenv('URL'))", URL=server.http_url).splitlines()

    assert (lines[0], lines[-1]) == ("190 satellites in 10 planes give 30.5 degrees at worst.", "luxembourg: drop, nothing-meets-demand")


def test_the_readme_runs(server):
    code = (ROOT / "clients/matlab/README.md").read_text().split("```matlab\n")[1].split("```")[0]
    code = "\n".join(line for line in code.splitlines() if not line.startswith(("addpath", "c = ", "plot")))

    assert octave(f"{code}\ndisp(result.sequence)", URL=server.http_url) == "2\n"
