"""Large replies and failures, as plain stubs, grpcurl and our own clients meet them."""

import json
import re

import grpc
import leo_handover
import pytest
from leo_handover.v1 import handover_service_pb2 as pb
from leo_handover.v1.handover_service_pb2_grpc import HandoverServiceStub
from support import GRPCURL, ROOT, attempt, needs_grpcurl, octave

# Long ids make a reply large with few terminals.
IDS = [f"{i:0>250}" for i in range(18_000)]
TERMINALS = [dict(id=id, latitude_deg=i % 120 - 60, longitude_deg=i % 359) for i, id in enumerate(IDS)]
SCENARIO = dict(terminals=TERMINALS, terminals_per_satellite=len(IDS), duration_s=0)


def test_a_plain_stub_reads_in_parts_what_it_refuses_whole_and_the_docs_option_lifts_its_limit(server):
    [option] = re.findall(r'options=\[\("(grpc\.\w+)", -1\)\]', (ROOT / "docs/api.md").read_text())

    def decided(in_parts, *options):
        with grpc.insecure_channel(server.grpc_url.removeprefix("http://"), [("grpc.enable_http_proxy", 0), *options]) as channel:
            request = pb.SimulateRequest(scenario=SCENARIO, decisions=pb.DECISION_DETAIL_ALL, in_parts=in_parts)
            return [one.terminal_id for reply in HandoverServiceStub(channel).Simulate(request) for one in reply.result.decisions]

    assert decided(True) == IDS
    assert decided(False, (option, -1)) == IDS
    with pytest.raises(grpc.RpcError, match="larger than max"):
        decided(False)


def test_python_joins_the_parts(client):
    scenario = dict(SCENARIO, terminals=TERMINALS[:4000])
    simulation = client.simulate(scenario, decisions="all")
    with client.start_run(scenario) as run:
        step = run.step(elapsed_s=0)
        summary = run.summary()

    for table in (simulation.decisions, simulation.terminals, step.decisions, summary.terminals):
        assert list(table.terminal_id) == IDS[:4000]
    assert (step.sequence, step.served_count, len(summary.satellites)) == (1, 4000, 190)


def test_octave_joins_the_parts(server):
    assert octave("""
        sites = struct('id', {cellstr(num2str((1:2000)', '%0250d'))}, 'latitude_deg', 0, 'longitude_deg', 0);
        [summary, decisions] = c.simulate('terminals', sites, 'duration_s', 0);
        assert({summary.terminals.terminal_id, decisions.terminal_id}, {sites.id, sites.id});
        assert({summary.terminal_count, numel(summary.satellites.satellite_id), unique(decisions.time)}, {2000, 190, 946684800});
        disp('held')""", URL=server.http_url) == "held\n"


def test_a_live_run_does_not_go_on_with_a_later_run_of_its_id(client):
    client.create_run(run_id="namesake")
    with client.attach_run("namesake") as run:
        client.delete_run("namesake")
        client.create_run(run_id="namesake")

        # The first is refused on the old stream, and the second in attaching again.
        for call in (lambda: run.step(elapsed_s=0), lambda: run.step(elapsed_s=0), run.summary):
            with pytest.raises(leo_handover.HandoverError, match="no such run"):
                call()


@needs_grpcurl
def test_grpcurl_prints_a_refusals_details(server):
    result = attempt(
        GRPCURL, "-plaintext", "-format-error", "-d", '{"altitude_km": -1}', server.grpc_url.removeprefix("http://"),
        "handover.v1.ConstellationService/DesignConstellation")

    [details] = json.loads(result.stdout + result.stderr)["details"]
    assert details["field_violations"][0]["field"] == "altitude_km"


@pytest.mark.parametrize("program, cause", [
    (b"MZ for another platform", "cannot be run: Exec format error"),
    (b"#!/bin/sh\nexit 53\n", "ended with exit code 53"),
    (b"#!/bin/sh\necho You must install .NET >&2\n", "You must install .NET"),
])
def test_a_local_server_that_does_not_start_says_why(tmp_path, program, cause):
    tool = tmp_path / "handover"
    tool.write_bytes(program)
    tool.chmod(0o755)

    with pytest.raises(leo_handover.UnavailableError, match=cause):
        leo_handover.Client.local(tool)


def test_a_refused_download_does_not_overwrite_a_file():
    downloads = re.findall(r"^curl .*-o .*", (ROOT / "README.md").read_text(), re.MULTILINE)

    assert downloads and all("-f" in line.split() for line in downloads)
