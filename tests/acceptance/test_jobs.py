import base64
import json
import struct
from pathlib import Path

import httpx
import pytest

import foldipole
from foldipole_models.schema.requests import WORKED_EXAMPLE
from support.calls import body, every, finish, fresh, refusal, solve, with_antenna, z_in

REFERENCE = Path(__file__).parents[1] / "data" / "textbook.jsonl"


def test_the_worked_example_to_its_printed_digits(any_lab):
    result = solve(any_lab.client(), WORKED_EXAMPLE)["result"]
    point = result["points"][0]

    def printed(name, digits):
        return round(point[name]["re"], digits), round(point[name]["im"], digits)

    assert round(result["line_impedance_ohm"], 3) == 300.143
    assert round(result["equivalent_radius_m"], 5) == 0.05257
    assert {name: round(value, 5) for name, value in result["antenna"].items()} == {
        "length": 13.62693,
        "spacing": 0.18437,
        "radius": 0.01499,
    }
    assert printed("z_line", 2) == (0, 2087.54)
    assert printed("z_antenna", 4) == (64.4152, -25.4245)
    assert printed("z_in", 2) == (269.61, -87.18)
    assert printed("z_in_approx", 3) == (257.661, -101.698)
    assert printed("gamma", 4) == (-0.0292, -0.1575)
    assert round(point["vswr"], 2) == 1.38
    assert round(10 ** (-point["return_loss_db"] / 20), 4) == 0.1602
    assert point["line_mode"] == "inductive"
    assert result["solver"]["engine"] == "PyNEC 2.4.1"
    assert result["solver"]["segments"] == 51


def test_the_reference_requests(lab):
    client = lab.client()
    for case in map(json.loads, REFERENCE.read_text().splitlines()):
        result = solve(client, case["request"])["result"]
        assert z_in(result) == pytest.approx(complex(*case["z_in"]), rel=5e-4)


def test_the_pole_and_the_zero_are_valid_json(lab):
    def point(length):
        response = lab.client().post(
            "/v1/jobs?wait=60", json=with_antenna(WORKED_EXAMPLE, length=length)
        )
        return json.loads(response.text, parse_constant=pytest.fail)["result"]["points"][0]

    half, full = point("λ/2"), point("1 wl")
    assert half["z_in"] == {part: 4 * value for part, value in half["z_antenna"].items()}
    assert (half["z_line"], half["line_mode"]) == (None, "open")
    assert (full["z_in"], full["y_in"], full["vswr"]) == ({"re": 0, "im": 0}, None, None)
    assert full["line_mode"] == "short"
    assert point("0.6 wl")["line_mode"] == "capacitive"


def test_submit_poll_and_list(any_lab):
    client = any_lab.client()
    label = "Robert'); DROP TABLE jobs;-- <b>λ</b> 📡\n"
    requests = [fresh(label=f"{label}{index}") for index in range(5)]
    responses = [client.post("/v1/jobs", json=request) for request in requests]
    for response in responses:
        job = response.json()
        assert response.status_code == (200 if job["status"] == "succeeded" else 202)
        assert body(client.get(response.headers["Location"]))["id"] == job["id"]
        assert finish(client, job)["status"] == "succeeded"
    listed = every(client, "/v1/jobs", limit=2)
    assert [job["request"] for job in listed] == requests[::-1]
    assert listed[0]["label"] == f"{label}4"
    assert every(client, "/v1/jobs", status="failed") == []
    assert body(client.post(f"/v1/jobs/{listed[0]['id']}/cancel")) == listed[0]


def test_points_keep_the_order_that_was_asked(lab):
    asked = [146e6, 144e6, 146e6, 145e6]
    result = solve(lab.client(), fresh(asked))["result"]
    assert [point["frequency_hz"] for point in result["points"]] == asked
    assert z_in(result, 0).imag > z_in(result, 3).imag > z_in(result, 1).imag


def test_an_idempotency_key_makes_one_job(any_lab):
    client, request, headers = any_lab.client(), fresh(), {"Idempotency-Key": "try-1"}
    first, again = (client.post("/v1/jobs", json=request, headers=headers).json() for _ in "12")
    assert first["id"] == again["id"]
    refusal(client.post("/v1/jobs", json=fresh(), headers=headers), 409)
    assert len(every(client, "/v1/jobs")) == 1
    assert any_lab.client().post("/v1/jobs", json=fresh(), headers=headers).is_success


def test_a_check_gives_si_and_makes_no_job(lab):
    client = lab.client()
    checked = body(client.post("/v1/checks", json=fresh(antenna={"spacing": "1 in"})))
    assert checked["antenna"]["spacing"] == 0.0254
    assert every(client, "/v1/jobs") == []


def test_tuning_and_comparing_through_the_queue(lab):
    client = lab.client()
    request = fresh(method="corrected", tune={"goal": "resonance"}, compare=True)
    result = solve(client, request)["result"]
    assert result["tuning"]["reached"]
    assert abs(z_in(result).imag) < 0.01
    assert [one["method"] for one in result["comparison"]] == [
        "textbook",
        "corrected",
        "full_wire",
        "galerkin",
    ]
    plain = solve(client, {"antenna": result["antenna"], "frequency": 145e6, "method": "corrected"})
    assert plain["cached"]
    assert z_in(plain["result"]) == z_in(result)


def test_every_example_in_the_openapi_schema_works(lab):
    client, tried = lab.client(), 0
    for path, operations in httpx.get(f"{lab.url}/openapi.json").json()["paths"].items():
        content = operations.get("post", {}).get("requestBody", {}).get("content", {})
        for example in content.get("application/json", {}).get("examples", {}).values():
            if path in ("/v1/jobs", "/v1/batches"):
                answer = body(client.post(f"{path}?wait=60", json=example["value"]))
                assert answer["status"] == "succeeded"
            elif path == "/v1/library":
                body(client.post(path, json=example["value"]), 201)
            else:
                solve(client, example["value"])
                body(client.post(path, json=example["value"]))
            tried += 1
    assert tried == 12


def test_points_may_come_as_columns(lab):
    client = lab.client()
    job = solve(client, fresh([146e6, 144e6, 145e6], gain=True, feed="auto"))
    path, points = f"/v1/jobs/{job['id']}", job["result"]["points"]
    result = body(client.get(path, headers={"Prefer": "points=columns"}))["result"]
    assert result["points"] == []
    assert result["columns"]["frequency_hz"] == [146e6, 144e6, 145e6]
    assert result["columns"]["z_feed"]["im"] == [point["z_feed"]["im"] for point in points]
    assert foldipole.Result(result).document == job["result"]

    result = body(client.get(path, headers={"Prefer": "points=columns, numbers=base64"}))["result"]
    column = result["columns"]["z_feed"]
    assert column["dtype"] == "complex128"
    parts = [point["z_feed"][part] for point in points for part in ("re", "im")]
    assert list(struct.unpack("<6d", base64.b64decode(column["base64"]))) == parts
    assert foldipole.Result(result).document == job["result"]
