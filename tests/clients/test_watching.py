"""Listing, assignments, watches and velocity, from Python and Octave."""

import json
import socket
import sys
import threading
from urllib.parse import urlsplit

import leo_handover
import numpy as np
import pandas as pd
import pytest
from support import ODD_IDS, ROOT, octave, run, serve

SITES = pd.DataFrame({"id": ODD_IDS, "latitude_deg": np.arange(6.0), "longitude_deg": 20.0})


def test_both_clients_list_every_page_of_runs():
    with serve() as server:
        client = leo_handover.Client(server.grpc_url)
        assert client.runs().run_id.tolist() == []
        assert octave("disp(size(c.runs().last_time))", URL=server.http_url).split() == ["0", "1"]
        ids = [client.create_run(run_id=f"{i:03}", constellation="star:90:1/1/0@1200").run_id for i in range(101)]
        with client.attach_run("100") as live:
            live.step(elapsed_s=5)
            runs = client.runs()
            matlab = json.loads(octave("disp(jsonencode(c.runs()))", URL=server.http_url))

    assert runs.run_id.tolist() == matlab["run_id"] == ids
    assert runs.last_sequence.tolist() == matlab["last_sequence"] == [0] * 100 + [1]
    assert runs.has_writer.tolist() == matlab["has_writer"] == [False] * 100 + [True]
    assert runs.last_time.iloc[-1].timestamp() == matlab["last_time"][-1] == 946_684_805
    assert runs.policy[0] == matlab["policy"][0] == "demand-aware"


def test_an_assignment_is_what_the_steps_have_decided(server, client):
    with client.start_run(terminals=SITES, min_elevation_deg=30) as live:
        live.step(elapsed_s=0)
        decisions = live.step(elapsed_s=600, include_unchanged=True).decisions
        own, sample = live.assignment(), client.assignment(live.run.run_id, max_terminal_count=2, include_idle_satellites=True)
        matlab = json.loads(octave("disp(jsonencode(c.assignment(getenv('RUN'))))", URL=server.http_url, RUN=live.run.run_id))

    assert own.terminals.id.tolist() == matlab["terminals"]["id"] == ODD_IDS
    assert own.terminals.satellite_id.tolist() == matlab["terminals"]["satellite_id"] == decisions.satellite_id.tolist()
    assert own.terminals.outage_reason.tolist() == matlab["terminals"]["outage_reason"] == decisions.outage_reason.tolist()
    assert set(own.satellites.id) == set(decisions.satellite_id) - {""}
    assert (len(sample.terminals), sample.terminal_count, len(sample.satellites), sample.sequence) == (2, 6, 190, 2)


def test_python_watches_each_step_until_the_run_ends(server):
    client = leo_handover.Client(server.grpc_url)
    with client.start_run(terminals=SITES) as live:
        updates = client.watch(live.run.run_id)
        first = next(updates)
        results = [live.step(elapsed_s=300 * step) for step in range(4)]
        assert [update.result.sequence for update in client.watch(live.run.run_id, after_sequence=2, duration_s=0)] == [3, 4]
    *steps, last = updates

    assert (first.assignment.sequence, first.result, first.assignment.terminals.id.tolist()) == (0, None, ODD_IDS)
    for update, result in zip(steps, results, strict=True):
        pd.testing.assert_frame_equal(update.result.decisions, result.decisions)
    assert (last.assignment, last.result, last.notices.kind.tolist()) == (None, None, ["run-ended"])
    with pytest.raises(leo_handover.HandoverError, match="nobody"):
        next(client.watch("nobody"))


def test_a_python_watch_carries_on_after_its_connection_breaks_and_warns_of_what_it_missed(server, client):
    def copy(source, target):
        try:
            while data := source.recv(1 << 16):
                target.sendall(data)
        except OSError:
            pass

    def relay_one():
        near, far = listener.accept()[0], socket.create_connection(("127.0.0.1", urlsplit(server.grpc_url).port))
        ends.extend([near, far])
        for pair in ((near, far), (far, near)):
            threading.Thread(target=copy, args=pair, daemon=True).start()

    ends = []
    with socket.create_server(("127.0.0.1", 0)) as listener, client.start_run(terminals=SITES) as live:
        for step in range(20):
            live.step(elapsed_s=step)
        threading.Thread(target=relay_one, daemon=True).start()
        updates = leo_handover.Client([f"127.0.0.1:{listener.getsockname()[1]}", server.grpc_url]).watch(live.run.run_id, after_sequence=1)
        with pytest.warns(leo_handover.HandoverWarning, match="missed steps 2 to 20"):
            assert next(updates).missed_step_count == 19
        for end in ends:
            end.shutdown(socket.SHUT_RDWR)
            end.close()
        live.step(elapsed_s=20)
        live.step(elapsed_s=21)

        assert [next(updates).result.sequence for _ in range(2)] == [21, 22]
        updates.close()


def test_a_script_that_leaves_its_watch_open_still_ends(server, client):
    script = "import sys, leo_handover; updates = leo_handover.Client(sys.argv[1]).watch(sys.argv[2]); print(next(updates).result)"
    with client.start_run() as live:
        command = ["timeout", "60", sys.executable, "-c", script, server.grpc_url, live.run.run_id]
        output = run(*command, PYTHONPATH=ROOT / "clients/python/src")

    assert output == "None\n"


def test_octave_watches_each_step_until_the_run_ends(server):
    lines = octave(
        """live = c.start_run('random_terminals', struct('count', 3));
        w = c.watch(live.run_id);
        display = c.watch(live.run_id, 'interval_s', 0.1, 'max_terminal_count', 0);
        first = w.next();
        fprintf('%d %d %d %d\\n', first.assignment.sequence, numel(first.assignment.terminals.id), isempty(w.next(0.1)), w.has_ended);
        results = {live.step('elapsed_s', 0), live.step('elapsed_s', 900, 'include_unchanged', true)};
        display.next();
        now = display.next();
        fprintf('%d %d %d\\n', now.assignment.sequence, now.missed_step_count, numel(now.assignment.terminals.id));
        fprintf('%d\\n', isequal(live.assignment().terminals.satellite_id, results{2}.decisions.satellite_id));
        live.close();
        updates = {};
        while ~w.has_ended
            updates{end + 1} = w.next();
        end
        fprintf('%d %d\\n', isequaln(results, {updates{1}.result, updates{2}.result}), numel(updates));
        fprintf('%s %d\\n', updates{3}.notices.kind{1}, isempty(w.next()));""", URL=server.http_url)

    assert lines.splitlines() == ["0 3 1 0", "2 2 0", "1", "1 3", "run-ended 1"]


def test_positions_have_the_velocity_that_carries_them_from_step_to_step(server, client):
    python = client.positions(satellite_ids=["p3s7"], duration_s=2)
    matlab = json.loads(octave("disp(jsonencode(c.positions('satellite_ids', {'p3s7'}, 'duration_s', 2)))", URL=server.http_url))

    for rows in (python, matlab):
        for axis in "xyz":
            assert rows[f"v{axis}_km_per_s"][1] == pytest.approx((rows[f"{axis}_km"][2] - rows[f"{axis}_km"][0]) / 2, abs=1e-5)
