"""Has a release of the tool store some runs in a real Redis, and records each hash and what the run's client was told.

    python3 tests/Released/record_runs.py TOOL FORMAT_VERSION

Files that exist are left alone: a released sample never changes.
"""

import base64
import contextlib
import dataclasses
import json
import pathlib
import random
import socket
import subprocess
import sys
import tempfile
import urllib.request
from collections.abc import Iterator
from typing import Any

Json = dict[str, Any]

STORED = pathlib.Path(__file__).parents[1] / "Handover.Cli.Tests" / "Cluster" / "Stored"
STEP_S = 40
LAST_SEQUENCE = 10
RESENT_COUNT = 3


@dataclasses.dataclass
class Sample:
    name: str
    scenario: Json
    snapshot_sequence: int
    last_sequence: int = LAST_SEQUENCE
    include_unchanged: bool = True
    # A sample that differs only in the order of its co-located terminals. This one is stored as if it had that one's origin.
    twin: "Sample | None" = None
    told: list[Json] = dataclasses.field(default_factory=list)


def eventful(policy: str, swap_ties: bool = False) -> Json:
    """Too few places for three groups of identical terminals, while others move, join and leave, and satellites fail."""
    rng = random.Random(1)

    def somewhere(name: str) -> Json:
        return {"id": name, "latitude_deg": round(rng.uniform(0, 20), 2), "longitude_deg": round(rng.uniform(0, 20), 2)}

    sites = [somewhere("a"), somewhere("b"), somewhere("c") | {"min_elevation_deg": 35}]
    tied = [site | {"id": f"{site['id']}{i}"} for site in sites for i in ([3, 2, 1] if swap_ties else [1, 2, 3])]
    ship = somewhere("ship") | {"velocity": {"north_m_per_s": 12}, "priority": 1}
    skyline = {"points": [{"elevation_deg": 25}, {"azimuth_deg": 180}]}
    changes: list[Json] = [
        {"terminals": [somewhere("guest1"), somewhere("plane") | {"altitude_m": 9000, "velocity": {"east_m_per_s": 250}}]},
        {"satellites": [{"id": "p0s0", "in_service": False}, {"id": "p1s0", "terminal_capacity": 3}]},
        {"removed_terminal_ids": ["guest1"], "terminals": [{"id": "ship", "weather": {"rain_rate_mm_per_h": 2, "rain_height_km": 3}}]},
        {"terminals": [somewhere("guest2") | {"horizon": skyline, "min_geo_arc_angle_deg": 8, "priority": 2}]},
        {"removed_terminal_ids": ["plane"], "terminals": [somewhere("guest3") | {"demand_mbps": 5000}]},
        {"satellites": [{"id": "p0s0", "in_service": True}, {"id": "p0s18", "in_service": False}]},
        {"terminals": [somewhere("guest1") | {"priority": 1}, somewhere("ship") | {"velocity": {"east_m_per_s": -9}}]},
        {"removed_terminal_ids": ["guest3"], "satellites": [{"id": "p1s0", "terminal_capacity": 1}]},
        {"satellites": [{"id": "p1s18", "in_service": False}]},
        {"terminals": [somewhere("guest4")]},
    ]
    return {
        "policy": f"POLICY_{policy.upper().replace('-', '_')}",
        "step_s": STEP_S,
        "terminals_per_satellite": 2,
        "hysteresis": {"margin_db": 1, "time_to_trigger_s": 50},
        "planning": {"effort": 2},
        "terminals": [*tied, ship],
        "timeline": [change | {"elapsed_s": STEP_S * i} for i, change in enumerate(changes, 1)],
    }


def with_network(scenario: Json) -> Json:
    """Shared bandwidth, and gateways that fail or lose antennas both before and after the snapshot."""
    gateways = [
        {"id": "south", "latitude_deg": 0, "longitude_deg": 10, "antenna_count": 3},
        {"id": "north", "latitude_deg": 30, "longitude_deg": 20},
    ]
    changes: dict[int, Json] = {
        2: {"gateways": [{"id": "north", "in_service": False}], "satellites": [{"id": "p1s1", "bandwidth_mhz": 90}]},
        4: {"gateways": [{"id": "south", "antenna_count": 2}]},
        7: {"gateways": [{"id": "south", "antenna_count": 4}]},
    }
    timeline = [change | changes.get(i, {}) for i, change in enumerate(scenario["timeline"])]
    return scenario | {"satellite_bandwidth_mhz": 150, "interruption_ms": 80, "gateways": gateways, "timeline": timeline}


def samples(prefix: str) -> Iterator[Sample]:
    for policy in ["demand-aware", "hysteresis", "look-ahead"]:
        yield Sample(f"{prefix}-{policy}-snapshot", eventful(policy), LAST_SEQUENCE)
        yield Sample(f"{prefix}-{policy}-snapshot-and-journal", eventful(policy), 6)
        journal = Sample(f"{prefix}-{policy}-journal", eventful(policy), 0)
        yield journal
        yield Sample(f"{prefix}-{policy}-journal-other-tie", eventful(policy, swap_ties=True), 0, twin=journal)
    if prefix != "format-1":
        yield Sample(f"{prefix}-network-snapshot-and-journal", with_network(eventful("demand-aware")), 6)
    if (first := STORED / f"{prefix}.json").exists():
        stored = json.loads(first.read_text())
        yield Sample(prefix, stored["scenario"], 0, stored["last_sequence"], include_unchanged=False)


@contextlib.contextmanager
def redis() -> Iterator[int]:
    with socket.create_server(("127.0.0.1", 0)) as listener:
        port: int = listener.getsockname()[1]
    command = ["redis-server", "--bind", "127.0.0.1", "--port", str(port), "--save", ""]
    with tempfile.TemporaryDirectory() as folder, subprocess.Popen(command, cwd=folder, stdout=subprocess.PIPE) as server:
        try:
            next(line for line in server.stdout or [] if b"Ready to accept" in line)
            yield port
        finally:
            server.terminate()


@contextlib.contextmanager
def node(tool: str, redis_port: int) -> Iterator[str]:
    """Gives the gateway's URL. A node that stops replaces each journal with a snapshot."""
    command = [tool, "serve", "--port", "0", "--http-port", "0", "--json", "--cluster", f"127.0.0.1:{redis_port}"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL) as server:
        try:
            yield json.loads(next(iter(server.stdout or [])))["http_url"].rstrip("/")
        finally:
            server.terminate()


def call(url: str, method: str, request: Json) -> Json:
    headers = {"Content-Type": "application/json"}
    post = urllib.request.Request(f"{url}/handover.v1.HandoverService/{method}", json.dumps(request).encode(), headers)
    with urllib.request.build_opener(urllib.request.ProxyHandler({})).open(post) as reply:
        return dict(json.load(reply))


def read_hash(redis_port: int, sample: Sample) -> dict[str, str]:
    def ask(command: str, *fields: str) -> bytes:
        cli = ["redis-cli", "-h", "127.0.0.1", "-p", str(redis_port), "--raw"]
        return subprocess.check_output([*cli, command, f"handover:run::{sample.name}", *fields]).removesuffix(b"\n")

    return {field: base64.b64encode(ask("HGET", field)).decode() for field in sorted(ask("HKEYS").decode().split())}


def step_until(url: str, sample: Sample, sequence: int) -> None:
    changes = [{"elapsed_s": 0}, *sample.scenario["timeline"]]
    while (taken := len(sample.told)) < sequence:
        include_unchanged = sample.include_unchanged or taken == sample.last_sequence
        step = changes[taken] | {"sequence": taken + 1, "include_unchanged": include_unchanged}
        result = call(url, "StepRun", {"run_id": sample.name, "step": step})["result"]
        sample.told.append({"step": step, "result": result})


def links(sample: Sample) -> dict[str, str]:
    return {one["terminal_id"]: one["satellite_id"] for one in sample.told[sample.last_sequence - 1]["result"]["decisions"]}


def without_defaults(value: Any) -> Any:
    """A reply has every zero and empty text spelt out, which its reader does not need."""
    if isinstance(value, dict):
        kept = {key: item for key, item in value.items() if item not in (0, "0", "", []) and not str(item).endswith("_UNSPECIFIED")}
        return {key: without_defaults(item) for key, item in kept.items()}
    return [without_defaults(item) for item in value] if isinstance(value, list) else value


def write_new(path: pathlib.Path, fields: Json) -> None:
    if not path.exists():
        lines = [f"{json.dumps(key)}: {json.dumps(value, separators=(',', ':'))}" for key, value in fields.items()]
        path.write_text("{\n" + ",\n".join(lines) + "\n}\n")


def record(url: str, redis_port: int, sample: Sample) -> None:
    step_until(url, sample, sample.last_sequence)
    options = {"include_terminals": True, "include_satellites": True}
    summary = call(url, "GetRun", {"run_id": sample.name, "summary_options": options})["summary"]
    fields = read_hash(redis_port, sample)
    assert sum(field.startswith("step:") for field in fields) == sample.last_sequence - sample.snapshot_sequence
    scenario = sample.scenario
    if sample.twin:
        assert links(sample) != links(sample.twin)
        scenario = sample.twin.scenario
        # From format 2 on, the origin names parts. Those of its own are left over, as after a write that failed.
        fields |= {name: value for name, value in read_hash(redis_port, sample.twin).items() if name.startswith(("origin", "part:"))}
    write_new(STORED / f"{sample.name}.json", {"last_sequence": sample.last_sequence, "scenario": scenario, "hash": fields})

    step_until(url, sample, sample.last_sequence + 1)
    told = [{"step": one["step"], "result": without_defaults(one["result"])} for one in sample.told]
    recent = told[-1 - RESENT_COUNT:-1]
    write_new(STORED / "Told" / f"{sample.name}.json", {"recent": recent, "summary": without_defaults(summary), "next": told[-1]})


def main(tool: str, format_version: str) -> None:
    runs = list(samples(f"format-{format_version}"))
    with redis() as redis_port:
        with node(tool, redis_port) as url:
            for sample in runs:
                start = {key: value for key, value in sample.scenario.items() if key != "timeline"}
                call(url, "CreateRun", {"run_id": sample.name, "scenario": start})
                step_until(url, sample, sample.snapshot_sequence)
        with node(tool, redis_port) as url:
            for sample in runs:
                record(url, redis_port, sample)


if __name__ == "__main__":
    main(*sys.argv[1:])
