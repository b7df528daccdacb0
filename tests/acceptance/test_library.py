"""The library's routes, and the lists that keep a lab's work tidy."""

import base64
from concurrent.futures import ThreadPoolExecutor
from datetime import date, timedelta

import pytest

from support.calls import body, every, fresh, refusal, solve, z_in

# In cp1252, with Windows line ends.
SWEEP = b"! 20\xb0C\r\n# MHz S RI R 50\r\n144 0.1 -0.2\r\n145 0.05 0\r\n146 0.1 0.2\r\n"
UPLOAD = {"filename": 'C:\\vna\\tür "1".s1p', "base64": base64.b64encode(SWEEP).decode()}
FEED = [{"type": "coax_balun", "cable": "RG-58"}]
DRAWN = {
    "wires": [{"start": [0, 0, -0.48], "end": [0, 0, 0.48], "radius": 0.001, "segments": 11}],
    "sources": [{"wire": 1, "segment": 6}],
}


def save(client, name, status=201, **parts):
    return body(client.post("/v1/library", json={"name": name, **parts}), status)


def test_a_design_is_shared_whole_but_its_job_stays_private(any_lab):
    ada, ben, admin = any_lab.client(), any_lab.client(), any_lab.client(any_lab.admin_key)
    request = fresh("145 MHz", feed=FEED)
    job = solve(ada, request | {"label": "my secret"})
    saved = save(ada, "Roof loop", job_id=job["id"], note="Two\nlines", measurement=UPLOAD)
    path = f"/v1/library/{saved['id']}"

    copy = body(ben.get(path))
    assert copy == saved | {"editable": False}
    assert (copy["request"], copy["note"]) == (request, "Two\nlines")
    assert copy["headline"]["vswr"] == job["result"]["points"][0]["vswr"]
    assert base64.b64decode(copy["measurement"]["base64"]) == SWEEP
    assert copy["measurement"]["filename"] == 'tür "1".s1p'
    download = ben.get(f"{path}/measurement")
    assert download.content == SWEEP
    assert download.headers["content-disposition"].endswith("UTF-8''t%C3%BCr%20%221%22.s1p")
    save(ada, "Labelled", request=request | {"label": "my secret"})
    for where in (path, "/v1/library", "/v1/antennas"):
        assert "my secret" not in ben.get(where).text
        assert job["id"] not in ben.get(where).text

    for other in (ben, admin):
        save(other, "Not mine", 404, job_id=job["id"])
    refusal(ben.patch(path, json={"note": "mine now"}), 403)
    refusal(ben.delete(path), 403)
    changed = body(admin.patch(path, json={"measurement": None}))
    assert (changed["owner"], changed["note"]) == (saved["owner"], "Two\nlines")
    refusal(ben.get(f"{path}/measurement"), 404)
    assert admin.delete(path).status_code == 204
    refusal(ada.get(path), 404)


@pytest.mark.parametrize(
    ("antenna", "fields"),
    [
        ({"spacing": "40 mm", "diameter": "6 mm"}, {"frequency": "145 MHz", "feed": FEED}),
        ({"spacing": "47 mm", "diameter": "6 mm", "dimensions": "outside"}, {"frequency": 145e6}),
        ({"length": "0.45 wl", "spacing": "0.01 wl", "diameter": "0.001 wl"}, {}),
    ],
)
def test_a_tuned_job_saves_the_antenna_that_was_answered(lab, antenna, fields):
    ada = lab.client()
    job = solve(ada, {"antenna": antenna, "tune": {"goal": "resonance"}, **fields})
    saved = save(ada, "Tuned", job_id=job["id"])
    assert "tune" not in saved["request"]
    assert saved["request"].get("feed") == fields.get("feed")
    assert saved["headline"]["result_id"] == job["result"]["id"]
    again = solve(ada, saved["request"])["result"]
    assert again["geometry_key"] == job["result"]["geometry_key"]
    assert z_in(again) == pytest.approx(z_in(job["result"]), rel=1e-6)
    if "feed" in fields:
        assert saved["request"]["antenna"]["diameter"] == "6 mm"
    length = job["result"]["antenna"]["length"]
    assert [one["id"] for one in every(ada, "/v1/library", length=length, mine=True)] == [
        saved["id"]
    ]


def test_finding_designs(any_lab):
    owner = f"Zoë {any_lab.port}"
    ada, ben = any_lab.client(any_lab.add_user(owner)), any_lab.client()
    names = ["Große Schleife", "ДИПОЛЬ 100%", "a_b", "axb\\"]
    for index, name in enumerate(names):
        saved = save(ada, name, request=fresh(antenna={"length": 0.9 + index / 100}))
    assert saved["headline"] is None
    save(ada, "Drawn", request={"antenna": DRAWN, "frequency": "100 MHz"})

    def found(**query):
        return [one["name"] for one in every(ben, "/v1/library", owner=owner.upper(), **query)]

    assert found(limit=2) == ["Drawn", *reversed(names)]
    for part, index in {"GROSSE sch": 0, "диполь": 1, "%": 1, "_": 2, "\\": 3}.items():
        assert found(name=part) == [names[index]]
    assert found(length_min="905 mm", length_max="0.92 m") == [names[2], names[1]]
    assert found(frequency_max="120 MHz") == ["Drawn"]
    assert found(length=0.912, near=True, limit=1) == [names[i] for i in (1, 2, 0, 3)]
    day = date.fromisoformat(saved["created_at"][:10])
    assert names[3] in found(since=str(day), until=str(day))
    assert found(until=str(day - timedelta(2))) == found(since=str(day + timedelta(2))) == []
    assert names[3] in found(since=saved["created_at"], until=saved["created_at"])
    assert "since" in refusal(ben.get("/v1/library?since=31/3/2025"))

    solve(ben, saved["request"])
    assert every(ben, "/v1/library", owner=owner, name="axb")[0]["headline"]["z_in"]


def test_repeats_are_harmless_and_no_change_is_lost(any_lab):
    ada, design = any_lab.client(), {"name": "Loop", "request": fresh()}
    with ThreadPoolExecutor(4) as pool:
        answers = list(pool.map(lambda _: ada.post("/v1/library", json=design), range(4)))
    assert sorted(answer.status_code for answer in answers) == [200, 200, 200, 201]
    (id,) = {answer.json()["id"] for answer in answers}
    save(ada, " LOOP ", 409, request=fresh())
    save(any_lab.client(), "Loop", request=fresh())
    save(ada, "Other", request=fresh())

    path = f"/v1/library/{id}"
    refusal(ada.patch(path, json={"name": "other"}), 409)
    for _ in range(2):
        assert body(ada.patch(path, json={"note": "first", "revision": 1}))["revision"] == 2
    refusal(ada.patch(path, json={"note": "second", "revision": 1}), 409)
    refusal(ada.delete(f"{path}?revision=1"), 409)
    assert body(ada.get(path))["note"] == "first"


def test_a_bad_design_is_refused_by_field(lab):
    ada, good = lab.client(), {"name": "Good", "request": fresh()}
    for change, field in [
        ({"name": " \u200b"}, "name"),
        ({"name": "a\x1b[2J"}, "name"),
        ({"note": "\0"}, "note"),
        ({"request": None}, "request"),
        ({"request": fresh(antenna={"spacing": -1})}, "antenna.spacing"),
        ({"measurement": {"filename": "a.s1p", "text": "hello"}}, "measurement"),
        ({"measurement": {"filename": "a.s1p", "base64": "é"}}, "measurement.base64"),
    ]:
        assert field in refusal(ada.post("/v1/library", json=good | change))
    assert every(ada, "/v1/library", mine=True) == []


def test_an_unlisted_job_is_otherwise_ordinary(any_lab):
    ada = any_lab.client()
    shown = solve(ada, fresh())
    hidden = body(
        ada.post("/v1/jobs?wait=100&listed=false", json=shown["request"] | {"gain": True})
    )
    assert body(ada.get(f"/v1/jobs/{hidden['id']}")) == hidden
    assert [job["id"] for job in every(ada, "/v1/jobs")] == [shown["id"]]
    assert every(ada, "/v1/jobs", include_unlisted=True) == [hidden, shown]

    (antenna,) = every(ada, "/v1/antennas", length=shown["request"]["antenna"]["length"], results=1)
    assert (antenna["result_count"], antenna["antenna"]) == (2, shown["result"]["antenna"])
    assert [result["id"] for result in antenna["results"]] == [hidden["result"]["id"]]
