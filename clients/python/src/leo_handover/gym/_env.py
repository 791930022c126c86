"""The environment itself."""

from typing import Any

import gymnasium
import numpy as np
from numpy.typing import NDArray

from leo_handover._client import Client
from leo_handover._live_run import LiveRun
from leo_handover._replies import Reply
from leo_handover.gym._episodes import Episodes
from leo_handover.gym._observation import Candidates, Observation, Observer
from leo_handover.gym._outcome import Outcome, Reward, default_reward
from leo_handover.v1 import handover_service_pb2 as pb
from leo_handover.v1.scenario_pb2 import Scenario
from leo_handover.v1.summary_pb2 import Summary

_MAX_CANDIDATE_COUNT = 1000


class HandoverEnv(gymnasium.Env[Observation, NDArray[np.int64]]):
    """Each episode is a live run in which the agent makes every choice.

    An observation is a dict of arrays with a row for each terminal and a column for each candidate: `elevation_deg`, `snr_db`,
    `time_left_s`, `load`, `room`, `is_present` and `exists`; and `dwell_s`, for each terminal. With shared bandwidth there is
    `room_mhz` too. The present satellite comes first if its link is still allowed, and the others follow by falling time left.

    An action is one candidate's index for each terminal. A candidate that does not exist, or −1, leaves the terminal unserved.
    Where too many choose one satellite, the higher class has it, then a terminal that is on it already, then the lower row.
    The others are unserved in that step.

    Attributes:
        client: As it was given.
        reward: Takes a step's `Outcome`, and gives its reward.
    """

    def __init__(
        self, client: Client, terminals: Any = None, candidate_count: int = 8, *, reward: Reward = default_reward,
        start_spread_s: float = 86_400, **scenario: Any,
    ) -> None:
        """
        Args:
            terminals: A number of terminals, which each reset places at random (default: 30); a table or its path, as for any
                call; or a function that takes a NumPy Generator and gives each episode's table, always of one length.
            candidate_count: The columns of an observation.
            reward: Default: −1 for each handover, re-attachment and unserved terminal.
            start_spread_s: Each episode starts up to this long after the scenario's start.
            scenario: Any other field of a live run's scenario. Here step_s defaults to 10, duration_s to 1800, and
                min_time_left_s to the step, so that every candidate lasts until the next.
        """
        if not isinstance(candidate_count, (int, np.integer)) or not 1 <= candidate_count <= _MAX_CANDIDATE_COUNT:
            raise ValueError(f"candidate_count is {candidate_count!r}; it must be a whole number from 1 to {_MAX_CANDIDATE_COUNT}")
        self.client = client
        self.reward = reward
        self._candidate_count = candidate_count
        self._episodes = episodes = Episodes(client, terminals, start_spread_s, scenario)
        self._episode: _Episode | None = None
        self.action_space = gymnasium.spaces.MultiDiscrete(np.full(episodes.terminal_count, candidate_count))
        self._observer = Observer(episodes.common, episodes.terminal_count, candidate_count)
        self.observation_space = self._observer.space

    @property
    def scenario(self) -> Scenario:
        """This episode's, for `Client.simulate` or any other call."""
        return self._present.scenario

    @property
    def terminal_ids(self) -> list[str]:
        """By row."""
        return list(self._present.candidates.terminal_ids)

    @property
    def satellite_ids(self) -> NDArray[np.str_]:
        """Of the last observation's candidates, and "" where there is none. It tells which terminals compete."""
        candidates = self._present.candidates
        return np.array([candidates.ids_at(places) for places in candidates.places])

    def reset(self, *, seed: int | None = None, options: dict[str, Any] | None = None) -> tuple[Observation, dict[str, Any]]:
        """Starts an episode. A seed fixes its start and its terminals, and those of the episodes after it."""
        super().reset(seed=seed)
        self.close()
        self._episode = _Episode(self.client, self._episodes.draw(self.np_random), self._candidate_count)
        if (count := len(self._episode.candidates.terminal_ids)) != self._episodes.terminal_count:
            self.close()
            raise ValueError(f"This episode has {count} terminals, and the environment {self._episodes.terminal_count}")
        return self._observer.observe(self._episode.candidates), {}

    def step(self, action: Any) -> tuple[Observation, float, bool, bool, dict[str, Any]]:
        """An episode never terminates: it is truncated after the steps that a simulation of its scenario has."""
        episode = self._present
        if episode.step_count == self._episodes.step_count:
            raise gymnasium.error.ResetNeeded("The episode is over; call reset()")
        outcome, result = episode.take(self._indexes_of(action))
        info = {
            "handover_count": result.handover_count,
            "outage_count": result.outage_count,
            "skipped_choice_count": len(result.skipped_choices),
        }
        is_over = episode.step_count == self._episodes.step_count
        return self._observer.observe(episode.candidates), float(self.reward(outcome)), False, is_over, info

    def action_masks(self) -> NDArray[np.bool_]:
        """Which candidates exist: a row for each terminal. One that exists may be full; the observation's `room` tells."""
        return self._present.candidates.exists.copy()

    def policy_action(self) -> NDArray[np.int64]:
        """What the scenario's own policy would do now, to learn from. It is −1 for a terminal that it would leave unserved."""
        candidates = self._present.candidates
        is_pick = candidates.exists & (self.satellite_ids == np.array(candidates.columns.decided_satellite_ids[:])[:, None])
        return np.where(is_pick.any(axis=1), is_pick.argmax(axis=1), -1)

    def summary(self) -> Reply[Summary]:
        """This episode's figures so far."""
        return self._present.run.summary()

    def close(self) -> None:
        """Deletes the episode's run. The client stays open."""
        if self._episode is not None:
            self._episode.run.close()
            self._episode = None

    @property
    def _present(self) -> "_Episode":
        if self._episode is None:
            raise gymnasium.error.ResetNeeded("There is no episode; call reset()")
        return self._episode

    def _indexes_of(self, action: Any) -> NDArray[np.int64]:
        array, count = np.asarray(action), self._episodes.terminal_count
        if array.shape != (count,) or array.dtype.kind not in "iu":
            raise ValueError(f"An action is {count} whole numbers; this one has the shape {array.shape} and the type {array.dtype}")
        if array.min() < -1 or array.max() >= self._candidate_count:
            raise ValueError(f"An action's indexes go from -1 to {self._candidate_count - 1}; this one has {array}")
        return array.astype(np.int64)


class _Episode:
    """A live run, and the candidates of its next step."""

    def __init__(self, client: Client, scenario: Scenario, candidate_count: int) -> None:
        self.scenario = scenario
        self.run: LiveRun = client.start_run(scenario)
        self.step_count = 0
        self._candidate_count = candidate_count
        self._outcome: Outcome | None = None
        [reply] = self.run._ask([self._preview_of(0)])
        self.candidates = Candidates(reply.preview.columns, candidate_count)

    def take(self, indexes: NDArray[np.int64]) -> tuple[Outcome, Any]:
        request = pb.StreamHandoversRequest()
        step = request.step
        step.elapsed_s = self.step_count * self.scenario.step_s
        step.include_unchanged = step.drop_on_bad_choice = True
        places = np.where(indexes < 0, -1, self.candidates.places[np.arange(len(indexes)), indexes])
        for terminal_id, satellite_id in zip(self.candidates.terminal_ids, self.candidates.ids_at(places)):
            step.choices.add(terminal_id=terminal_id, satellite_id=satellite_id)

        taken, previewed = self.run._ask([request, self._preview_of(self.step_count + 1)])
        self.step_count += 1
        self.candidates = Candidates(previewed.preview.columns, self._candidate_count)
        self._outcome = Outcome(taken.result, self._outcome)
        return self._outcome, taken.result

    def _preview_of(self, step: int) -> pb.StreamHandoversRequest:
        request = pb.StreamHandoversRequest()
        request.preview.step.elapsed_s = step * self.scenario.step_s
        request.preview.candidate_count = self._candidate_count
        request.preview.as_columns = True
        return request
