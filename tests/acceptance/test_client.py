import warnings
from concurrent.futures import ThreadPoolExecutor
from datetime import datetime

import numpy as np
import pytest

import foldipole
from foldipole import Client, FoldipoleWarning
from support.library import SLOW, TWO_METRE, UNTRUSTED, WORKED, WORKED_REQUEST, WORKED_Z_IN

pytestmark = pytest.mark.filterwarnings("ignore::foldipole.FoldipoleWarning")


@pytest.fixture
def client(lab):
    with Client(lab.url, lab.add_user()) as connected:
        yield connected


def test_the_service_and_this_process_give_the_same_result(client):
    request = TWO_METRE | {"length": "951.25 mm", "frequency": np.linspace(14e7, 15e7, 41)}
    remote, local = client.analyze(**request, label="mine"), foldipole.analyze(**request)
    assert remote.id == local.id
    assert remote.z_in == pytest.approx(local.z_in, rel=1e-9)
    assert (type(remote), remote.label) == (type(local), "mine")
    assert client.analyze(WORKED_REQUEST).z_in[0] == pytest.approx(WORKED_Z_IN, abs=0.01)


@pytest.mark.parametrize(
    "changes",
    [{"spacing": "2 mm"}, {"lenght": 1}, {"length": np.nan}, {"label": "\ud800"}],
    ids=ascii,
)
def test_bad_input_is_the_same_error_as_in_this_process(client, changes):
    with pytest.raises(foldipole.InputError) as local:
        foldipole.analyze(**TWO_METRE | changes)
    with pytest.raises(foldipole.InputError) as remote:
        client.analyze(**TWO_METRE | changes)
    assert remote.value.faults == local.value.faults


def test_a_job_is_submitted_awaited_listed_and_exported(client):
    job = client.wait(client.submit(**WORKED, label="homework").id)
    assert (job.status, job.label, job.error) == ("succeeded", "homework", None)
    assert [listed.id for listed in client.jobs()] == [job.id]
    assert client.jobs(status="failed") == []
    assert client.export(job, "nec", deck="loop") == job.result().export("nec", deck="loop")
    assert client.cancel(job).status == "succeeded"


def test_lookup_and_search_find_only_what_was_computed(client):
    request = TWO_METRE | {"length": "0.91234 m", "spacing": "23.45 mm"}
    assert client.lookup(**request) is None
    computed = client.analyze(**request)
    assert client.lookup(**request).z_in == computed.z_in
    assert client.result(computed.id, reference_impedance="50 ohm").reference_impedance_ohm == 50
    found = client.search(length_min=np.float64(0.9123), length_max="912.4 mm", spacing="23.45 mm")
    assert [result.id for result in found] == [computed.id]
    assert len(client.jobs()) == 1


def test_a_design_is_found_by_name_and_an_edit_of_a_stale_copy_is_refused(client, lab):
    name = f"Twin {lab.port}"
    saved = client.save_design(name, **TWO_METRE, note="first")
    with Client(lab.url, lab.add_user()) as ben, Client(lab.url, lab.add_user()) as cy:
        bens = ben.save_design(name, ben.submit(**WORKED))
        assert [one.id for one in cy.designs(name, until=datetime.now())] == [bens.id, saved.id]
        assert ben.open_design(name).id == bens.id
        with pytest.raises(foldipole.InputError, match="owner: is needed"):
            cy.open_design(name)
        found = cy.analyze(cy.open_design(name, owner=saved.owner).request)
        assert found.z_in == pytest.approx(foldipole.analyze(**TWO_METRE).z_in)
    client.edit_design(saved, note="second")
    with pytest.raises(foldipole.ServiceError, match="has changed"):
        client.edit_design(saved, note="third")
    assert client.open_design(saved).note == "second"


def test_warnings_are_issued_at_the_callers_line(client):
    with warnings.catch_warnings(record=True, action="always") as caught:
        result = client.analyze(**UNTRUSTED)
    ours = [warning for warning in caught if warning.category is FoldipoleWarning]
    assert [warning.filename for warning in ours] == [__file__] * len(result.warnings) != []


def test_a_wait_times_out_and_the_job_can_be_cancelled(client):
    with pytest.raises(foldipole.WaitTimeoutError) as late:
        client.analyze(**SLOW, timeout=0.2)
    with pytest.raises(foldipole.FoldipoleError, match="wait for it first"):
        client.job(late.value.id).result()
    with pytest.raises(foldipole.JobCancelledError):
        client.wait(client.cancel(late.value.id)).result()


def test_another_users_job_and_a_made_up_id_are_not_found(client, lab):
    job = client.submit(**WORKED)
    with Client(lab.url, lab.add_user()) as other:
        for id in (job.id, "nothing", "../me", ""):
            with pytest.raises(foldipole.NotFoundError):
                other.job(id)


@pytest.mark.parametrize("key", ["wrong", "clé", "two\nlines"])
def test_a_wrong_key_is_refused(lab, key):
    with pytest.raises(foldipole.AuthenticationError), Client(lab.url, key) as client:
        client.me()


def test_an_idempotency_key_names_one_job(client):
    first, again = (client.submit(**WORKED, idempotency_key="run-1") for _ in range(2))
    assert first.id == again.id
    with pytest.raises(foldipole.ServiceError) as conflict:
        client.submit(**TWO_METRE, idempotency_key="run-1")
    assert conflict.value.status == 409


def test_a_grid_comes_back_in_order_with_a_progress_bar(client, capsys):
    lengths = np.linspace(0.97, 0.93, 3)
    results = client.run_batch(base=TWO_METRE, grid={"spacing": [0.02, 0.03], "length": lengths})
    frame = results.to_dataframe()
    assert frame.spacing_m.tolist() == [0.02] * 3 + [0.03] * 3
    assert frame.length_m.tolist() == pytest.approx([*lengths, *lengths])
    alone = foldipole.analyze(**TWO_METRE | {"spacing": 0.03, "length": 0.93})
    assert results[-1].z_in == pytest.approx(alone.z_in)
    assert results.failures == {}
    printed = capsys.readouterr()
    assert ("6/6" in printed.err, printed.out) == (True, "")


def test_a_batch_longer_than_a_page_keeps_its_order(client):
    requests = (WORKED_REQUEST | {"label": str(number)} for number in range(1_005))
    results = client.run_batch(requests, progress=False)
    assert [result.label for result in results] == list(map(str, range(1_005)))
    assert len(client.jobs(limit=1_002, brief=True)) == 1_002
    assert len(repr(results).splitlines()) < 20


def test_a_job_without_a_result_does_not_lose_the_others(client):
    batch = client.submit_batch([WORKED, SLOW | {"length": "952 mm"}, TWO_METRE], label="mixed")
    with pytest.raises(foldipole.WaitTimeoutError):
        client.wait_batch(batch, timeout=0, progress=False)
    client.cancel(client.batch_jobs(batch).jobs[1])
    with pytest.warns(FoldipoleWarning, match="1 of 3 jobs have no result"):
        results = client.wait_batch(batch.id, progress=False)
    assert [result is None for result in results] == [False, True, False]
    assert list(results.failures) == [1]
    assert results.to_dataframe().status.tolist() == ["succeeded", "cancelled", "succeeded"]
    assert [listed.label for listed in client.batches()] == ["mixed"]


def test_one_bad_request_makes_no_batch(client):
    with pytest.raises(foldipole.InputError, match=r"jobs\[1\]\.antenna\.length"):
        client.run_batch([WORKED, WORKED | {"length": "long"}])
    assert client.jobs() == []


def test_threads_share_a_client(client):
    lengths = [0.94 + step / 1000 for step in range(8)]
    with ThreadPoolExecutor(4) as pool:
        results = pool.map(lambda size: client.analyze(**TWO_METRE | {"length": size}), lengths)
    assert [result.antenna["length"] for result in results] == lengths
