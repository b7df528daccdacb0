"""The store, driven one step at a time as the API and a worker would drive it."""

from foldipole_models.runtime.settings import Settings
from foldipole_models.schema.keys import result_key
from foldipole_models.schema.plans import plan_job
from foldipole_models.store import jobs, leases, library_changes, queue, submissions, users
from foldipole_models.store.cache import result_row
from foldipole_physics.solve import solve

WORKER = "a" * 32


class StoreDriver:
    def __init__(self, database):
        self.database = database
        self.settings = Settings()

    def user(self, name):
        return users.authenticate(self.database, users.add_user(self.database, name))

    def submit(self, user, requests, receipt=None):
        """A job's id for one request, or a batch's for a list."""
        is_batch = isinstance(requests, list)
        entries = [
            submissions.Entry.of(plan_job(request), request)
            for request in (requests if is_batch else [requests])
        ]
        submission = submissions.Submission(
            user=user, entries=entries, is_batch=is_batch, receipt=receipt
        )
        return submissions.submit(self.database, submission, self.settings).public_id

    def job(self, user, public_id):
        return jobs.get_job(self.database, user, public_id)

    def save(self, user, name, request, **columns):
        columns |= library_changes.name_columns(name)
        columns |= library_changes.request_columns(self.database, request, plan_job(request), None)
        return library_changes.save_design(self.database, user, columns, self.settings)[0]

    def lease(self, worker=WORKER, seconds=600, processes=2, draining=False):
        leases.renew_lease(
            self.database, worker, processes=processes, seconds=seconds, draining=draining
        )

    def claim(self, pid=1, worker=WORKER):
        return queue.claim_group(self.database, worker, pid)

    def finish(self, claim):
        problems = {key: queue.decode_problem(text) for key, text in claim.problems.items()}
        rows = {key: result_row(result_key(p), solve(p), 0.001) for key, p in problems.items()}
        return queue.finish_group(self.database, claim.token, rows, {})

    def work(self):
        self.lease()
        while claim := self.claim():
            self.finish(claim)
