"""Requests that no other test has made, and short ways to send them."""

import itertools

import pytest

import foldipole

_serial = itertools.count(1)


def fresh(frequency=145e6, **fields):
    """A 2 m loop with proportions of its own, so that no stored result answers it."""
    antenna = {"length": round(0.93 + next(_serial) * 1e-6, 6), "spacing": 0.0171, "radius": 0.001}
    return {"antenna": antenna | fields.pop("antenna", {}), "frequency": frequency, **fields}


def many(count):
    return [fresh() for _ in range(count)]


def with_antenna(request, **changes):
    return request | {"antenna": request["antenna"] | changes}


def body(response, status=200):
    assert response.status_code == status, response.text
    return response.json()


def solve(client, request):
    job = body(client.post("/v1/jobs?wait=100", json=request))
    assert job["status"] == "succeeded", job["error"]
    return job


def start(client, request):
    return body(client.post("/v1/jobs", json=request), 202)


def finish(client, job):
    return body(client.get(f"/v1/jobs/{job['id']}?wait=100"))


def start_batch(client, requests):
    response = client.post("/v1/batches", json={"jobs": requests})
    assert response.is_success, response.text
    return response.json()


def finish_batch(client, batch):
    return body(client.get(f"/v1/batches/{batch['id']}?wait=100"))


def every(client, path, **query):
    """All the items of a paged list."""
    items = []
    while True:
        page = body(client.get(path, params=query))
        items += page["items"]
        if page["next"] is None:
            return items
        query["cursor"] = page["next"]


def z_in(result, index=0):
    value = result["points"][index]["z_in"]
    return complex(value["re"], value["im"])


def assert_batch_is_right(client, batch, requests):
    """Every job succeeded, in order, with the answer of a solve in this process."""
    assert finish_batch(client, batch)["counts"]["succeeded"] == len(requests)
    jobs = every(client, f"/v1/batches/{batch['id']}/jobs", limit=1000)
    for job, request in zip(jobs, requests, strict=True):
        expected = z_in(foldipole.analyze(request).document)
        assert z_in(job["result"]) == pytest.approx(expected, rel=1e-9)


def refusal(response, status=422):
    """The problem document's faults as {field: message}."""
    problem = body(response, status)
    assert response.headers["content-type"] == "application/problem+json"
    assert problem["status"] == status
    assert problem["detail"]
    return {fault["field"]: fault["message"] for fault in problem.get("errors", ())}
