"""A run whose clock the caller owns."""

import contextlib
import queue
import threading
import uuid
from collections.abc import Iterator, Sequence
from typing import Any

import grpc

from leo_handover._choices import Preview, choice_rows
from leo_handover._deadline import Deadline
from leo_handover._errors import HandoverError, UnavailableError
from leo_handover._parts import next_reply
from leo_handover._replies import Reply, StepResult, warn_of
from leo_handover._requests import build
from leo_handover._servers import Servers
from leo_handover._watching import read_assignment
from leo_handover.v1 import handover_service_pb2 as pb, scenario_pb2, summary_pb2, watch_pb2
from leo_handover.v1.handover_service_pb2_grpc import HandoverServiceStub

_PATIENCE_IN_CLOSING_S = 5


class LiveRun:
    """Made by `Client.start_run` or `Client.attach_run`, for use in a `with` block.

    When a connection or a node is lost, it attaches again and resends the step under the same number, so that no decision is
    lost or doubled. `run` is the run as it stood at first: its `run_id`, its `start_time`, and the `notices` from loading it.
    """

    def __init__(self, servers: Servers, scenario_or_id: scenario_pb2.Scenario | str, timeout_s: float | None = None) -> None:
        self._servers = servers
        self._stream: _Stream | None = None
        self._stepping = threading.Lock()
        self._closed = False
        self._owns_run = not isinstance(scenario_or_id, str)
        run_id, writer_id = scenario_or_id if isinstance(scenario_or_id, str) else uuid.uuid4().hex, uuid.uuid4().hex
        first = self._attachment = pb.StreamHandoversRequest(attach=pb.AttachRun(run_id=run_id, writer_id=writer_id), in_parts=True)
        if not isinstance(scenario_or_id, str):
            create = pb.CreateRunRequest(scenario=scenario_or_id, run_id=run_id, writer_id=writer_id)
            first = pb.StreamHandoversRequest(create=create, in_parts=True)

        deadline = servers.deadline(timeout_s)
        self.run: Reply[pb.Run] = Reply(servers.call(lambda: self._exchange([first], deadline)[0].run, deadline, repeatable=True))
        self._attachment.attach.incarnation = self.run.proto.incarnation
        self._last_sequence = self.run.proto.last_sequence
        warn_of(self.run.proto.notices)

    def step(
        self, *, time: Any = None, elapsed_s: float | None = None, terminals: Any = None, removed_terminal_ids: Any = None,
        satellites: Any = None, include_unchanged: bool = False, element_files: Any = None, gateways: Any = None,
        choices: Any = None, skip_bad_choices: bool = False, drop_on_bad_choice: bool = False, timeout_s: float | None = None,
    ) -> StepResult:
        """Moves the clock to `time`, or to `elapsed_s` after the start, with what has changed since the last step.

        `element_files` is the path of fresh element sets, of an ephemeris or of a folder of them, or a list of such paths.
        `gateways` are changes, such as `{"id": "perth", "in_service": False}`.

        `choices` are your own decisions: a dict from terminal to satellite, with None for "leave it unserved", or a table with
        `terminal_id` and `satellite_id`. The run's policy places everyone else. A choice that breaks a rule rejects the step, unless
        `skip_bad_choices` leaves its terminal to the policy, or `drop_on_bad_choice` leaves it unserved.

        A rejected step raises, changes nothing, and the run can go on. After an UnavailableError, a timeout or a Ctrl-C the step may
        have been taken: go on with the same step, which gives its result in either case.
        """
        request = pb.StreamHandoversRequest()
        _fill_step(
            request.step, time=time, elapsed_s=elapsed_s, terminals=terminals, removed_terminal_ids=removed_terminal_ids,
            satellites=satellites, include_unchanged=include_unchanged, element_files=element_files, gateways=gateways,
            choices=choices, skip_bad_choices=skip_bad_choices, drop_on_bad_choice=drop_on_bad_choice)
        [reply] = self._ask([request], timeout_s)
        return StepResult(reply.result)

    def preview(
        self, *, time: Any = None, elapsed_s: float | None = None, candidate_count: int = 8, timeout_s: float | None = None,
        **changes: Any,
    ) -> Preview:
        """What a step would face and decide if it were taken next. It takes the keywords of `step`, and changes nothing.

        The result has `terminals`, up to `candidate_count` `candidates` for each, and the step's `result`.
        """
        request = pb.StreamHandoversRequest()
        build(request.preview, candidate_count=candidate_count)
        _fill_step(request.preview.step, time=time, elapsed_s=elapsed_s, **changes)
        [reply] = self._ask([request], timeout_s)
        return Preview(reply.preview)

    def summary(self, *, timeout_s: float | None = None) -> Reply[summary_pb2.Summary]:
        """The run's figures so far, with its `terminals` and `satellites`."""
        options = summary_pb2.SummaryOptions(include_terminals=True, include_satellites=True)
        read = pb.ReadRunRequest(run_id=self.run.run_id, incarnation=self.run.incarnation, summary_options=options)
        replies: list[pb.ReadRunResponse] = []
        try:
            self._servers.stream(
                lambda channel: HandoverServiceStub(channel).ReadRun, read, replies.append, repeatable=True, timeout_s=timeout_s)
            return Reply(replies[-1].summary)
        except HandoverError as error:
            if error.code != "UNIMPLEMENTED":
                raise
        # The server is older than ReadRun.
        get = pb.GetRunRequest(run_id=self.run.run_id, summary_options=options)
        reply = self._servers.unary(lambda channel: HandoverServiceStub(channel).GetRun, get, repeatable=True, timeout_s=timeout_s)
        return Reply(reply.summary)

    def assignment(
        self, *, max_terminal_count: int | None = None, include_idle_satellites: bool = False, timeout_s: float | None = None,
    ) -> Reply[watch_pb2.Assignment]:
        """Who is served by what after the last step, and where they all are: its `terminals`, `satellites` and `gateways`."""
        request = pb.ReadRunRequest(run_id=self.run.run_id, incarnation=self.run.incarnation)
        build(request, max_terminal_count=max_terminal_count, include_idle_satellites=include_idle_satellites)
        return read_assignment(self._servers, request, timeout_s)

    def close(self) -> None:
        """Ends the stream, and deletes the run if it was started here."""
        if self._closed:
            return
        self._closed = True
        if self._stream is not None:
            self._stream.finish()
        if self._owns_run:
            # A run that cannot be deleted now expires by itself.
            with contextlib.suppress(HandoverError):
                request = pb.DeleteRunRequest(run_id=self.run.run_id, incarnation=self.run.incarnation)
                self._servers.unary(lambda channel: HandoverServiceStub(channel).DeleteRun, request, timeout_s=_PATIENCE_IN_CLOSING_S)

    def __enter__(self) -> "LiveRun":
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def _ask(self, requests: Sequence[pb.StreamHandoversRequest], timeout_s: float | None = None) -> list[pb.StreamHandoversResponse]:
        """Sends a step, a preview, or a step and then a preview, in one round trip."""
        deadline = self._servers.deadline(timeout_s)

        def attempt() -> list[pb.StreamHandoversResponse]:
            if self._stream is None:
                self._exchange([self._attachment], deadline)
            return self._exchange(requests, deadline)

        with self._stepping:
            if self._closed:
                raise ValueError("The run is closed")
            first = requests[0]
            (first.step if first.HasField("step") else first.preview.step).sequence = self._last_sequence + 1
            replies = self._servers.call(attempt, deadline, repeatable=True)
            if first.HasField("step"):
                self._last_sequence = replies[0].result.sequence
        warn_of(replies[0].result.notices)
        return replies

    def _exchange(self, requests: Sequence[pb.StreamHandoversRequest], deadline: Deadline) -> list[pb.StreamHandoversResponse]:
        self._stream = self._stream or _Stream(self._servers)
        try:
            return self._stream.exchange(requests, deadline.left_s)
        except BaseException:
            self._stream.abandon()
            self._stream = None
            raise


def _fill_step(step: pb.Step, *, time: Any, elapsed_s: float | None, choices: Any = None, **changes: Any) -> None:
    if (time is None) == (elapsed_s is None):
        raise TypeError("A step needs either time or elapsed_s")
    build(step, time=time, elapsed_s=elapsed_s, choices=choice_rows(choices), **changes)


class _Stream:
    """One call of StreamHandovers, used as some questions and their answers at a time."""

    def __init__(self, servers: Servers) -> None:
        self._channel = servers.connect()
        self._requests: queue.SimpleQueue[pb.StreamHandoversRequest | None] = queue.SimpleQueue()
        self._replies = HandoverServiceStub(self._channel).StreamHandovers(iter(self._requests.get, None), metadata=servers.metadata)

    def exchange(self, requests: Sequence[pb.StreamHandoversRequest], timeout_s: float | None) -> list[pb.StreamHandoversResponse]:
        for request in requests:
            self._requests.put(request)
        with contextlib.nullcontext() if timeout_s is None else self._cancelled_after(timeout_s):
            replies = [next_reply(self._replies) for _ in requests]
        if replies[-1] is None:
            raise UnavailableError("The server ended the stream without an answer")
        return replies

    def finish(self) -> None:
        """Ends the call and waits for the server to do so too, after which the run is free for another writer."""
        self._requests.put(None)
        with contextlib.suppress(grpc.FutureTimeoutError, grpc.FutureCancelledError):
            self._replies.exception(timeout=_PATIENCE_IN_CLOSING_S)
        self.abandon()

    def abandon(self) -> None:
        self._requests.put(None)
        self._channel.close()

    # gRPC has a deadline only for the whole stream.
    @contextlib.contextmanager
    def _cancelled_after(self, timeout_s: float) -> Iterator[None]:
        timer = threading.Timer(timeout_s, self._replies.cancel)
        timer.start()
        try:
            yield
        finally:
            timer.cancel()
            timer.join()
        if self._replies.cancelled():
            raise HandoverError("The answer came just as the call's timeout_s ran out", "DEADLINE_EXCEEDED")
