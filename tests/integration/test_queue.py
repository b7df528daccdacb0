from concurrent.futures import ThreadPoolExecutor

import pytest

from foldipole_models.store import batches, jobs, leases, queue
from foldipole_models.store.errors import QuotaError
from foldipole_models.store.leases import MAX_ATTEMPTS, Loss
from foldipole_physics.errors import InputError
from support.calls import fresh, many
from support.driver import WORKER

OTHER_WORKER = "b" * 32


def slow():
    sweep = {"start": 140e6, "stop": 150e6, "points": 5001}
    return fresh(sweep, solver={"sweep": "direct"})


def release(store, claim, loss):
    with store.database.write() as connection:
        return leases.release(connection, claim.token, loss)


def test_racing_processes_never_share_a_solve(store):
    store.submit(store.user("ada"), many(600))
    store.lease(processes=8)

    def claim_all(pid):
        taken = []
        while claim := store.claim(pid):
            taken += claim.problems
            failed = {key: {"code": "test", "message": key} for key in claim.problems}
            queue.finish_group(store.database, claim.token, {}, failed)
        return taken

    with ThreadPoolExecutor(6) as pool:
        taken = [key for keys in pool.map(claim_all, range(6)) for key in keys]
    assert len(taken) == len(set(taken)) == 600


def test_a_short_batch_is_shared_among_the_processes(store):
    store.submit(store.user("ada"), many(80))
    store.lease(processes=2)
    first, second = store.claim(1), store.claim(2)
    assert first.needs_help
    assert 20 <= len(second.problems) <= len(first.problems) <= 41


def test_a_result_after_the_lease_has_passed_changes_nothing(store):
    user = store.user("ada")
    job = store.submit(user, fresh())
    store.lease(seconds=-1)
    late = store.claim()
    assert leases.reclaim_lapsed(store.database)[0] == 1
    store.lease(OTHER_WORKER)
    current = store.claim(worker=OTHER_WORKER)

    assert store.finish(late).jobs == []
    assert store.job(user, job)["status"] == "running"
    assert store.finish(current).jobs == [job]
    assert store.finish(current).jobs == []


def test_a_warden_that_was_held_up_does_not_reclaim_its_own_solves(store):
    store.submit(store.user("ada"), fresh())
    store.lease(seconds=-1)
    claim = store.claim()
    assert leases.reclaim_lapsed(store.database, sparing=WORKER)[0] == 0
    assert store.finish(claim).jobs


def test_equal_solves_share_their_attempts(store):
    user, request = store.user("ada"), fresh()
    ids = [store.submit(user, request) for _ in range(3)]
    store.lease()
    for _ in range(MAX_ATTEMPTS):
        release(store, store.claim(), Loss.CRASHED)
    assert store.claim() is None
    assert [store.job(user, id)["status"] for id in ids] == ["failed"] * 3


def test_a_claim_whose_commit_went_unheard_is_taken_again(store):
    store.submit(store.user("ada"), fresh())
    store.lease()
    assert store.claim(pid=7).problems == store.claim(pid=7).problems


def test_a_draining_worker_takes_nothing(store):
    store.submit(store.user("ada"), fresh())
    store.lease(draining=True)
    assert store.claim() is None


def test_users_take_turns(store):
    first, second = store.user("ada"), store.user("bo")
    ids = [store.submit(first, many(300)), store.submit(second, many(300))]
    store.lease()
    turns = [store.finish(store.claim()).batches[0] for _ in range(4)]
    assert turns[:2] == turns[2:]
    assert set(turns) == set(ids)


def test_the_reserve_process_takes_only_quick_single_jobs(store):
    greedy, other = store.user("ada"), store.user("bo")
    store.submit(greedy, [slow() for _ in range(3)])
    store.submit(greedy, slow())
    store.lease(processes=2)
    assert store.claim(pid=1)
    assert store.claim(pid=2)
    assert store.claim(pid=3) is None
    job = store.submit(other, fresh())
    assert store.finish(store.claim(pid=3)).jobs == [job]


def test_a_single_job_lifts_its_solve_out_of_a_batch(store):
    requests = many(500)
    store.submit(store.user("ada"), requests)
    job = store.submit(store.user("bo"), requests[-1])
    store.lease()
    assert job in store.finish(store.claim(pid=1)).jobs + store.finish(store.claim(pid=2)).jobs


@pytest.mark.parametrize(
    ("loss", "code"), [(Loss.CRASHED, "solver_crashed"), (Loss.WORKER_LOST, "worker_lost")]
)
def test_attempts_are_bounded(store, loss, code):
    user = store.user("ada")
    job = store.submit(user, fresh())
    store.lease()
    for _ in range(MAX_ATTEMPTS):
        release(store, store.claim(), loss)
    assert store.claim() is None
    assert store.job(user, job)["error"]["code"] == code


def test_a_shutdown_is_not_an_attempt(store):
    user = store.user("ada")
    job = store.submit(user, fresh())
    store.lease()
    for _ in range(MAX_ATTEMPTS + 1):
        release(store, store.claim(), Loss.SHUT_DOWN)
    assert store.job(user, job)["status"] == "queued"


def test_a_cancelled_job_stays_cancelled_when_its_result_arrives(store):
    user = store.user("ada")
    job = store.submit(user, fresh())
    store.lease()
    claim = store.claim()
    jobs.cancel_job(store.database, user, job)
    store.finish(claim)
    assert store.job(user, job)["status"] == "cancelled"
    assert store.job(user, job)["result"] is None


def test_cancelling_a_batch_leaves_only_what_others_want(store):
    user, requests = store.user("ada"), many(50)
    batch = store.submit(user, requests)
    store.submit(store.user("bo"), requests[:2])
    batches.cancel_batch(store.database, user, batch)
    store.lease()
    assert len(store.claim(pid=1).problems) == 2
    assert store.claim(pid=2) is None


def test_queued_work_is_limited_by_its_estimated_time(store):
    user = store.user("ada")
    cost = queue.QUICK_SECONDS * 100
    store.settings = store.settings.model_copy(update={"max_pending_seconds": cost})
    with pytest.raises(InputError, match="send fewer"):
        store.submit(user, [slow() for _ in range(60)])

    def keep_submitting():
        for _ in range(60):
            store.submit(user, slow())

    with pytest.raises(QuotaError):
        keep_submitting()
