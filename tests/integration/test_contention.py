"""Writers on PostgreSQL, each frozen before every one of its statements while others go on."""

import itertools
import random
import time
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing

import pytest
from sqlalchemy import func, select, text

from foldipole_models.results.rendering import render_brief
from foldipole_models.store import batches, jobs, leases, queue
from foldipole_models.store.database import Database, parse_url
from foldipole_models.store.errors import QuotaError
from foldipole_models.store.leases import Loss
from foldipole_models.store.submissions import Receipt
from foldipole_models.store.tables import solves
from foldipole_models.store.upkeep import prune_jobs, prune_results
from foldipole_models.store.versions import migrate
from support.calls import fresh, many
from support.driver import WORKER, StoreDriver
from support.statements import before_each_statement, interrupted

OTHER_WORKER = "b" * 32


@pytest.fixture
def lab(postgres):
    """Any wait for a lock is an error here."""
    url = postgres.new_database()
    postgres.execute(f"ALTER DATABASE {url.rpartition('/')[2]} SET lock_timeout = '100ms'")
    with closing(Database(parse_url(url))) as database:
        migrate(database)
        store = StoreDriver(database)
        store.lease()
        store.lease(OTHER_WORKER)
        yield store


def assert_all_end_well(store, user, ids):
    store.work()
    for job in (store.job(user, id) for id in ids):
        assert job["status"] == "succeeded"
        assert job["result"]["points"]
    with store.database.read() as connection:
        assert connection.scalar(select(func.count()).select_from(solves)) == 0


def submitting(store, user, request):
    return lambda: store.submit(user, [request, fresh()])


def solving(store, user, request):
    store.submit(user, [request, fresh()])
    return lambda: (claim := store.claim()) and store.finish(claim)


def cancelling(store, user, request):
    batch = store.submit(user, [request, fresh()])
    return lambda: batches.cancel_batch(store.database, user, batch)


def reclaiming(store, user, request):
    store.submit(user, [request, fresh()])
    store.lease("c" * 32, seconds=-1)
    store.claim(worker="c" * 32)
    return lambda: leases.reclaim_lapsed(store.database)


def pruning(store, user, request):
    store.submit(user, request)
    store.work()
    prune_jobs(store.database, time.time())
    return lambda: prune_results(store.database, time.time())


@pytest.mark.parametrize("writer", [submitting, solving, cancelling, reclaiming, pruning])
def test_a_frozen_writer_delays_nobody_and_no_job_is_lost(lab, writer):
    ada, bo = lab.user("ada"), lab.user("bo")

    def others_carry_on():
        own = lab.submit(bo, fresh())
        for worker in (WORKER, OTHER_WORKER):
            lab.lease(worker)
        leases.reclaim_lapsed(lab.database)
        for _ in range(2):
            if claim := lab.claim(pid=9, worker=OTHER_WORKER):
                lab.finish(claim)
        assert lab.job(bo, own)["status"] == "succeeded"
        shared.append(lab.submit(bo, request))

    for step in itertools.count():
        request, shared = fresh(), []
        if not interrupted(writer(lab, ada, request), step, others_carry_on):
            break
        assert_all_end_well(lab, bo, shared)
    assert step > 5


@pytest.mark.parametrize("writer", [submitting, solving, cancelling, reclaiming, pruning])
def test_a_submission_survives_whatever_happens_to_its_problem_meanwhile(lab, writer):
    ada, bo = lab.user("ada"), lab.user("bo")

    def submit():
        ids.append(lab.submit(bo, request))

    for step in itertools.count():
        request, ids = fresh(), []
        if not interrupted(submit, step, writer(lab, ada, request)):
            break
        assert_all_end_well(lab, bo, ids)
    assert step > 3


@pytest.mark.parametrize("frozen", ["submission", "claim"])
def test_a_job_stored_while_its_solve_is_claimed_comes_to_run(lab, frozen):
    ada, bo = lab.user("ada"), lab.user("bo")

    def submit():
        ids.append(lab.submit(bo, request))

    def claim():
        claims.append(lab.claim())

    first, second = (submit, claim) if frozen == "submission" else (claim, submit)
    for step in itertools.count():
        request, ids, claims = fresh(), [], []
        lab.submit(ada, request)
        if not interrupted(first, step, second):
            break
        queue.start_latecomers(lab.database, WORKER)
        job = lab.job(bo, *ids)
        assert job["status"] == "running"
        assert job["started_at"]
        lab.finish(*claims)
        assert_all_end_well(lab, bo, ids)
    assert step > 3


def test_a_warden_passes_over_the_claim_of_a_process_frozen_while_finishing(lab):
    user = lab.user("ada")

    def reclaim():
        with lab.database.write() as connection:
            leases.release(connection, claim.token, Loss.WORKER_LOST)

    def finish():
        lab.finish(claim)

    for step in itertools.count():
        job, claim = lab.submit(user, fresh()), lab.claim()
        if not interrupted(finish, step, reclaim):
            break
        assert_all_end_well(lab, user, [job])
    assert step > 5


@pytest.mark.parametrize("rivalry", ["same problem", "last process"])
def test_of_two_claims_made_at_once_only_one_stands(lab, rivalry):
    ada, bo = lab.user("ada"), lab.user("bo")
    leases.retire(lab.database, WORKER, Loss.SHUT_DOWN)
    lab.lease(processes=1 if rivalry == "last process" else 2)

    def first():
        claims.append(lab.claim(pid=1))

    def second():
        claims.append(lab.claim(pid=2))

    def submit_and_claim():
        lab.submit(bo, [request if rivalry == "same problem" else fresh()])
        second()

    for step in itertools.count():
        request, claims = fresh(), []
        lab.submit(ada, [request])
        if not interrupted(first, step, submit_and_claim):
            break
        (standing,) = filter(None, claims)
        lab.finish(standing)
        while claim := lab.claim():
            lab.finish(claim)
    assert step > 5


def test_a_process_that_loses_its_group_to_another_takes_the_next(lab):
    lab.submit(lab.user("ada"), many(250))
    claims = []

    def overtake(_, statement, __):
        if statement.startswith("UPDATE solves") and not claims:
            claims.append(lab.claim(pid=2))

    with before_each_statement(overtake):
        claims.append(lab.claim(pid=1))
    winner, loser = (claim.problems.keys() for claim in claims)
    assert len(loser) == len(winner) > 10
    assert not winner & loser


def test_jobs_sent_at_once_cost_one_solve(lab):
    ada, bo, request, ids = lab.user("ada"), lab.user("bo"), fresh(), {}

    def overtake(_, statement, __):
        if statement == "COMMIT":
            ids[bo] = lab.submit(bo, request)

    with before_each_statement(overtake):
        ids[ada] = lab.submit(ada, request)
    assert len(lab.finish(lab.claim()).jobs) == 2
    assert sorted(lab.job(user, id)["cached"] for user, id in ids.items()) == [False, True]


def test_cancelling_reads_each_row_a_few_times_with_an_idle_labs_statistics(lab):
    user, size, visits = lab.user("ada"), 1000, []
    lab.submit(user, many(100))
    lab.work()
    with lab.database.read() as connection:
        connection.execute(text("VACUUM ANALYZE"))
    batch = lab.submit(user, many(size))
    lab.submit(lab.user("bo"), many(size))

    def rows_visited(plan):
        rows = sum(n for name, n in plan.items() if name.startswith(("Actual Rows", "Rows Rem")))
        return rows * plan["Actual Loops"] + sum(map(rows_visited, plan.get("Plans", ())))

    def explain(connection, statement, parameters):
        if statement.startswith(("UPDATE", "DELETE")):
            connection.exec_driver_sql("SAVEPOINT trial")
            plan = connection.exec_driver_sql(
                f"EXPLAIN (ANALYZE, FORMAT JSON) {statement}", parameters
            )
            visits.append(rows_visited(plan.scalar()[0]["Plan"]))
            connection.exec_driver_sql("ROLLBACK TO trial")

    with before_each_statement(explain):
        batches.cancel_batch(lab.database, user, batch)
    assert size < sum(visits) < 20 * size


def test_a_users_quota_and_receipts_hold_against_their_own_threads(store):
    user, request = store.user("ada"), fresh()
    store.settings = store.settings.model_copy(update={"max_pending_jobs": 5})

    def is_accepted(request):
        try:
            return bool(store.submit(user, request))
        except QuotaError:
            return False

    with ThreadPoolExecutor(8) as pool:
        ids = pool.map(lambda _: store.submit(user, request, Receipt("key", "body")), range(8))
        assert len(set(ids)) == 1
        assert sum(pool.map(is_accepted, many(16))) == 4


def test_each_job_ends_once_among_racing_users_workers_and_wardens(store):
    requests, users = many(60), [store.user(name) for name in ("ada", "bo", "cy")]
    store.lease(processes=3)

    def use(user):
        chance, ended = random.Random(user.id), []
        for _ in range(12):
            batch = store.submit(user, chance.sample(requests, 8))
            if chance.random() < 0.4:
                ended += batches.cancel_batch(store.database, user, batch).jobs
            prune_results(store.database, time.time())
        return ended

    def work(pid):
        chance, ended = random.Random(pid), []
        while not all(one.done() for one in using) or queue.has_queued(store.database):
            if claim := store.claim(pid):
                if chance.random() < 0.2:
                    with store.database.write() as connection:
                        leases.release(connection, claim.token, Loss.SHUT_DOWN)
                ended += store.finish(claim).jobs
            time.sleep(0.005)
        return ended

    with ThreadPoolExecutor(6) as pool:
        using = [pool.submit(use, user) for user in users]
        working = [pool.submit(work, pid) for pid in range(3)]
        ended = Counter(id for one in using + working for id in one.result())
    stored = [
        job
        for user in users
        for job in jobs.list_jobs(
            store.database, user, jobs.JobFilter(), 1000, None, render_brief
        ).items
    ]
    assert len(stored) == 3 * 12 * 8
    assert set(ended.values()) == {1}
    assert all(job["id"] in ended or job["cached"] for job in stored)
    assert all(job["result"] or job["status"] == "cancelled" for job in stored)
