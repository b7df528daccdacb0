import stat

import httpx
import pytest

from support.calls import body, every, fresh, refusal, solve, start_batch


def test_a_key_is_added_rotated_and_revoked(any_lab):
    added = any_lab.run("users", "add", "Zoë O'Neil").stdout
    key = added.strip()
    assert added == f"{key}\n"
    assert body(any_lab.client(key).get("/v1/me")) == {"name": "Zoë O'Neil", "admin": False}
    job = solve(any_lab.client(key), fresh())

    new_key = any_lab.run("users", "rotate", "Zoë O'Neil").stdout.strip()
    refusal(any_lab.client(key).get("/v1/jobs"), 401)
    assert every(any_lab.client(new_key), "/v1/jobs") == [job]

    any_lab.run("users", "revoke", "Zoë O'Neil")
    refusal(any_lab.client(new_key).get("/v1/jobs"), 401)
    listed = any_lab.run("users", "list").stdout
    (row,) = (line for line in listed.splitlines() if line.startswith("Zoë O'Neil"))
    assert "revoked" in row


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [(["add", "admin"], "exists"), (["revoke", "nobody"], "no user"), (["add", "a\nb"], "name")],
)
def test_mistakes_get_one_line(lab, arguments, cause):
    done = lab.run("users", *arguments, check=False)
    assert done.returncode != 0
    assert done.stdout == ""
    assert [cause in line for line in done.stderr.splitlines()] == [True]


def test_keys_are_neither_stored_nor_logged(lab):
    key = lab.add_user()
    job = solve(lab.client(key), fresh())
    lab.client(key).get(f"/v1/jobs?key={key}")
    for path in (*lab.data_dir.glob("foldipole.sqlite*"), lab.log_path):
        for secret in (key, lab.admin_key):
            assert secret.encode() not in path.read_bytes()
    assert any(event.get("job_id") == job["id"] for event in lab.events())
    assert stat.S_IMODE((lab.data_dir / "admin.key").stat().st_mode) == 0o600


@pytest.mark.parametrize("authorization", [None, "Bearer fdp_wrong", "Basic YTpi", "Bearer"])
def test_every_route_but_the_public_ones_needs_a_key(lab, authorization):
    headers = {"Authorization": authorization} if authorization else {}
    with httpx.Client(base_url=lab.url, headers=headers) as anyone:
        for path, operations in anyone.get("/openapi.json").json()["paths"].items():
            for method in operations:
                response = anyone.request(method, path.replace("{id}", "0" * 32))
                if path in ("/healthz", "/readyz"):
                    assert response.status_code == 200
                else:
                    refusal(response, 401)
                    assert response.headers["WWW-Authenticate"] == "Bearer"


def test_work_is_its_owners_and_the_admins(any_lab):
    owner, other, admin = any_lab.client(), any_lab.client(), any_lab.client(any_lab.admin_key)
    job, batch = solve(owner, fresh())["id"], start_batch(owner, [fresh()])["id"]
    for method, path in [
        ("GET", f"/v1/jobs/{job}"),
        ("GET", f"/v1/jobs/{job}/export?format=csv"),
        ("POST", f"/v1/jobs/{job}/cancel"),
        ("GET", f"/v1/batches/{batch}"),
        ("GET", f"/v1/batches/{batch}/jobs"),
        ("POST", f"/v1/batches/{batch}/cancel"),
    ]:
        unknown = path.replace(job, "0" * 32).replace(batch, "0" * 32)
        assert body(other.request(method, path), 404) == body(other.request(method, unknown), 404)
        assert owner.request(method, path).status_code == 200
        assert admin.request(method, path).status_code == 200
    assert every(other, "/v1/jobs") == every(other, "/v1/batches") == []
    assert job in [one["id"] for one in body(admin.get("/v1/jobs"))["items"]]
    assert job not in [one["id"] for one in body(admin.get("/v1/jobs?mine=true"))["items"]]
