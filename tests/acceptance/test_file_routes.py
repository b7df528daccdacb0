import pytest

from support.calls import body, fresh, refusal, solve, z_in

BAND = {"start": "130 MHz", "stop": "160 MHz", "points": 61}


def test_an_exported_deck_imports_to_the_same_answer(lab):
    client = lab.client()
    job = solve(client, fresh(method="full_wire", label='a"\r\nEN\r\nSet-Cookie: x'))
    deck = client.get(f"/v1/jobs/{job['id']}/export?format=nec")
    name = f"foldipole-{job['result']['id'][:8]}.nec"
    assert deck.headers["Content-Disposition"] == f'attachment; filename="{name}"'
    imported = body(client.post("/v1/imports", params={"filename": name}, content=deck.content))
    again = solve(client, imported["request"] | {"method": "full_wire"})
    assert z_in(again["result"]) == pytest.approx(z_in(job["result"]), abs=0.1)


def test_a_spreadsheet_imports_as_a_batch(lab):
    client = lab.client()
    table = (
        "Length (mm);Spacing (mm);Diameter (mm);Frequency (MHz)\r\n940,5;20;4;145\r\n950;20;4;145"
    )
    imported = body(client.post("/v1/imports?filename=loops.csv", content=table.encode("utf-16")))
    batch = body(client.post("/v1/batches?wait=60", json=imported["request"]))
    jobs = body(client.get(f"/v1/batches/{batch['id']}/jobs"))["items"]
    assert [job["result"]["antenna"]["length"] for job in jobs] == [0.9405, 0.95]


def test_a_measurement_shows_its_shift_in_resonance(lab):
    client, request = lab.client(), fresh(BAND)
    predicted = solve(client, request)["result"]
    longer = {name: size * 1.02 for name, size in request["antenna"].items()}
    built = solve(client, request | {"antenna": longer})["result"]
    measured = client.get(f"/v1/results/{built['id']}/export?format=s1p&reference_impedance=50")
    overlay = body(client.post(f"/v1/results/{predicted['id']}/overlay", content=measured.content))
    assert overlay["shift_percent"] == pytest.approx(100 * (1 / 1.02 - 1), abs=0.01)
    assert refusal(client.post(f"/v1/results/{predicted['id']}/overlay", content=b"\x00\x01"))


def test_the_steps_are_of_the_nearest_point(lab):
    client = lab.client()
    result = solve(client, fresh(BAND))["result"]
    steps = client.get(f"/v1/results/{result['id']}/steps", params={"frequency": "140.1 MHz"})
    value = next(one["value"] for one in body(steps)["items"] if one["title"] == "Input impedance")
    assert float(value.split()[0]) == pytest.approx(z_in(result, 20).real, abs=5e-4)
