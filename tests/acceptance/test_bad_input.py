import json
import subprocess

import pytest

from foldipole_models.schema.limits import MAX_BATCH_BYTES, MAX_FILE_BYTES, MAX_JOB_BYTES
from support.calls import every, fresh, refusal, solve
from support.lab import BIN

GOOD = json.dumps(fresh(antenna={"spacing": 0.02}))


@pytest.fixture
def client(any_lab):
    client = any_lab.client()
    yield client
    assert every(client, "/v1/jobs") == []


def with_member(member):
    return GOOD.replace("{", "{" + member + ", ", 1)


@pytest.mark.parametrize(
    ("content", "field"),
    [
        ("", "body"),
        ("null", "body"),
        (GOOD[:-5], "body"),
        (b'{"label": "\xff"}', "body"),
        ("[" * 200_000, "body"),
        (with_member('"label": ' + "[" * 500 + "]" * 500), "label"),
        (with_member(r'"label": "a\u0000b"'), "label"),
        (with_member(r'"label": "\ud800"'), "label"),
        (with_member(r'"a\u0000": 1'), "a\0"),
        (with_member(r'"\udfff": 1'), "body"),
        (with_member(r'"\udfff": 1, "\udfff": 1'), r"\udfff"),
        (GOOD.replace("0.02", r'"1 \ud800"'), "antenna.spacing"),
        (GOOD.replace("0.02", r'"1\u0000 mm"'), "antenna.spacing"),
        (GOOD.replace("0.02", "NaN"), "antenna.spacing"),
        (GOOD.replace("0.02", "-Infinity"), "antenna.spacing"),
        (GOOD.replace("0.02", "1e999"), "antenna.spacing"),
        (GOOD.replace("0.02", "1e300"), "antenna.spacing"),
        (GOOD.replace("0.02", "9" * 400), "antenna.spacing"),
        (GOOD.replace("0.02", "9" * 100_000), "body"),
        (with_member('"solver": {"segments": ' + "9" * 30 + "}"), "solver.segments"),
    ],
    ids=lambda value: ascii(value)[:40],
)
def test_hostile_bodies(client, content, field):
    for path in ("/v1/jobs", "/v1/results/lookup"):
        assert field in refusal(client.post(path, content=content))
    entry = content if isinstance(content, bytes) else content.encode()
    assert refusal(client.post("/v1/batches", content=b'{"jobs": [' + entry + b"]}"))


@pytest.mark.parametrize(
    ("path", "field"),
    [
        ("/v1/jobs?limit=0", "limit"),
        ("/v1/jobs?limit=" + "9" * 30, "limit"),
        ("/v1/jobs?cursor=%00", "cursor"),
        ("/v1/jobs?cursor=Wzk5OTk5OTk5OTk5OTk5OTk5OTk5OTk5XQ", "cursor"),
        ("/v1/jobs?status=%00", "status"),
        (f"/v1/jobs/{'0' * 32}?wait=nan", "wait"),
        ("/v1/results?lenght=1", "lenght"),
        ("/v1/results?length=1%00", "length"),
        ("/v1/results?length=1e999", "length"),
        ("/v1/results?geometry_key=%00", "geometry_key"),
    ],
)
def test_hostile_queries(client, path, field):
    assert field in refusal(client.get(path))


@pytest.mark.parametrize("path", ["/v1/jobs/%00", "/v1/batches/%ED%A0%80", "/v1/results/'", "/v2"])
def test_hostile_paths(client, path):
    refusal(client.get(path), 404)


@pytest.mark.parametrize(
    ("path", "limit"),
    [
        ("/v1/jobs", MAX_JOB_BYTES),
        ("/v1/batches", MAX_BATCH_BYTES),
        ("/v1/imports", MAX_FILE_BYTES),
    ],
)
def test_oversized_bodies_whether_declared_or_chunked(client, path, limit):
    refusal(client.post(path, content=b" " * (limit + 1)), 413)
    refusal(client.post(path, content=(b" " * 65536 for _ in range(limit // 65536 + 2))), 413)


def test_an_integer_too_wide_for_64_bits_is_echoed(any_lab):
    job = solve(any_lab.client(), fresh(antenna={"material": 10**20}))
    assert job["request"]["antenna"]["material"] == 1e20


@pytest.mark.timeout(900)  # thousands of requests, beside the other tests
def test_schemathesis_finds_no_fault(any_lab, tmp_path):
    key = any_lab.add_user(admin=True)
    checks = "not_a_server_error,status_code_conformance,content_type_conformance"
    options = (
        f"--checks {checks},response_schema_conformance,response_headers_conformance "
        "--max-examples 15 --seed 1 --generation-database none --no-color "
        "--suppress-health-check all --request-timeout 120"
    )
    done = subprocess.run(
        [
            *(BIN / "schemathesis", "run", f"{any_lab.url}/openapi.json"),
            *("--header", f"Authorization: Bearer {key}", *options.split()),
        ],
        cwd=tmp_path,
        capture_output=True,
        text=True,
    )
    assert done.returncode == 0, done.stdout + done.stderr
