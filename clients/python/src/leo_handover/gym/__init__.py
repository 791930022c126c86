"""A Gymnasium environment on a live run. It needs the package's extra of the same name, which is Gymnasium."""

from leo_handover.gym._env import HandoverEnv
from leo_handover.gym._evaluation import evaluate
from leo_handover.gym._observation import Observation
from leo_handover.gym._outcome import Outcome, default_reward

__all__ = ["HandoverEnv", "Observation", "Outcome", "default_reward", "evaluate"]
