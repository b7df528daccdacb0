"""What a release stored opens, whole, in this one. Never regenerate these files; add new ones."""

import json

import pytest

from foldipole import analyze
from foldipole.service.backups import restore
from foldipole_models.results.documents import PENDING
from foldipole_models.results.rendering import render_result
from foldipole_models.store import jobs, leases
from foldipole_models.store.users import User
from foldipole_models.store.versions import migrate
from support.driver import StoreDriver
from support.releases import RELEASES, load_unmigrated, write_backup

DUMPS = sorted(RELEASES.glob("*.sql"))
USER = User(1, "lab", False)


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


def all_jobs(database):
    return jobs.list_jobs(database, USER, jobs.JobFilter(), 100, None, render_result).items


@pytest.mark.parametrize("way", ["restored", "migrated"])
@pytest.mark.parametrize("dump", DUMPS, ids=lambda path: path.stem)
def test_a_released_database_opens_and_its_queue_runs(dump, way, empty_database, tmp_path):
    if way == "restored":
        write_backup(dump, tmp_path / "released")
        restore(empty_database, tmp_path / "released")
    else:
        load_unmigrated(dump, empty_database)
        migrate(empty_database)
    shown, lines = all_jobs(empty_database), dump.with_suffix(".jobs.jsonl").read_bytes()
    assert_holds(shown, [json.loads(line) for line in lines.splitlines()])

    waiting = [job for job in shown if job["status"] in PENDING]
    assert waiting
    store = StoreDriver(empty_database)
    leases.reclaim_lapsed(empty_database)
    store.work()
    for job in waiting:
        result = store.job(USER, job["id"])["result"]
        assert not result["outdated"]
        assert_holds(result["points"], analyze(job["request"]).document["points"])


@pytest.fixture
def upgraded(empty_database):
    load_unmigrated(RELEASES / "0.1.0-lab.sql", empty_database)
    migrate(empty_database)
    return StoreDriver(empty_database)


def released_job(store, label):
    return next(job for job in reversed(all_jobs(store.database)) if job["label"] == label)


@pytest.mark.parametrize("label", ["worked", "sweep", "tuned", "perfect ground", "lossy Yagi"])
def test_what_the_release_solved_is_still_cached(upgraded, label):
    then = released_job(upgraded, label)
    now = upgraded.job(USER, upgraded.submit(USER, then["request"]))
    assert now["cached"]
    assert now["result"]["geometry_key"] == then["result"]["geometry_key"]
    assert not now["result"]["outdated"]
    for before, after in zip(then["result"]["points"], now["result"]["points"], strict=True):
        assert_holds(after["z_in"], before["z_in"])


def test_what_the_release_solved_over_soil_is_outdated_and_solved_again(upgraded):
    then = released_job(upgraded, "soil")
    assert then["result"]["outdated"]
    assert upgraded.job(USER, upgraded.submit(USER, then["request"]))["status"] == "queued"


def test_a_released_result_says_whether_its_mesh_was_the_default(upgraded):
    assert released_job(upgraded, "worked")["result"]["solver"]["default_segments"]
    assert not released_job(upgraded, "own mesh")["result"]["solver"]["default_segments"]
