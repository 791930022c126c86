"""Reading live runs without writing to them."""

import time
import weakref
from collections.abc import Callable, Generator, Iterator
from functools import cached_property
from typing import Any

import pandas as pd

from leo_handover._errors import HandoverError
from leo_handover._parts import next_reply
from leo_handover._replies import Reply, StepResult, warn_of
from leo_handover._servers import Servers
from leo_handover._tables import Table
from leo_handover.v1 import handover_service_pb2, notice_pb2, watch_pb2
from leo_handover.v1.handover_service_pb2_grpc import HandoverServiceStub


class RunUpdate(Reply[watch_pb2.WatchRunResponse]):
    """One message of a watch. It has an `assignment` or a step's `result`; the one that tells of the run's end has neither."""

    @cached_property
    def result(self) -> StepResult | None:
        return StepResult(self.proto.result) if self.proto.HasField("result") else None


def list_runs(servers: Servers, timeout_s: float | None) -> pd.DataFrame:
    deadline = servers.deadline(timeout_s)
    table = Table(watch_pb2.ListedRun.DESCRIPTOR)
    request = watch_pb2.ListRunsRequest()
    while True:
        page = servers.unary(lambda channel: HandoverServiceStub(channel).ListRuns, request, repeatable=True, timeout_s=deadline)
        table.add(page.runs)
        if not page.next_page_token:
            return table.frame()
        request.page_token = page.next_page_token


def read_assignment(servers: Servers, request: handover_service_pb2.ReadRunRequest, timeout_s: float | None) -> Reply[watch_pb2.Assignment]:
    request.assignment_options.SetInParent()
    replies: list[handover_service_pb2.ReadRunResponse] = []
    servers.stream(lambda channel: HandoverServiceStub(channel).ReadRun, request, replies.append, repeatable=True, timeout_s=timeout_s)
    if not replies[-1].HasField("assignment"):
        raise HandoverError("The server is too old to give a run's assignment", "UNIMPLEMENTED")
    return Reply(replies[-1].assignment)


def watch(servers: Servers, request: watch_pb2.WatchRunRequest) -> Generator[RunUpdate, None, None]:
    call = _Watch(servers, request)
    try:
        # A watch is as long as its run, so the client's timeout is not for it.
        while (reply := servers.call(call.read, servers.deadline(float("inf")), repeatable=True)) is not None:
            warn_of(notice for notice in reply.notices if notice.kind != notice_pb2.NOTICE_KIND_RUN_ENDED)
            yield RunUpdate(reply)
    finally:
        call.close()


class _Watch:
    """A call of WatchRun that, after a failure, begins again from the step that it had reached."""

    def __init__(self, servers: Servers, request: watch_pb2.WatchRunRequest) -> None:
        self._servers = servers
        self._rest = request
        self._end = time.monotonic() + request.duration_s
        self._open: tuple[Callable[[], None], Iterator[Any]] | None = None

    def read(self) -> watch_pb2.WatchRunResponse | None:
        if self._open is None:
            channel = self._servers.connect()
            # A watch that is left open is closed at exit. Later, when its generator is collected, that would never return.
            close = weakref.finalize(self, channel.close)
            self._open = close, HandoverServiceStub(channel).WatchRun(self._rest, metadata=self._servers.metadata)
        try:
            reply: watch_pb2.WatchRunResponse | None = next_reply(self._open[1])
        except BaseException:
            self.close()
            if self._rest.HasField("duration_s"):
                self._rest.duration_s = max(0, self._end - time.monotonic())
            raise
        if reply is not None and reply.HasField("assignment"):
            self._rest.after_sequence = reply.assignment.sequence
            self._rest.incarnation = reply.assignment.incarnation
        elif reply is not None and reply.HasField("result"):
            self._rest.after_sequence = reply.result.sequence
        return reply

    def close(self) -> None:
        if self._open is not None:
            self._open[0]()
            self._open = None
