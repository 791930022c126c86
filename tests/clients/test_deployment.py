"""No container engine is needed: the Dockerfile's own steps run here, in a folder, on loopback."""

import json
import re
import secrets
import shlex
import shutil

import yaml
from support import ROOT, SMOKE, TOOL, run, serve

DOCKERFILE = [line.split(maxsplit=1) for line in (ROOT / "Dockerfile").read_text().splitlines() if re.match("[A-Z]", line)]


def operands(instruction):
    return [rest for name, rest in DOCKERFILE if name == instruction]


def test_the_dockerfile_publishes_a_server_that_passes_the_smoke_script(tmp_path):
    source, token = tmp_path / "source", secrets.token_hex(16)
    source.mkdir()
    (tmp_path / "tokens").write_text(token)

    def outside(words):
        places = {"/app": tmp_path / "app", "/run/secrets": tmp_path, "0.0.0.0": "127.0.0.1"}
        return [re.sub("^(/app|/run/secrets|0.0.0.0)", lambda found: str(places[found[0]]), word) for word in words]

    for *names, target in (rest.split() for rest in operands("COPY") if not rest.startswith("--from")):
        for name in names:
            (shutil.copytree if (ROOT / name).is_dir() else shutil.copy)(ROOT / name, source / target)
    [publish], [entry_point], [defaults] = operands("RUN"), operands("ENTRYPOINT"), operands("CMD")
    run(*outside(shlex.split(publish)), cwd=source)

    with serve(command=outside(json.loads(entry_point) + json.loads(defaults))) as server:
        assert run(SMOKE, server.grpc_url, HANDOVER_TOKEN=token).splitlines()[-1] == "ok: refusal"


def test_the_manifests_use_only_flags_that_serve_has():
    compose = yaml.safe_load((ROOT / "deploy/compose.yaml").read_text())["services"]
    [deployment] = [part for part in yaml.safe_load_all((ROOT / "deploy/kubernetes.yaml").read_text()) if part["kind"] == "Deployment"]
    words = compose["node-a"]["command"] + compose["node-b"]["command"] + deployment["spec"]["template"]["spec"]["containers"][0]["args"]

    assert {"--cluster"} < {word for word in words if word.startswith("--")} <= set(run(TOOL, "serve", "--help").split())


def test_the_manifests_bound_redis_and_let_the_images_user_read_the_tokens():
    compose = (ROOT / "deploy/compose.yaml").read_text()
    parts = yaml.safe_load_all((ROOT / "deploy/kubernetes.yaml").read_text())
    node, redis = (part["spec"]["template"]["spec"] for part in parts if "template" in part["spec"])

    assert "--maxmemory" in redis["containers"][0]["args"] and "--maxmemory" in yaml.safe_load(compose)["services"]["redis"]["command"]
    assert [str(node["securityContext"]["fsGroup"])] == operands("USER") and node["volumes"][0]["secret"]["defaultMode"] & 0o040
    assert "chmod 644 tokens" in compose
    assert node["containers"][0]["livenessProbe"]["grpc"]["service"] == "liveness"
