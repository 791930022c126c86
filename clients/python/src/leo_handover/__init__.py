"""The Python client of HandoverGrpc. Start with `Client`; the generated messages and stubs are in `leo_handover.v1`."""

from leo_handover._choices import Preview, Score
from leo_handover._client import Client
from leo_handover._comparison import Comparison
from leo_handover._errors import HandoverError, HandoverWarning, UnavailableError
from leo_handover._live_run import LiveRun
from leo_handover._replies import Reply, Simulation, StepResult
from leo_handover._report import Report
from leo_handover._tool_columns import with_tool_columns
from leo_handover._watching import RunUpdate
from leo_handover.v1.keywords import ScenarioKeywords

__all__ = [
    "Client", "Comparison", "HandoverError", "HandoverWarning", "LiveRun", "Preview", "Reply", "Report", "RunUpdate",
    "ScenarioKeywords", "Score", "Simulation", "StepResult", "UnavailableError", "with_tool_columns",
]
