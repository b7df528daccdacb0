from concurrent.futures import ThreadPoolExecutor

import pytest

import foldipole
from support.calls import body, every, finish, fresh, refusal, solve, start, with_antenna, z_in
from support.sabotage import SETUPS, watched_lab

BAND = {"start": "130 MHz", "stop": "160 MHz", "points": 301}
ELEMENTS = [
    {"position": "-16 in", "length": "40 in", "diameter": "1/4 in"},
    {"position": "14 in", "length": "36 in", "diameter": "1/4 in"},
]


@pytest.fixture(scope="module", params=SETUPS)
def lab(request, tmp_path_factory, postgres):
    with watched_lab(request.param, tmp_path_factory.mktemp("cache"), postgres) as running:
        yield running


def hit(client, request):
    """The result of a request that must be answered at once."""
    job = body(client.post("/v1/jobs", json=request))
    assert job["cached"]
    return job["result"]


def misses(client, request):
    return client.post("/v1/results/lookup", json=request).status_code == 404


def same_points(points):
    """The error estimate is a matrix product, whose last bit depends on how many rows it has."""
    return [one | {"model_error": pytest.approx(one["model_error"], rel=1e-14)} for one in points]


def scaled(request, factor):
    antenna = {k: v * factor if isinstance(v, float) else v for k, v in request["antenna"].items()}
    return request | {"antenna": antenna, "frequency": request["frequency"] / factor}


def test_the_same_antenna_said_another_way_is_not_solved_again(lab):
    request = fresh(antenna={"elements": ELEMENTS}, label="private")
    first = solve(lab.client(), request)
    assert not first["cached"]
    length = f"{request['antenna']['length'] * 1000:.3f} mm"
    respelt = with_antenna(request, length=length, elements=ELEMENTS[::-1]) | {"label": None}
    other_user = lab.client()
    assert hit(other_user, respelt) == first["result"]
    assert body(other_user.post("/v1/results/lookup", json=respelt)) == first["result"]
    assert "private" not in other_user.get(f"/v1/results/{first['result']['id']}").text

    on_50 = hit(other_user, respelt | {"reference_impedance": 50})
    gamma = (z_in(on_50) - 50) / (z_in(on_50) + 50)
    assert on_50["points"][0]["vswr"] == pytest.approx((1 + abs(gamma)) / (1 - abs(gamma)))
    assert len(lab.sabotage.solvers(request)) == 1


def test_a_lookup_never_solves(lab):
    client, request = lab.client(), fresh()
    refusal(client.post("/v1/results/lookup", json=request), 404)
    assert every(client, "/v1/jobs") == []
    assert not solve(client, request)["cached"]


def test_identical_requests_that_arrive_together_cost_one_solve(lab):
    clients = [lab.client() for _ in range(12)]
    for _ in range(5):
        request = fresh()
        with ThreadPoolExecutor(len(clients)) as pool:
            jobs = list(pool.map(solve, clients, [request] * len(clients)))
        assert len(lab.sabotage.solvers(request)) == 1
        assert sum(not job["cached"] for job in jobs) == 1


def test_a_job_joins_a_solve_that_is_running(lab):
    client, request = lab.client(), fresh()
    lab.sabotage.hold(request)
    start(client, request)
    lab.sabotage.await_attempt(request)
    joined = start(client, request)
    assert (joined["status"], joined["cached"]) == ("running", False)
    lab.sabotage.relent()
    assert finish(client, joined)["cached"]


def test_a_sweep_answers_for_its_frequencies_and_no_others(lab):
    client, sweep = lab.client(), fresh(BAND)
    swept = solve(client, sweep)["result"]
    assert swept["solver"]["nec_solves"] < 30
    assert swept["sweep"]["bandwidth"]["low_hz"] < swept["sweep"]["resonances"][0]["frequency_hz"]
    index = next(i for i, point in enumerate(swept["points"]) if point["interpolated"])
    single = sweep | {"frequency": swept["points"][index]["frequency_hz"]}

    point = hit(client, single)
    assert point["points"] == same_points([swept["points"][index]])
    assert point["solver"]["nec_solves"] == 0
    assert z_in(point) == pytest.approx(z_in(foldipole.analyze(single).document), rel=1e-4)
    coarser = hit(client, sweep | {"frequency": BAND | {"points": 31}})
    assert coarser["points"] == same_points(swept["points"][::10])

    assert misses(client, sweep | {"frequency": "145.05 MHz"})
    assert misses(client, single | {"pattern": True})
    assert misses(client, single | {"solver": {"segments": 31}})
    assert misses(client, single | {"method": "corrected"})
    assert misses(client, single | {"solver": {"sweep": "direct"}})
    assert not solve(client, single | {"solver": {"sweep": "direct"}})["result"]["points"][0][
        "interpolated"
    ]


def test_a_solved_point_also_answers_a_request_for_a_direct_solve(lab):
    client, request = lab.client(), fresh()
    solved = solve(client, request)["result"]
    assert hit(client, request | {"solver": {"sweep": "direct"}})["points"] == solved["points"]


def test_a_point_of_a_sweep_has_only_its_own_warnings(lab):
    client, sweep = lab.client(), fresh([145e6, 290e6])
    assert solve(client, sweep)["result"]["warnings"]
    single = sweep | {"frequency": 145e6}
    assert hit(client, single)["warnings"] == foldipole.analyze(single).document["warnings"]


@pytest.mark.parametrize("method", ["textbook", "corrected", "full_wire"])
def test_a_lossless_antenna_scales(lab, method):
    client, request = lab.client(), fresh(method=method, pattern=True)
    solve(client, request)
    larger = scaled(request, 7.3)
    result, expected = hit(client, larger), foldipole.analyze(larger).document
    assert z_in(result) == pytest.approx(z_in(expected), rel=1e-7)
    assert result["points"][0]["gain_dbi"] == pytest.approx(expected["points"][0]["gain_dbi"])
    for name in ("antenna", "geometry_key", "equivalent_radius_m", "warnings"):
        assert result[name] == expected[name]


def test_a_lossy_antenna_does_not_scale(lab):
    client, request = lab.client(), fresh(antenna={"material": "copper"})
    solve(client, request)
    assert misses(client, scaled(request, 2.0))


def test_near_results_are_never_passed_off_as_exact(lab):
    client, request = lab.client(), fresh(antenna={"spacing": 0.0123})
    stored = solve(client, request)["result"]
    query = request["antenna"] | {"frequency": "145 MHz"}
    assert every(client, "/v1/results", **query) == [stored | {"distance": None, "exact": True}]
    query["spacing"] = "12.4 mm"
    assert every(client, "/v1/results", **query) == []
    nearest = body(client.get("/v1/results", params=query | {"near": True}))["items"][0]
    assert (nearest["id"], nearest["exact"]) == (stored["id"], False)
    assert nearest["distance"] == pytest.approx(0.1 / 12.4)


def test_the_cache_outlives_a_restart(lab):
    key, request = lab.add_user(), fresh()
    first = solve(lab.client(key), request)
    lab.stop()
    lab.start()
    assert hit(lab.client(key), request) == first["result"]
    assert finish(lab.client(key), first) == first
