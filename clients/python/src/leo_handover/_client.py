"""Every call of the API."""

import os
import weakref
from collections.abc import Callable, Generator, Iterable, Mapping
from typing import TYPE_CHECKING, Any, Literal

import pandas as pd
from tqdm.auto import tqdm

from leo_handover._choices import Score, schedule_table
from leo_handover._comparison import Comparison, comparison_of, summary_table
from leo_handover._keywords import with_scenario_keywords
from leo_handover._live_run import LiveRun
from leo_handover._local_server import LocalServer
from leo_handover._replies import Reply, Simulation, decision_table, warn_of
from leo_handover._report import Report, report_of
from leo_handover._requests import build, scenario_of
from leo_handover._servers import Servers
from leo_handover._sweep import Sweep
from leo_handover._tables import Table
from leo_handover._variants import variants_of
from leo_handover._watching import RunUpdate, list_runs, read_assignment, watch
from leo_handover.v1 import constellation_service_pb2 as constellations
from leo_handover.v1 import handover_service_pb2 as handovers
from leo_handover.v1 import visibility_service_pb2 as visibility
from leo_handover.v1 import watch_pb2
from leo_handover.v1.constellation_service_pb2_grpc import ConstellationServiceStub
from leo_handover.v1.handover_service_pb2_grpc import HandoverServiceStub
from leo_handover.v1.keywords import ScenarioKeywords
from leo_handover.v1.notice_pb2 import Notice
from leo_handover.v1.scenario_pb2 import Scenario
from leo_handover.v1.visibility_service_pb2_grpc import VisibilityServiceStub

if TYPE_CHECKING:
    from typing_extensions import Unpack

ScenarioLike = Scenario | Mapping[str, Any] | None


@with_scenario_keywords
class Client:
    """One server, or the nodes of one cluster.

    Most calls work on a scenario: a dict or a Scenario message, keyword arguments that replace its fields, or those alone, such as
    `simulate(terminals=frame, policy="planned", step_s=10)`. Whatever is left out takes the paper's value.
    A call that fails raises HandoverError, and its notices come as a HandoverWarning.
    """

    def __init__(
        self, address: str | Iterable[str] = "127.0.0.1:50051", *, token: str | None = None,
        ca_file: str | os.PathLike[str] | None = None, reconnect_timeout_s: float = 60, progress: bool | None = None,
        timeout_s: float | None = None,
    ) -> None:
        """
        Args:
            address: HOST:PORT, http://HOST:PORT or https://HOST:PORT; or several, in a list or with commas between.
            token: The bearer token. Default: the HANDOVER_TOKEN variable.
            ca_file: A PEM file of the authorities to trust. Default: the HANDOVER_CA_FILE variable. With one, HOST:PORT means TLS.
            reconnect_timeout_s: For how long a live run tries to get a lost server back.
            progress: Whether long work shows a progress bar. Default: on a terminal and in a notebook.
            timeout_s: After this long a call or a step is cancelled, and fails with the code DEADLINE_EXCEEDED. Each call also takes
                a timeout_s of its own. Default: no limit.
        """
        self._servers = Servers([address] if isinstance(address, str) else address, token, ca_file, reconnect_timeout_s, timeout_s)
        self._progress = progress
        self._stop_server: Any = None

    @classmethod
    def local(cls, tool: str | os.PathLike[str] | None = None, *, progress: bool | None = None, timeout_s: float | None = None) -> "Client":
        """Starts a server on loopback, for as long as this client is open.

        It is the one that a platform wheel has, or else the installed `handover` tool, unless `tool` names another.
        """
        server = LocalServer(tool)
        client = cls(server.address, token="", ca_file="", reconnect_timeout_s=0, progress=progress, timeout_s=timeout_s)
        # Live runs hold the servers too, so one that outlasts its client keeps working.
        client._stop_server = weakref.finalize(client._servers, server.stop)
        return client

    def design(
        self, *, altitude_km: float | None = None, elevation_deg: float | None = None, method: Literal["paper", "coverage"] = "paper",
        inclination_deg: float | None = None, min_latitude_deg: float | None = None, max_latitude_deg: float | None = None,
        timeout_s: float | None = None,
    ) -> Reply[constellations.DesignConstellationResponse]:
        """Sizes a constellation. The result can be passed to any other call as its `constellation`."""
        request = build(
            constellations.DesignConstellationRequest(), altitude_km=altitude_km, elevation_deg=elevation_deg, method=method,
            inclination_deg=inclination_deg, min_latitude_deg=min_latitude_deg, max_latitude_deg=max_latitude_deg)
        reply = self._servers.unary(lambda channel: ConstellationServiceStub(channel).DesignConstellation, request, timeout_s=timeout_s)
        return Reply(reply)

    def describe(
        self, scenario: ScenarioLike = None, *, timeout_s: float | None = None, **fields: "Unpack[ScenarioKeywords]",
    ) -> Reply[constellations.DescribeConstellationResponse]:
        """What a constellation holds (`satellites`), and what was skipped and why (`notices`)."""
        request = constellations.DescribeConstellationRequest(scenario=scenario_of(scenario, fields))
        reply = self._servers.unary(lambda channel: ConstellationServiceStub(channel).DescribeConstellation, request, timeout_s=timeout_s)
        return Reply(reply)

    def positions(
        self, scenario: ScenarioLike = None, *, satellite_ids: Any = None, timeout_s: float | None = None,
        **fields: "Unpack[ScenarioKeywords]",
    ) -> pd.DataFrame:
        """A row for each satellite at each step: its place, and its Earth-fixed position and velocity."""
        request = build(constellations.ListPositionsRequest(scenario=scenario_of(scenario, fields)), satellite_ids=satellite_ids)
        table, notices = Table(constellations.Position.DESCRIPTOR, timed=True), list[Notice]()

        def take(reply: constellations.ListPositionsResponse) -> None:
            table.add(reply.positions, reply.time)
            notices.extend(reply.notices)

        self._servers.stream(lambda channel: ConstellationServiceStub(channel).ListPositions, request, take, timeout_s=timeout_s)
        return _frame(table, notices)

    def passes(
        self, scenario: ScenarioLike = None, *, timeout_s: float | None = None, **fields: "Unpack[ScenarioKeywords]",
    ) -> pd.DataFrame:
        """A row for each pass of a satellite over a terminal, in order of rise time."""
        request = visibility.ListPassesRequest(scenario=scenario_of(scenario, fields))
        table, notices = Table(visibility.Pass.DESCRIPTOR), list[Notice]()

        def take(reply: visibility.ListPassesResponse) -> None:
            table.add(reply.passes)
            notices.extend(reply.notices)
            bar.update(reply.fraction_done - bar.n)

        with self._bar("passes") as bar:
            self._servers.stream(lambda channel: VisibilityServiceStub(channel).ListPasses, request, take, timeout_s=timeout_s)
        return _frame(table, notices)

    def links(
        self, scenario: ScenarioLike = None, *, time: Any = None, allowed_only: bool = False, timeout_s: float | None = None,
        **fields: "Unpack[ScenarioKeywords]",
    ) -> pd.DataFrame:
        """A row for each link at one instant, by default the start: its quality, and whether it is `allowed` or else its `refusal`."""
        request = build(visibility.ListLinksRequest(scenario=scenario_of(scenario, fields)), time=time, allowed_only=allowed_only)
        table, notices = Table(visibility.TerminalLink.DESCRIPTOR, timed=True), list[Notice]()

        def take(reply: visibility.ListLinksResponse) -> None:
            table.add(reply.links, reply.time)
            notices.extend(reply.notices)

        self._servers.stream(lambda channel: VisibilityServiceStub(channel).ListLinks, request, take, timeout_s=timeout_s)
        return _frame(table, notices)

    def simulate(
        self, scenario: ScenarioLike = None, *, decisions: Literal["changes", "all"] | None = None, connection_terminal_count: int = 0,
        include_report: bool = False, timeout_s: float | None = None, **fields: "Unpack[ScenarioKeywords]",
    ) -> Simulation:
        """Runs a whole scenario. The result is its summary, with its `terminals`, its `satellites` and the `decisions` asked for.

        With `include_report` it has a `report`, which a notebook shows and `report.save(path)` writes.
        """
        request = build(
            handovers.SimulateRequest(scenario=scenario_of(scenario, fields), in_parts=True), decisions=decisions,
            include_terminals=True, include_satellites=True, connection_terminal_count=connection_terminal_count,
            include_report=include_report)
        last, table, report = self._follow("simulate", lambda channel: HandoverServiceStub(channel).Simulate, request, timeout_s)
        return Simulation(last.summary, table if decisions else None, report)

    def score(
        self, scenario: ScenarioLike = None, *, schedule: Any, decisions: Literal["changes", "all"] | None = None,
        include_report: bool = False, timeout_s: float | None = None, **fields: "Unpack[ScenarioKeywords]",
    ) -> Score:
        """Follows a schedule that was made elsewhere. The result is its summary, with its `violations` and our `baselines`.

        `schedule` is a path, a DataFrame or dicts with `time` or `elapsed_s`, `terminal` and `satellite`: a row for every step, or only for
        changes. It gives the defaults of `start_time`, `duration_s` and `step_s`. A `policy` is one more baseline.
        """
        request = build(
            handovers.ScoreScheduleRequest(scenario=scenario_of(scenario, fields), in_parts=True), schedule=schedule_table(schedule),
            decisions=decisions, include_terminals=True, include_satellites=True, include_report=include_report)
        last, table, report = self._follow("score", lambda channel: HandoverServiceStub(channel).ScoreSchedule, request, timeout_s)
        return Score(last, table if decisions else None, report)

    def sweep(
        self, scenario: ScenarioLike = None, *, variants: Any = None, vary: Mapping[str, Any] | None = None,
        timeout_s: float | None = None, **fields: "Unpack[ScenarioKeywords]",
    ) -> pd.DataFrame:
        """Simulates variants in parallel, and gives a row of summary figures for each, in their order.

        `variants` are dicts, or the rows of a DataFrame, of any of a scenario's keywords; a gap keeps the scenario's value.
        `vary` makes every combination of some lists: `vary={"min_elevation_deg": [5, 25], "seed": range(10)}`.
        If the node that runs the sweep is lost, the next takes the rest.
        """
        sweep = self._sweep(handovers.SweepRequest(scenario=scenario_of(scenario, fields)), variants, vary, timeout_s)
        table = summary_table(sweep.results)
        table.attrs["notices"] = warn_of(sweep.notices)
        return table

    def compare(
        self, scenario: ScenarioLike = None, *, variants: Any = None, vary: Mapping[str, Any] | None = None,
        include_report: bool = False, timeout_s: float | None = None, **fields: "Unpack[ScenarioKeywords]",
    ) -> Comparison:
        """Runs a `sweep`, and gives its `runs`, their `means` over the seeds, and the paired `differences` between policies."""
        request = build(
            handovers.SweepRequest(scenario=scenario_of(scenario, fields), include_comparison=True), include_report=include_report)
        sweep = self._sweep(request, variants, vary, timeout_s)
        report = report_of(sweep.report_pieces, request.include_report)
        return comparison_of(sweep.results, sweep.comparison, warn_of(sweep.notices), report)

    def start_run(
        self, scenario: ScenarioLike = None, *, timeout_s: float | None = None, **fields: "Unpack[ScenarioKeywords]",
    ) -> LiveRun:
        """Creates a run and streams to it. Closing the live run deletes it."""
        return LiveRun(self._servers, scenario_of(scenario, fields), timeout_s)

    def create_run(
        self, scenario: ScenarioLike = None, *, run_id: str | None = None, timeout_s: float | None = None,
        **fields: "Unpack[ScenarioKeywords]",
    ) -> Reply[handovers.Run]:
        """Creates a run that stays until it is deleted or expires, for `attach_run`."""
        request = build(handovers.CreateRunRequest(scenario=scenario_of(scenario, fields)), run_id=run_id)
        run = self._servers.unary(lambda channel: HandoverServiceStub(channel).CreateRun, request, timeout_s=timeout_s).run
        warn_of(run.notices)
        return Reply(run)

    def attach_run(self, run_id: str, *, timeout_s: float | None = None) -> LiveRun:
        """Streams to a run that exists, from its next step on. Closing the live run leaves it on the server."""
        return LiveRun(self._servers, str(run_id), timeout_s)

    def runs(self, *, timeout_s: float | None = None) -> pd.DataFrame:
        """A row for each live run that this client's token has made, in order of id."""
        return list_runs(self._servers, timeout_s)

    def assignment(
        self, run_id: str, *, max_terminal_count: int | None = None, include_idle_satellites: bool = False, timeout_s: float | None = None,
    ) -> Reply[watch_pb2.Assignment]:
        """Who is served by what in a live run, and where they all are: its `terminals`, `satellites` and `gateways`."""
        request = build(
            handovers.ReadRunRequest(), run_id=run_id, max_terminal_count=max_terminal_count,
            include_idle_satellites=include_idle_satellites)
        return read_assignment(self._servers, request, timeout_s)

    def watch(
        self, run_id: str, *, interval_s: float | None = None, after_sequence: int | None = None, duration_s: float | None = None,
        incarnation: str | None = None, max_terminal_count: int | None = None, include_idle_satellites: bool = False,
    ) -> Generator[RunUpdate, None, None]:
        """Follows a live run without writing to it, from the first turn of the loop until the run ends or `duration_s` is over.

        The first update has the `assignment`, and each later one a step's `result`. A watcher that falls behind gets a warning, and the
        assignment in place of the steps that it missed. With `interval_s` there are only assignments, at most that often.
        If its node is lost, the watch carries on at the next.
        """
        request = build(
            watch_pb2.WatchRunRequest(), run_id=run_id, interval_s=interval_s, after_sequence=after_sequence, duration_s=duration_s,
            incarnation=incarnation, max_terminal_count=max_terminal_count, include_idle_satellites=include_idle_satellites)
        return watch(self._servers, request)

    def delete_run(self, run_id: str, *, timeout_s: float | None = None) -> None:
        request = build(handovers.DeleteRunRequest(), run_id=run_id)
        self._servers.unary(lambda channel: HandoverServiceStub(channel).DeleteRun, request, timeout_s=timeout_s)

    def close(self) -> None:
        """Stops the server, if this client started one. Any other client holds nothing between calls."""
        if self._stop_server is not None:
            self._stop_server()

    def __enter__(self) -> "Client":
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def _follow(
        self, title: str, method: Callable[[Any], Any], request: Any, timeout_s: float | None,
    ) -> tuple[Any, pd.DataFrame, Report | None]:
        """The last reply of a simulation or a scoring, which has its summary, and the decisions and report that came before it."""
        table = decision_table()
        summaries: list[Any] = []
        report_pieces: list[str] = []

        def take(reply: handovers.SimulateResponse | handovers.ScoreScheduleResponse) -> None:
            if reply.HasField("progress"):
                bar.update(reply.progress.fraction_done - bar.n)
            elif reply.HasField("result"):
                table.add(reply.result.decisions, reply.result.time)
            elif reply.HasField("summary"):
                summaries.append(reply)
            elif reply.HasField("report"):
                report_pieces.append(reply.report)

        with self._bar(title) as bar:
            self._servers.stream(method, request, take, timeout_s=timeout_s)
        warn_of(summaries[-1].summary.notices)
        return summaries[-1], table.frame(), report_of(report_pieces, request.include_report)

    def _sweep(self, request: handovers.SweepRequest, variants: Any, vary: Mapping[str, Any] | None, timeout_s: float | None) -> Sweep:
        request.variants.extend(variants_of(variants, vary))
        request.in_parts = True
        sweep = Sweep(request)
        with self._bar("sweep") as bar:
            sweep.run(self._servers, timeout_s, lambda fraction_done: bar.update(fraction_done - bar.n))
        return sweep

    def _bar(self, title: str) -> Any:
        disable: Any = None if self._progress is None else not self._progress
        delay_s = 0 if self._progress else 1
        return tqdm(desc=title, total=1, delay=delay_s, leave=False, disable=disable, bar_format="{l_bar}{bar}| {elapsed}<{remaining}")


def _frame(table: Table, notices: Iterable[Notice]) -> pd.DataFrame:
    frame = table.frame()
    frame.attrs["notices"] = warn_of(notices)
    return frame
