"""One sweep, which carries on at the next node when its own is lost."""

from collections.abc import Callable

from leo_handover._errors import HandoverError, UnavailableError
from leo_handover._schema import is_repeated
from leo_handover._servers import Servers
from leo_handover.v1 import handover_service_pb2 as pb
from leo_handover.v1.comparison_pb2 import Comparison
from leo_handover.v1.handover_service_pb2_grpc import HandoverServiceStub
from leo_handover.v1.notice_pb2 import Notice


class Sweep:
    def __init__(self, request: pb.SweepRequest) -> None:
        self.comparison = Comparison()
        self.report_pieces: list[str] = []
        self._request = request
        self._results: dict[int, pb.VariantResult] = {}
        self._needs_new_server = request.include_comparison or any(
            variant.HasField("scenario") or variant.reset_fields for variant in request.variants)

    @property
    def results(self) -> list[pb.VariantResult]:
        """In the order of the variants."""
        return [self._results[index] for index in sorted(self._results)]

    @property
    def notices(self) -> list[Notice]:
        return [*self.comparison.notices, *(notice for result in self.results for notice in result.summary.notices)]

    def run(self, servers: Servers, timeout_s: float | None, show_progress: Callable[[float], object]) -> None:
        def take(reply: pb.SweepResponse) -> None:
            if reply.HasField("progress"):
                show_progress(reply.progress.fraction_done)
            elif reply.HasField("result"):
                self._keep(reply.result)
            elif reply.HasField("comparison"):
                self.comparison = reply.comparison
            elif reply.HasField("report"):
                self.report_pieces.append(reply.report)

        deadline = servers.deadline(timeout_s)
        for nodes_left in reversed(range(servers.count)):
            self.report_pieces.clear()
            try:
                servers.stream(lambda channel: HandoverServiceStub(channel).Sweep, self._request, take, timeout_s=deadline)
                return
            except UnavailableError:
                if nodes_left == 0:
                    raise

    def _keep(self, result: pb.VariantResult) -> None:
        if self._needs_new_server and not result.HasField("provenance"):
            raise HandoverError("The server is too old to compare runs or to vary these fields", "UNIMPLEMENTED")
        self._results[result.index] = result
        figures = {field.name: value for field, value in result.summary.ListFields() if not is_repeated(field)}
        self._request.finished_results.add(index=result.index, summary=figures)
