"""Choices, previews and scores in Python and Octave, and the commands of docs/own-policy.md."""

import re

import leo_handover
import pandas as pd
import pytest
from support import ODD_IDS, ROOT, octave

# At the start, p0s0 is straight above them, and p0s9 on the far side of the Earth.
PAIR = pd.DataFrame({"id": ["a", "b"], "latitude_deg": 0.0, "longitude_deg": 0.0})
CROWD = pd.DataFrame({"id": ODD_IDS, "latitude_deg": range(6), "longitude_deg": 0.0})
FIGURES = ("handover_count", "reattach_count", "served_count", "outage_count", "mean_snr", "mean_connection_s")


def figures(summary):
    return [getattr(summary, name) for name in FIGURES]


@pytest.mark.parametrize("choices", [
    {"a": None, "b": "p0s0"},
    pd.Series({"a": float("nan"), "b": "p0s0"}),
    [{"terminal_id": "a"}, {"terminal_id": "b", "satellite_id": "p0s0"}],
    pd.DataFrame({"terminal": ["a", "b"], "satellite": ["", "p0s0"], "score": [1, 2]}),
    pd.DataFrame({"terminal_id": ["a", "b"], "satellite_id": [None, "p0s0"]}).set_index("terminal_id"),
], ids=["dict", "series", "rows", "frame", "indexed frame"])
def test_choices_come_in_many_forms(client, choices):
    with client.start_run(terminals=PAIR) as run:
        assert list(run.step(elapsed_s=0, choices=choices).decisions.satellite_id) == ["", "p0s0"]


def test_a_catalogue_number_may_be_a_number_even_in_a_column_with_gaps(client):
    with client.start_run(terminals=PAIR) as run, pytest.raises(leo_handover.HandoverError, match='satellite_id is "44713", which'):
        run.step(elapsed_s=0, choices=pd.DataFrame({"terminal": ["a", "b"], "satellite": [None, 44713]}))


def test_a_table_without_satellites_is_not_taken_to_leave_everyone_unserved(client):
    with client.start_run(terminals=PAIR) as run, pytest.raises(ValueError, match="no column 'satellite_id'"):
        run.step(elapsed_s=0, choices=PAIR.rename(columns={"id": "terminal_id"}))


def test_a_preview_is_tables_and_a_bad_choice_leaves_the_run_usable(client):
    with client.start_run(terminals=PAIR) as run:
        with pytest.raises(leo_handover.HandoverError, match='gives "a" the satellite "p0s9".*below-mask'):
            run.step(elapsed_s=0, choices={"a": "p0s9"})
        result = run.step(elapsed_s=0, choices={"a": "p0s0", "b": "p0s0"}, drop_on_bad_choice=True)
        preview = run.preview(elapsed_s=7, candidate_count=2)

        assert result.skipped_choices.values.tolist() == [["b", "p0s0", "satellite-full"]]
        assert preview.terminals[["terminal_id", "satellite_id", "dwell_s"]].values.tolist() == [["a", "p0s0", 7], ["b", "", 0]]
        assert list(preview.candidates.terminal_id) == ["a", "a", "b", "b"]
        assert preview.candidates.loc[0, ["satellite_id", "load", "room"]].tolist() == ["p0s0", 1, 0]
        assert preview.result.decisions.equals(run.step(elapsed_s=7).decisions)


@pytest.mark.parametrize("decisions", ["all", "changes"])
def test_a_simulations_decisions_are_a_schedule(client, decisions):
    scenario = {"terminals": CROWD, "step_s": 30, "min_time_left_s": 30, "duration_s": 1800}
    simulated = client.simulate(scenario, decisions=decisions)

    score = client.score(scenario, schedule=simulated.decisions, decisions=decisions)

    assert (score.violation_count, figures(score)) == (0, figures(simulated))
    assert score.decisions.satellite_id.equals(simulated.decisions.satellite_id)
    assert list(score.baselines.index) == ["demand-aware", "planned"]
    assert figures(score.baselines.loc["demand-aware"]) == figures(simulated)


@pytest.mark.parametrize("schedule", [
    [{"elapsed_s": 0, "terminal": "a", "satellite": "p0s0"}, {"elapsed_s": 0, "terminal": "b", "satellite": "p0s9"}],
    {"elapsed_s": 0, "terminal": ["a", "b"], "satellite": ["p0s0", "p0s9"]},
], ids=["rows", "columns"])
def test_a_schedule_may_be_dicts_and_its_violations_are_a_table(client, schedule):
    with pytest.warns(leo_handover.HandoverWarning, match="the lower bound does not apply"):
        score = client.score(terminals=PAIR, duration_s=4, schedule=schedule)

    assert score.violations[["terminal_id", "reason", "step_count", "line"]].values.tolist() == [["b", "below-mask", 5, 2]]


def test_the_docs_policy_prints_what_the_docs_say(client, capsys, monkeypatch):
    code, printed = re.search(r"```python\n(.*?)```\s+```text\n(.*?)```", (ROOT / "docs/own-policy.md").read_text(), re.DOTALL).groups()
    monkeypatch.setattr(leo_handover.Client, "local", lambda: client)

    exec(code, {})

    assert capsys.readouterr().out.split() == printed.split()


def test_octave_previews_chooses_and_scores(server):
    octave("""
        pair = struct('id', {{'a'; 'b'}}, 'latitude_deg', 0, 'longitude_deg', 0);
        live = c.start_run('terminals', pair);
        fail("live.step('elapsed_s', 0, 'choices', struct('terminal_id', 'a', 'satellite_id', 'p0s9'))", 'below-mask');
        both = struct('terminal_id', {{'b'; 'a'}}, 'satellite_id', 'p0s0');
        result = live.step('elapsed_s', 0, 'choices', both, 'drop_on_bad_choice', true);
        assert([result.skipped_choices.terminal_id, result.skipped_choices.reason], {'a', 'satellite-full'});

        p = live.preview('elapsed_s', 7, 'candidate_count', 2);
        assert({p.terminals.satellite_id, p.terminals.dwell_s}, {{''; 'p0s0'}, [0; 7]});
        assert({p.candidates.terminal_id, p.candidates.satellite_id{3}, p.candidates.load(3)}, {{'a'; 'a'; 'b'; 'b'}, 'p0s0', 1});
        assert(size(p.candidates.link.snr_db), [4, 1]);
        assert(size(live.preview('elapsed_s', 7, 'candidate_count', 0).candidates.link.snr_db), [0, 1]);
        assert(p.result.decisions.satellite_id, live.step('elapsed_s', 7).decisions.satellite_id);
        assert(live.step('elapsed_s', 8, 'choices', struct('terminal_id', 'b', 'satellite_id', '')).decisions.event, {'drop'});
        fail("live.step('elapsed_s', 9, 'choices', struct('terminal_id', 'b', 'satellite_id', 44713))", 'satellite_id is "44713"');
        live.close();

        scenario = struct('terminals', pair, 'step_s', 60, 'min_time_left_s', 60, 'duration_s', 1800);
        [simulated, decisions] = c.simulate(scenario);
        [score, carried_out] = c.score(scenario, 'schedule', decisions);
        assert([score.violation_count, score.handover_count], [0, simulated.handover_count]);
        assert(carried_out.satellite_id, decisions.satellite_id);
        assert(score.baselines.policy, {'demand-aware'; 'planned'});
        assert(score.baselines.handover_count(1), simulated.handover_count);

        warning('off', 'handover:notice');
        score = c.score(scenario, 'schedule', struct('elapsed_s', 0, 'terminal', 'a', 'satellite', 'p0s9'), 'duration_s', 60);
        assert({score.violations.reason, score.violations.step_count, score.violation_count}, {{'below-mask'}, 2, 2});
        """, URL=server.http_url)
