import os
import re
import sys

import leo_handover
import numpy as np
import pandas as pd
import pytest
from support import ROOT, run

gymnasium = pytest.importorskip("gymnasium", reason="Gymnasium is not installed; the test command installs it with micromamba")

from gymnasium.utils.env_checker import check_env, data_equivalence  # noqa: E402
from leo_handover.gym import HandoverEnv, evaluate  # noqa: E402

SHORT = {"step_s": 60, "duration_s": 900}


def crowd(random):
    return pd.DataFrame({"latitude_deg": random.uniform(0, 20, 15), "longitude_deg": random.uniform(0, 20, 15)})


def at_origin(count):
    return pd.DataFrame({"latitude_deg": np.zeros(count), "longitude_deg": 0.0})


@pytest.mark.parametrize("terminals", [30, crowd, ROOT / "examples/four-sites.csv"], ids=["count", "function", "file"])
def test_gymnasiums_own_checker_passes(client, terminals):
    with HandoverEnv(client, terminals=terminals) as env:
        check_env(env, skip_render_check=True)


def test_a_seed_fixes_the_start_and_the_terminals(client):
    with HandoverEnv(client, terminals=5) as env:
        observations, scenarios = zip(*((env.reset(seed=seed)[0], env.scenario) for seed in (1, 2, 1, None)))

    assert data_equivalence(observations[0], observations[2], exact=True)
    assert len({one.start_time.seconds for one in scenarios}) == len({one.random_terminals.seed for one in scenarios}) == 3


def test_an_observation_is_the_longest_allowed_links_and_the_present_one_comes_first(client):
    with HandoverEnv(client, terminals=at_origin(2), candidate_count=30, step_s=5, start_spread_s=0) as env:
        observation, _ = env.reset(seed=0)
        links = client.links(terminals=at_origin(1), min_time_left_s=5, allowed_only=True)
        links = links.sort_values("time_left_s", ascending=False)
        count = len(links)

        assert env.action_masks().tolist() == [[True] * count + [False] * (30 - count)] * 2
        assert list(env.satellite_ids[1]) == [*links.satellite_id, *[""] * (30 - count)]
        for name in ("elevation_deg", "snr_db", "time_left_s"):
            assert observation[name][1] == pytest.approx([*links[name], *[0] * (30 - count)], rel=1e-6)

        observation, reward, *_ = env.step([2, 29])

        assert (env.satellite_ids[0, 0], reward) == (links.satellite_id.iloc[2], -1)
        assert np.argwhere(observation["is_present"]).tolist() == [[0, 0]]
        assert observation["dwell_s"].tolist() == [5, 0]
        assert (observation["load"][1, :4].tolist(), observation["room"][1, :4].tolist()) == ([0, 0, 1, 0], [1, 1, 0, 1])


def test_of_terminals_that_choose_one_place_the_lower_row_has_it(client):
    outcomes = []
    with HandoverEnv(client, terminals=at_origin(3), reward=lambda outcome: outcomes.append(outcome) or 0) as env:
        env.reset(seed=0)
        *_, info = env.step([1, 0, 0])

    assert (outcomes[0].served.tolist(), np.isnan(outcomes[0].snr_db).tolist()) == ([True, True, False], [False, False, True])
    assert info == {"handover_count": 0, "outage_count": 1, "skipped_choice_count": 1}


def test_an_agent_that_copies_demand_aware_has_its_figures_and_its_reward(client):
    with HandoverEnv(client, crowd, **SHORT) as env:
        table = evaluate(env, lambda _: env.policy_action(), seeds=[1, 2], policies=["demand-aware", "planned"])
        env.reward = lambda outcome: np.nansum(10 ** (outcome.snr_db / 10))
        by_snr = evaluate(env, seeds=[1], policies="signal-strength").iloc[0]

    agent, ours, planned = (rows.drop(columns="policy").reset_index(drop=True) for _, rows in table.groupby("policy"))
    assert agent.equals(ours) and agent.reattach_count.all()
    assert (-table.reward == table.handover_count + table.reattach_count + table.outage_count).all()
    assert (planned.handover_lower_bound <= planned.handover_count + planned.reattach_count).all()
    assert by_snr.reward == pytest.approx(by_snr.mean_snr * (15 * 16 - by_snr.outage_count))


def test_random_actions_stay_in_the_spaces_for_a_simulations_steps(client):
    with HandoverEnv(client, crowd, candidate_count=4, terminals_per_satellite=2, **SHORT) as env:
        env.reset(seed=3)
        env.action_space.seed(3)
        steps = [env.step(env.action_space.sample()) for _ in range(16)]

        assert all(observation in env.observation_space and observation["load"].max() <= 2 for observation, *_ in steps)
        assert [truncated for *_, truncated, _ in steps] == [False] * 15 + [True]
        with pytest.raises(gymnasium.error.ResetNeeded):
            env.step(env.action_space.sample())


@pytest.mark.parametrize("policy, is_limited", [("demand-aware", True), ("fair-share", False)])
def test_an_agent_sees_the_bandwidth_that_is_left(client, policy, is_limited):
    with HandoverEnv(client, at_origin(2), satellite_bandwidth_mhz=500, demand_mbps=100, policy=policy) as env:
        env.reset(seed=0)
        observation, *_ = env.step([0, 0])

    need_mhz = 100 / np.log2(1 + 10 ** (observation["snr_db"][0, 0] / 10))
    assert observation["room_mhz"][0, :2] == pytest.approx([500 - 2 * need_mhz * is_limited, 500], rel=1e-5)
    assert observation in env.observation_space


def test_a_terminal_that_sees_nothing_has_no_candidate_and_is_unserved(client):
    with HandoverEnv(client, at_origin(2), demand_mbps=1e5) as env:
        observation, _ = env.reset(seed=0)

        assert not any(array.any() for array in observation.values())
        assert (env.policy_action().tolist(), env.step([0, 3])[1]) == ([-1, -1], -2)


@pytest.mark.parametrize("action", [[0], [0, 8], [0, -2], [0.0, 1.5], [[0, 0]]])
def test_a_bad_action_is_refused(client, action):
    with HandoverEnv(client, 2) as env:
        env.reset()
        with pytest.raises(ValueError, match="An action"):
            env.step(action)


def test_the_docs_example_runs(client, capsys, monkeypatch):
    [code] = re.findall(r"```python\n([^`]*HandoverEnv[^`]*)```", (ROOT / "docs/own-policy.md").read_text())
    monkeypatch.setattr(leo_handover.Client, "local", lambda: client)

    exec(code, {})

    assert re.findall("agent|planned", capsys.readouterr().out) == ["agent", "planned"] * 2


def test_the_example_learns_and_prints_our_policies_beside_its_own(server):
    output = run(
        sys.executable, ROOT / "clients/python/examples/train_policy.py", "--server", server.grpc_url, "--generations", "2",
        PYTHONPATH=os.pathsep.join(sys.path))

    first, second = (float(line.split()[4].rstrip(",")) for line in output.splitlines()[:2])
    rewards = {line.split()[0]: float(line.split()[1]) for line in output.splitlines()[-4:]}
    assert second > first
    assert rewards["planned"] >= max(rewards["demand-aware"], rewards["look-ahead"], rewards["agent"])
