import time
import tracemalloc
from contextlib import closing

import pytest
from sqlalchemy import select

from foldipole.service.backups import back_up, restore
from foldipole_models.results.rendering import render_result
from foldipole_models.schema.plans import plan_job
from foldipole_models.store import batches, jobs, leases, library, library_changes, users
from foldipole_models.store.database import Database, parse_url
from foldipole_models.store.errors import ConflictError
from foldipole_models.store.statements import insert_rows
from foldipole_models.store.tables import receipts, results
from foldipole_models.store.upkeep import measure_size, prune_jobs, prune_results
from foldipole_physics.errors import InputError
from support.calls import fresh, many
from support.driver import StoreDriver
from support.releases import next_version


def all_jobs(store, user):
    return jobs.list_jobs(store.database, user, jobs.JobFilter(), 1000, None, render_result).items


def test_pruning_keeps_results_and_whatever_is_recent_or_unfinished(store):
    user, solved = store.user("ada"), fresh()
    store.submit(user, solved)
    store.submit(user, many(3))
    store.work()
    half_done = store.submit(user, [solved, fresh()])
    waiting = store.submit(user, fresh())
    cutoff = time.time()
    recent = store.submit(user, solved)

    assert prune_jobs(store.database, cutoff) == 4
    assert [job["batch_id"] or job["id"] for job in all_jobs(store, user)] == [
        recent,
        waiting,
        half_done,
        half_done,
    ]
    assert len(batches.list_batches(store.database, user, 10, None, mine=True).items) == 1
    assert store.job(user, recent)["cached"]


def test_pruning_results_keeps_those_that_are_recent_or_that_a_job_needs(store):
    user, spare = store.user("ada"), many(250)
    store.submit(user, spare)
    store.work()
    prune_jobs(store.database, cutoff := time.time())
    store.submit(user, recent := fresh())
    store.work()
    prune_jobs(store.database, time.time())
    kept = store.submit(user, spare[7])
    before = measure_size(store.database)
    assert (before.jobs, before.results, before.spare_results) == (1, 251, 250)
    assert 0 < before.spare_bytes < before.result_bytes < before.database

    assert prune_results(store.database, cutoff) == 249
    assert measure_size(store.database).results == 2
    assert store.job(user, kept)["result"]["points"]
    assert store.job(user, store.submit(user, recent))["cached"]
    assert store.job(user, store.submit(user, spare[8]))["status"] == "queued"


def test_a_design_outlives_its_job_its_owners_key_and_its_model(store, monkeypatch):
    ada, bo, solved = store.user("ada"), store.user("bo"), many(3)
    early = store.save(ada, "Saved before its solve", solved[0])
    store.submit(ada, solved)
    store.work()
    ids = [early, store.save(ada, "Saved after it", solved[1])]
    prune_jobs(store.database, time.time())
    assert prune_results(store.database, time.time()) == 1
    users.revoke_key(store.database, "ada")
    next_version(monkeypatch, "textbook", "impedance", "wires")
    again = library_changes.request_columns(store.database, solved[0], plan_job(solved[0]), None)
    library_changes.change_design(store.database, ada, early, again, None, store.settings)
    for id, request in zip(ids, solved, strict=False):
        design = library.get_design(store.database, bo, id)
        assert (design["request"], design["headline"]["outdated"]) == (request, True)


def test_each_users_room_in_the_library_is_limited(store):
    limits = {"max_library_designs": 2, "max_library_megabytes": 0.005}
    store.settings = store.settings.model_copy(update=limits)
    ada = store.user("ada")
    store.save(ada, "One", fresh(), note="x" * 3000)
    with pytest.raises(ConflictError, match=r"0\.005 MB"):
        store.save(ada, "Two", fresh(), note="x" * 3000)
    store.save(ada, "Two", fresh())
    with pytest.raises(ConflictError, match="2 designs"):
        store.save(ada, "Three", fresh())
    store.save(store.user("bo"), "One", fresh())
    assert measure_size(store.database).designs == 3


def test_backup_and_restore_hold_little_of_the_lab_in_memory(store, postgres, tmp_path):
    user = store.user("ada")
    store.submit(user, fresh())
    store.work()
    receipt = {"user_id": user.id, "request_hash": "r" * 64, "public_id": "p", "created_at": 1}
    with store.database.write() as connection:
        result = connection.execute(select(results)).one()._asdict()
        large = result | {"id": None, "record": bytes(1 << 20)}
        insert_rows(connection, results, [large | {"key": str(n)} for n in range(40)])
        insert_rows(connection, receipts, [receipt | {"key_hash": str(n)} for n in range(5_000)])
    url = f"sqlite:///{tmp_path}/new" if store.database.is_sqlite else postgres.new_database()
    with closing(Database(parse_url(url))) as database:
        tracemalloc.start()
        try:
            saved = back_up(store.database, tmp_path / "backup")
            assert restore(database, tmp_path / "backup") == saved
            _, peak = tracemalloc.get_traced_memory()
        finally:
            tracemalloc.stop()
    assert (saved["results"], saved["receipts"]) == (41, 5_000)
    assert peak < 25 << 20


@pytest.mark.parametrize("target", ["sqlite", "postgres"])
def test_a_backup_restores_whole_into_either_database(store, target, postgres, tmp_path):
    user = store.user("ada")
    store.submit(user, [*many(90), fresh([146e6, 144e6], label="λ ' ü")])
    store.work()
    interrupted = store.submit(user, fresh())
    store.claim()
    file = {"measurement": '{"filename": "ü.s1p"}', "measurement_file": bytes(range(256))}
    design = store.save(user, "λ ' ü", fresh(), **file)
    back_up(store.database, tmp_path / "backup")
    saved = (tmp_path / "backup").read_bytes()

    url = postgres.new_database() if target == "postgres" else f"sqlite:///{tmp_path}/new.sqlite"
    with closing(Database(parse_url(url))) as database:
        restored = StoreDriver(database)
        assert restore(database, tmp_path / "backup")["results"] == 91
        assert all_jobs(restored, user) == all_jobs(store, user)
        copy = library.get_design(database, user, design)
        assert copy == library.get_design(store.database, user, design)
        restored.save(user, "Later", fresh())

        later = restored.submit(newcomer := restored.user("bo"), fresh())
        leases.reclaim_lapsed(database)
        restored.work()
        assert restored.job(user, interrupted)["status"] == "succeeded"
        assert restored.job(newcomer, later)["status"] == "succeeded"
        with pytest.raises(ConflictError, match="already holds"):
            restore(database, tmp_path / "backup")
    assert (tmp_path / "backup").read_bytes() == saved


def test_no_file_is_overwritten_or_mistaken_for_a_backup(store, tmp_path):
    notes = tmp_path / "notes.txt"
    notes.write_text("not a backup, and long enough to have a header of its own" * 9)
    with pytest.raises(InputError, match="already exists"):
        back_up(store.database, notes)
    with pytest.raises(InputError, match="is not a file made by"):
        restore(store.database, notes)
