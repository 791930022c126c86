"""The nodes that a client may use, how it connects to one, and when it moves on to the next."""

import os
import pathlib
import random
import re
import time
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import Any, TypeVar
from urllib.parse import urlsplit

import grpc

from leo_handover._deadline import Deadline
from leo_handover._errors import HandoverError, UnavailableError
from leo_handover._parts import next_reply

T = TypeVar("T")

# None is the client's own.
Timeout = float | Deadline | None

# A peer that hangs up before it has ever answered is more likely the wrong port than a node in trouble.
_PATIENCE_WITH_STRANGERS_S = 1

_NO_SERVER = "No server answers at"

# gRPC tells these apart by their text alone.
_NEVER_CONNECTED = re.compile("failed to connect|DNS resolution failed|errors resolving", re.IGNORECASE)
_NOBODY_THERE = re.compile("refused|timed? ?out|deadline|unreachable|no route|resol", re.IGNORECASE)
_TLS_REFUSED = re.compile("ssl|tls|peer name|hostname verification", re.IGNORECASE)
_STREAM_BROKE = re.compile("Stream removed|RST_STREAM|Socket closed|Connection reset|GOAWAY")


@dataclass(frozen=True)
class _Address:
    target: str
    tls: bool
    is_local: bool

    @staticmethod
    def parse(text: str, tls_by_default: bool) -> "_Address":
        try:
            url = urlsplit(text if "://" in text else f"//{text}")
            if url.scheme in ("", "http", "https") and url.hostname and "@" not in text and url.path in ("", "/") and not url.query:
                host = f"[{url.hostname}]" if ":" in url.hostname else url.hostname
                port = url.port or {"": 50051, "http": 80, "https": 443}[url.scheme]
                tls = url.scheme == "https" if url.scheme else tls_by_default
                return _Address(f"{host}:{port}", tls, is_local=host in ("localhost", "127.0.0.1", "[::1]"))
        except ValueError:
            pass
        # What stands before an @ may be a secret.
        raise ValueError(f"{text.rpartition('@')[2]!r} is not a server's address; write HOST:PORT, http://HOST:PORT or https://HOST:PORT")

    def __str__(self) -> str:
        return f"{'https' if self.tls else 'http'}://{self.target}"


class Servers:
    """Each call has a channel of its own, so that none waits out the backoff from another's failure."""

    def __init__(
        self, addresses: Iterable[str], token: str | None, ca_file: str | os.PathLike[str] | None, reconnect_timeout_s: float,
        timeout_s: float | None,
    ) -> None:
        Deadline(timeout_s)  # A bad one is refused now, and not at the first call.
        self._timeout_s = timeout_s
        self.metadata = _bearer(os.environ.get("HANDOVER_TOKEN", "") if token is None else token)
        self._roots = _roots(os.environ.get("HANDOVER_CA_FILE", "") if ca_file is None else ca_file)
        texts = [text.strip() for listed in addresses for text in listed.split(",") if text.strip()]
        self._addresses = [_Address.parse(text, tls_by_default=self._roots is not None) for text in texts]
        if not self._addresses:
            raise ValueError("No server's address is given; write HOST:PORT")
        self.count = len(self._addresses)
        self._reconnect_timeout_s = reconnect_timeout_s
        self._current = 0
        self._ever_answered = False

    def connect(self) -> grpc.Channel:
        """A new channel to the present node, for the caller to close."""
        address = self._addresses[self._current]
        # With another node to go to, a silent one is given up early.
        ping_interval_ms, ping_timeout_ms = (1_000, 4_000) if self.count > 1 else (5_000, 10_000)
        options = [
            ("grpc.max_receive_message_length", 256 << 20),
            ("grpc.keepalive_time_ms", ping_interval_ms),
            ("grpc.keepalive_timeout_ms", ping_timeout_ms),
            ("grpc.http2.ping_timeout_ms", ping_timeout_ms),
            ("grpc.http2.max_pings_without_data", 0),
            ("grpc.min_reconnect_backoff_ms", 5_000),  # Despite its name, the time allowed for connecting.
            ("grpc.use_local_subchannel_pool", 1),
            ("grpc.enable_http_proxy", int(address.tls and not address.is_local)),
        ]
        if address.tls:
            return grpc.secure_channel(f"dns:///{address.target}", grpc.ssl_channel_credentials(self._roots), options)
        return grpc.insecure_channel(f"dns:///{address.target}", options)

    def deadline(self, timeout_s: Timeout) -> Deadline:
        return timeout_s if isinstance(timeout_s, Deadline) else Deadline(self._timeout_s if timeout_s is None else timeout_s)

    def call(self, attempt: Callable[[], T], deadline: Deadline, repeatable: bool = False) -> T:
        """Makes a call on the first node that takes a connection. A repeatable one is tried until the time to reconnect is up."""
        lost_at: float | None = None
        pause_s = 0.01
        while True:
            try:
                return self._call_once(attempt, deadline)
            except UnavailableError as error:
                lost_at = lost_at or time.monotonic()
                first_patience_s = 0 if str(error).startswith(_NO_SERVER) else _PATIENCE_WITH_STRANGERS_S
                patience_s = self._reconnect_timeout_s if self._ever_answered else first_patience_s
                if not repeatable or time.monotonic() - lost_at >= patience_s:
                    raise
            # Jitter keeps the many clients of a lost node from coming back in step. The user's seeded generator is left alone.
            time.sleep(min(pause_s * random.SystemRandom().uniform(0.5, 1), deadline.left_s or pause_s))
            deadline.check()
            pause_s = min(2 * pause_s, 1)

    def unary(self, method: Callable[[grpc.Channel], Any], request: Any, repeatable: bool = False, timeout_s: Timeout = None) -> Any:
        deadline = self.deadline(timeout_s)

        def attempt() -> Any:
            with self.connect() as channel:
                return method(channel)(request, metadata=self.metadata, timeout=deadline.left_s)
        return self.call(attempt, deadline, repeatable)

    def stream(
        self, method: Callable[[grpc.Channel], Any], request: Any, take: Callable[[Any], None], repeatable: bool = False,
        timeout_s: Timeout = None,
    ) -> None:
        """Hands each whole reply of a server's stream to `take`. Leaving early, as on Ctrl-C, cancels the server's work."""
        deadline = self.deadline(timeout_s)

        def attempt() -> None:
            with self.connect() as channel:
                messages = method(channel)(request, metadata=self.metadata, timeout=deadline.left_s)
                while (reply := next_reply(messages)) is not None:
                    take(reply)
        self.call(attempt, deadline, repeatable)

    def _call_once(self, attempt: Callable[[], T], deadline: Deadline) -> T:
        for _ in self._addresses:
            node = self._current
            try:
                reply = attempt()
                self._ever_answered = True
                return reply
            except grpc.RpcError as failure:
                code, details = failure.code().name, failure.details() or ""
                self._ever_answered |= bool(failure.trailing_metadata())
            deadline.check()
            error = self._explain(code, details, self._addresses[node])
            if isinstance(error, UnavailableError):
                self._current = (node + 1) % len(self._addresses)
            # Only a request that was never sent may go to another node whatever it asks.
            if not _NEVER_CONNECTED.match(details):
                break
        raise error

    def _explain(self, code: str, details: str, address: _Address) -> HandoverError:
        never_connected = _NEVER_CONNECTED.match(details)
        if never_connected and _NOBODY_THERE.search(details):
            return UnavailableError(f"{_NO_SERVER} {' or '.join(map(str, self._addresses))}; start one with: handover serve")
        if never_connected and address.tls and _TLS_REFUSED.search(details):
            return UnavailableError(
                f"TLS with {address} failed; name a private CA in ca_file or HANDOVER_CA_FILE, or use http:// if it has no TLS")
        if never_connected or code in ("UNAVAILABLE", "UNKNOWN", "INTERNAL", "CANCELLED") and _STREAM_BROKE.search(details):
            return UnavailableError(
                f"The connection to {address} broke; check that the server is up, that this is its gRPC port, "
                "and whether it needs https://")
        return UnavailableError(details) if code == "UNAVAILABLE" else HandoverError(details, code)


def _bearer(token: str) -> tuple[tuple[str, str], ...]:
    token = token.strip()
    if not (token.isascii() and token.isprintable()):
        raise ValueError("The token must be one line of printable ASCII characters")
    return (("authorization", f"Bearer {token}"),) if token else ()


def _roots(ca_file: str | os.PathLike[str]) -> bytes | None:
    if not ca_file:
        return None
    pem = pathlib.Path(ca_file).expanduser().read_bytes()
    if b"-----BEGIN CERTIFICATE-----" not in pem:
        raise ValueError(f"The CA file {os.fspath(ca_file)} holds no PEM certificate")
    return pem
