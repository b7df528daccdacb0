"""A database on a small file system that really fills up."""

import os
import shutil
import subprocess
import tempfile
from contextlib import contextmanager, suppress
from pathlib import Path

import pytest

from support.calls import assert_batch_is_right, body, fresh, many, refusal, solve, start_batch
from support.sabotage import SETUPS, watched_lab
from support.servers import NOBODY, Postgres, eventually, is_gone


@pytest.fixture
def small_disk():
    with tempfile.TemporaryDirectory(prefix="foldipole-disk-") as folder:
        command = ["mount", "-t", "tmpfs", "-o", "size=32m,mode=700", "tmpfs", folder]
        if os.geteuid() != 0 or subprocess.run(command).returncode != 0:
            (pytest.fail if os.environ.get("CI") else pytest.skip)("needs root, to mount a tmpfs")
        yield Path(folder)
        subprocess.run(["umount", "--lazy", folder], check=True)


@contextmanager
def filled(disk):
    with (disk / "filler").open("wb", buffering=0) as filler, suppress(OSError):
        while True:
            filler.write(bytes(4096))
    assert shutil.disk_usage(disk).free == 0
    try:
        yield
    finally:
        (disk / "filler").unlink()


@pytest.fixture(params=SETUPS)
def lab(request, small_disk, tmp_path):
    if request.param == "embedded":
        lab = watched_lab("embedded", tmp_path)
        lab.env["FOLDIPOLE_DATABASE_URL"] = f"sqlite:///{small_disk}/lab.sqlite"
        with lab:
            yield lab
        return
    server = Postgres()
    try:
        os.chown(small_disk, NOBODY, NOBODY)
        server.execute(f"CREATE TABLESPACE small LOCATION '{small_disk}'")
        url = server.new_database("TABLESPACE small")
        with watched_lab("postgres", tmp_path, database_url=url) as lab:
            yield lab
    finally:
        server.close()


def test_a_full_disk_gives_503_and_loses_nothing(lab, small_disk):
    client, known, requests = lab.client(), fresh(), many(600)
    solve(client, known)
    lab.sabotage.hold(*requests[300:])
    batch = start_batch(client, requests)
    lab.sabotage.await_attempt(requests[300])
    processes = [lab.part(name) for name in ("api", "worker", "pool")]

    with filled(small_disk):
        lab.sabotage.relent()
        # Space that the database already owns may take a little more, but not this much.
        response = client.post("/v1/batches", json={"jobs": many(10_000)})
        refusal(response, 503)
        assert int(response.headers["Retry-After"]) > 0
        body(client.post("/v1/results/lookup", json=known))

    assert_batch_is_right(client, batch, requests)
    assert len(body(client.get("/v1/batches"))["items"]) == 1
    eventually(lambda: lab.readiness()["ready"])
    assert not solve(client, fresh())["cached"]
    assert not any(map(is_gone, processes))
