"""What a release stored opens, whole, in this one. Never regenerate these files; add new ones."""

import json
import sqlite3
from contextlib import closing
from pathlib import Path

import pytest

from foldipole.service.backups import restore
from foldipole_models.store import jobs
from foldipole_models.store.users import User
from support.driver import StoreDriver

DUMPS = sorted((Path(__file__).parents[1] / "data" / "releases").glob("*.sql"))


def assert_holds(now, then):
    """`now` has all that `then` had. It may have more fields, and be marked as outdated."""
    if isinstance(then, dict):
        for name in then.keys() - {"outdated"}:
            assert_holds(
                now[name][: len(then[name])] if name == "warnings" else now[name], then[name]
            )
    elif isinstance(then, list):
        for pair in zip(now, then, strict=True):
            assert_holds(*pair)
    else:
        assert now == (pytest.approx(then, rel=1e-12) if isinstance(then, float) else then)


@pytest.mark.parametrize("dump", DUMPS, ids=lambda path: path.stem)
def test_a_released_database_opens_and_its_queue_runs(dump, empty_database, tmp_path):
    with closing(sqlite3.connect(tmp_path / "released")) as released:
        released.executescript(dump.read_text(encoding="utf-8"))
    restore(empty_database, tmp_path / "released")
    user, lines = User(1, "lab", False), dump.with_suffix(".jobs.jsonl").read_bytes().splitlines()
    shown = jobs.list_jobs(empty_database, user, jobs.JobFilter(), 100, None, brief=False).items
    assert_holds(shown, [json.loads(line) for line in lines])

    store = StoreDriver(empty_database)
    assert shown[0]["status"] == "queued"
    store.work()
    assert store.job(user, shown[0]["id"])["status"] == "succeeded"
