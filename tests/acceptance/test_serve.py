import os
import pty
import signal
import socket
import sqlite3
import subprocess
import sys
import sysconfig
from contextlib import closing, suppress
from pathlib import Path

import httpx
import psutil

from support.calls import fresh, solve
from support.lab import BIN, Lab, clean_environment, foldipole
from support.servers import eventually, is_gone

ROOT = Path(__file__).parents[2]


def one_line(done):
    assert done.returncode != 0
    (line,) = done.stderr.splitlines()
    return line


def test_a_busy_data_folder_gets_one_line(lab):
    line = one_line(lab.run("serve", "--port", 0, check=False))
    assert str(lab.data_dir) in line
    assert lab.url in line


def test_a_busy_port_gets_one_line(tmp_path):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        port = taken.getsockname()[1]
        line = one_line(
            foldipole(clean_environment(tmp_path), "serve", "--port", port, check=False)
        )
    assert f"port {port}" in line


def test_a_data_folder_that_cannot_be_made_gets_one_line(tmp_path):
    (tmp_path / "file").touch()
    environment = clean_environment(tmp_path / "file" / "data")
    assert "file/data" in one_line(foldipole(environment, "serve", "--port", 0, check=False))


def test_a_bad_setting_is_named(tmp_path):
    environment = clean_environment(tmp_path, lease_seconds="soon")
    assert "FOLDIPOLE_LEASE_SECONDS" in one_line(foldipole(environment, "migrate", check=False))
    done = foldipole(clean_environment(tmp_path), "worker", check=False)
    assert "FOLDIPOLE_BROKER_URL" in one_line(done)


def test_a_newer_database_is_refused_by_every_part(tmp_path):
    environment = clean_environment(tmp_path, broker_url=f"redis+socket://{tmp_path}/none")
    foldipole(environment, "migrate")
    with closing(sqlite3.connect(tmp_path / "foldipole.sqlite")) as database, database:
        database.execute("UPDATE alembic_version SET version_num = '9999'")
    for command in ("serve --port 0", "api --port 0", "worker", "migrate", "users list"):
        assert "newer Foldipole" in one_line(foldipole(environment, *command.split(), check=False))


def test_only_the_api_listens_and_only_on_loopback(lab):
    listening = {
        connection.laddr
        for process in lab.family(lab.processes["serve"])
        for connection in process.net_connections()
        if connection.status == psutil.CONN_LISTEN
    }
    assert listening == {("127.0.0.1", lab.port)}


def test_the_api_never_loads_the_engine(lab):
    solve(lab.client(), fresh())
    assert not any("PyNEC" in region.path for region in lab.part("api").memory_maps())


def test_ctrl_c_stops_every_child_however_deep_the_data_folder(tmp_path):
    with Lab(tmp_path / ("deep ?#% földer " * 8) / ("x" * 100)) as lab:
        solve(lab.client(), fresh())
        assert f"{lab.url}/#key={lab.admin_key}" in lab.output_path.read_text()
        family = lab.family(lab.processes["serve"])
        lab.processes["serve"].send_signal(signal.SIGINT)
        assert lab.processes["serve"].wait(60) == 0
        eventually(lambda: all(map(is_gone, family)))
        assert {event["level"] for event in lab.events()} == {"info"}

        lab.run("users", "revoke", "admin")
        lab.start()
        assert "users rotate admin" in lab.output_path.read_text()
        key = lab.run("users", "rotate", "admin").stdout
        assert (lab.data_dir / "admin.key").read_text() == key


def test_on_a_terminal_every_part_logs_plain_lines(tmp_path):
    screen, terminal = pty.openpty()
    command, shown = [BIN / "foldipole", "serve", "--port=0", "--example"], b""
    environment = clean_environment(tmp_path, worker_processes=1)
    with subprocess.Popen(command, env=environment, stdout=terminal, stderr=terminal) as serve:
        os.close(terminal)
        try:
            while b"Ctrl-C stops it" not in shown:
                shown += os.read(screen, 4096)
        finally:
            serve.send_signal(signal.SIGINT)
        with os.fdopen(screen, "rb", buffering=0) as rest, suppress(OSError):
            while more := rest.read(4096):
                shown += more
    for line in ("api started", "worker started", "accepted: job", "group finished", "stopping"):
        assert line.encode() in shown
    assert b'{"' not in shown


def test_serve_can_follow_a_killed_parent(tmp_path):
    command = "foldipole serve --port 0 --follow-parent > output & wait"
    parent = psutil.Popen(["sh", "-c", command], env=clean_environment(tmp_path), cwd=tmp_path)
    try:
        eventually(lambda: any("ready" in path.read_text() for path in tmp_path.glob("output")))
        family = parent.children(recursive=True)
    finally:
        parent.kill()
    assert len(family) > 5
    eventually(lambda: all(map(is_gone, family)))


def test_a_built_wheel_serves_outside_the_checkout(tmp_path):
    def run(*command):
        subprocess.run(command, check=True, capture_output=True, cwd=tmp_path)

    run(sys.executable, "-m", "build", "--no-isolation", "--outdir", tmp_path, ROOT)
    run(sys.executable, "-m", "venv", "--without-pip", "venv")
    python = tmp_path / "venv" / "bin" / "python"
    (wheel,) = tmp_path.glob("*.whl")
    run(
        sys.executable, "-m", "pip", "--python", python, "install", "--no-index", "--no-deps", wheel
    )
    # The dependencies are borrowed. A folder added this way does not bring the checkout with it.
    (packages,) = tmp_path.glob("venv/lib/*/site-packages")
    assert all(path.name.startswith("foldipole") for path in packages.iterdir())
    (packages / "borrowed.pth").write_text(sysconfig.get_path("purelib"))

    output = tmp_path / "output"
    with output.open("w") as stdout:
        serve = subprocess.Popen(
            [python.with_name("foldipole"), "serve", "--port", "0", "--example"],
            env=clean_environment(tmp_path / "data"),
            cwd=tmp_path,
            stdout=stdout,
        )
    try:
        eventually(lambda: "Ctrl-C" in output.read_text() or serve.poll() is not None)
        assert "269.61 − j87.18" in output.read_text()
        url = (tmp_path / "data" / "service.url").read_text().strip()
        assert [httpx.get(url + path).status_code for path in ("/", "/docs")] == [200, 200]
    finally:
        serve.terminate()
    assert serve.wait(60) == 0
