"""A long job says how far it is, in its document and on the terminal."""

import io
import re
import sys
from types import SimpleNamespace

import pytest

from foldipole import Client, WaitTimeoutError, progress
from foldipole.keywords import build_request
from foldipole_physics.progress import Progress, count_solve
from support.calls import body, start
from support.library import SLOW
from support.servers import eventually


def test_every_job_that_waits_for_a_long_solve_shows_its_progress(any_lab, capsys):
    key, request = any_lab.add_user(), build_request(None, SLOW | {"length": "957 mm"})
    ada, ben = any_lab.client(key), any_lab.client()
    first = start(ada, request)
    second = start(ben, request)

    def passes(client, job, solves):
        shown = body(client.get(f"/v1/jobs/{job['id']}?wait=0.2"))["progress"]
        return shown if shown and shown["solves"] > solves else None

    try:
        assert first["progress"] is None
        early = eventually(lambda: passes(ada, first, 0))
        late = eventually(lambda: passes(ben, second, early["solves"]))
        assert late["stage"] == "solving"
        assert late["fraction"] == pytest.approx(late["solves"] / 1001, abs=0.002)
        with Client(any_lab.url, key) as client, pytest.raises(WaitTimeoutError):
            client.wait(first["id"], timeout=2.1)
        assert re.fullmatch(r"Solving, \d+ %, \d+ solves: \d+ s so far\n", capsys.readouterr().err)
    finally:
        ended = body(ada.post(f"/v1/jobs/{first['id']}/cancel"))
        ben.post(f"/v1/jobs/{second['id']}/cancel")
    assert ended["progress"] is None


@pytest.mark.parametrize("on_a_terminal", [True, False])
def test_a_terminal_gets_one_live_line_and_a_file_a_few_plain_ones(on_a_terminal, monkeypatch):
    stream, clock = io.StringIO(), SimpleNamespace(now=0)
    stream.isatty = lambda: on_a_terminal
    monkeypatch.setattr(sys, "stderr", stream)
    monkeypatch.setattr(progress, "time", SimpleNamespace(monotonic=lambda: clock.now))
    with progress.ProgressLine() as line:
        for second in range(100):
            clock.now = second
            line.show(Progress("tuning", second, None), queued=second < 3)
            assert bool(stream.getvalue()) == (second >= 2)
    shown = stream.getvalue()
    if on_a_terminal:
        *_, last, blank, rest = shown.split("\r")
        assert "\n" not in shown
        assert (last, blank, rest) == ("Tuning, 99 solves: 1 min 39 s so far", " " * len(last), "")
    else:
        assert shown.splitlines() == [
            "Waiting in the queue: 2 s so far",
            *(f"Tuning, {count} solves: {count} s so far" for count in (6, 18, 54)),
        ]


def test_a_local_solve_is_shown_between_the_engines_reports(monkeypatch):
    monkeypatch.setattr(sys, "stderr", stream := io.StringIO())
    monkeypatch.setattr(progress, "QUIET_SECONDS", 0.01)
    with progress.showing_local_progress():
        count_solve(0.5)
        eventually(lambda: "Solving, 50 %, 1 solve: " in stream.getvalue())
