"""Celery and the Redis client reach the same broker, and trust the same certificates."""

import asyncio
import subprocess
from contextlib import closing, suppress

import pytest
import redis
from kombu.exceptions import OperationalError

from foldipole_api.waiting import Waiters
from foldipole_models.runtime.broker import ENDED_CHANNEL, QUEUE, Broker
from foldipole_models.runtime.settings import Settings
from foldipole_physics.errors import InputError
from foldipole_worker.pool import celery_app
from support.servers import Redis, free_port
from support.system import require_program


@pytest.fixture(scope="module")
def server(tmp_path_factory):
    """Its certificate is its own, and names 127.0.0.1 only."""
    require_program("redis-server")
    folder, port = tmp_path_factory.mktemp("tls"), free_port()
    request = "req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -keyout key -out cert"
    names = "-subj /CN=broker -addext subjectAltName=IP:127.0.0.1"
    command = [require_program("openssl"), *request.split(), *names.split()]
    subprocess.run(command, cwd=folder, check=True, capture_output=True)
    files = ["--tls-cert-file", folder / "cert", "--tls-key-file", folder / "key"]
    with closing(Redis("--tls-port", str(port), "--tls-auth-clients", "no", *files)) as running:
        running.tls_url = running.url.replace("redis:", "rediss:").replace(
            f":{running.port}/", f":{port}/"
        )
        running.certificate = folder / "cert"
        yield running


def reaches(server, url):
    """Whether Celery connects, a ring arrives, a ping is answered and the API subscribes."""
    url = Settings(broker_url=url).required_broker_url()
    with redis.Redis.from_url(server.url) as plain:
        plain.delete(QUEUE)
        Broker(url).ring()

        async def subscribes():
            listener = asyncio.create_task(Waiters()._listen_once(url))
            while not (listener.done() or plain.pubsub_numsub(ENDED_CHANNEL)[0][1]):
                await asyncio.sleep(0.01)
            subscribed = not listener.done()
            # Python 3.11's wait_for, through which the client sends, can swallow a cancellation.
            while listener.cancel():
                await asyncio.sleep(0.01)
            with suppress(asyncio.CancelledError, redis.RedisError):
                await listener
            return subscribed

        rung = bool(plain.llen(QUEUE))
        return {celery_reaches(url), rung, Broker(url).is_up(), asyncio.run(subscribes())}


def celery_reaches(url):
    with celery_app(url).connection_for_read() as connection:
        try:
            return connection.default_channel.client.ping()
        except (redis.RedisError, OperationalError):
            return False


@pytest.mark.parametrize(
    ("host", "query", "trusted"),
    [
        ("127.0.0.1", "", False),
        ("127.0.0.1", "?ssl_cert_reqs=CERT_REQUIRED", False),
        ("127.0.0.1", "?ssl_ca_certs={}", True),
        ("127.0.0.1", "?ssl_ca_certs={}&ssl_cert_reqs=CERT_REQUIRED", True),
        ("127.0.0.1", "?ssl_cert_reqs=CERT_NONE", True),
        ("localhost", "?ssl_ca_certs={}", False),
        ("localhost", "?ssl_ca_certs={}&ssl_check_hostname=no", True),
    ],
)
def test_every_client_verifies_the_certificate_alike(server, host, query, trusted):
    url = server.tls_url.replace("127.0.0.1", host) + query.format(server.certificate)
    assert reaches(server, url) == {trusted}


@pytest.mark.parametrize(
    "name", ["BROKER_URL", "BROKER_READ_URL", "BROKER_WRITE_URL", "RESULT_BACKEND"]
)
def test_celerys_own_variables_are_ignored(server, monkeypatch, name):
    monkeypatch.setenv(f"CELERY_{name}", "memory://")
    assert reaches(server, server.url) == {True}


@pytest.mark.parametrize(
    ("url", "cause"),
    [
        ("rediss://127.0.0.1/0?ssl_cert_reqs=yes", "ssl_cert_reqs must be"),
        ("rediss://127.0.0.1/0?ssl_check_hostname=maybe", "ssl_check_hostname must be"),
        ("redis://127.0.0.1/0?ssl_cert_reqs=required", "rediss://"),
    ],
)
def test_unclear_tls_options_are_refused(url, cause):
    with pytest.raises(InputError, match=cause) as refusal:
        Settings(broker_url=url).required_broker_url()
    assert refusal.value.faults[0].field == "FOLDIPOLE_BROKER_URL"
