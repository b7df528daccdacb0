import itertools
import math
import random
from collections import Counter

import pytest

from foldipole_api.queries import SearchQuery
from foldipole_models.schema.parsing import validate
from foldipole_models.store.antennas import search_antennas
from foldipole_models.store.search import search_results
from foldipole_physics.errors import InputError

AXES = {
    "length": [0.90, 0.92, 0.94, 0.96],
    "spacing": [0.01, 0.02, 0.0254],
    "radius": [0.001, 0.002],
    "frequency": [[140e6], [150e6], [144e6, 146e6]],
}
STORED = [dict(zip(AXES, values, strict=True)) for values in itertools.product(*AXES.values())]


@pytest.fixture
def search(store):
    requests = [
        {
            "antenna": {k: v for k, v in one.items() if k != "frequency"},
            "frequency": one["frequency"],
        }
        for one in STORED
    ]
    store.submit(store.user("ada"), requests)
    store.work()

    def run(**query):
        found, cursor = [], None
        while True:
            page = search_results(
                store.database, validate(SearchQuery, query).to_search(), 7, cursor
            )
            found += page.items
            if not (cursor := page.next):
                return found

    return run


def by_antenna(store, query, limit=3, between_pages=lambda: None):
    search, antennas, cursor = validate(SearchQuery, query).to_search(), [], None
    while True:
        page = search_antennas(
            store.database, search, limit, cursor, results_each=2, render=lambda found: found
        )
        antennas += page.items
        if not (cursor := page.next):
            return antennas
        between_pages()


def antenna_of(found):
    return found.record["head"]["geometry_key"]


def described(found):
    return found.record["head"]["antenna"] | {"frequency": found.record["frequencies"]}


def extent(stored, axis):
    values = stored[axis] if axis == "frequency" else [stored[axis]]
    return values[0], values[-1]


def test_any_mix_of_filters_finds_what_a_scan_finds(store, search):
    chance = random.Random(1)
    choices = AXES | {"frequency": [140e6, 145e6, 146e6, 150e6]}
    for trial in range(120):
        query, expected = {}, STORED
        for axis in chance.sample(list(AXES), chance.randint(0, 3)):
            low, high = sorted(chance.choices(choices[axis], k=2))
            form = chance.choice(["exact", "min", "max", "both"])
            if form == "exact":
                query[axis] = high = low
            if form in ("min", "both"):
                query[f"{axis}_min"] = low
            if form in ("max", "both"):
                query[f"{axis}_max"] = high
            low, high = (0 if form == "max" else low), (math.inf if form == "min" else high)
            expected = [
                s for s in expected if extent(s, axis)[0] <= high and extent(s, axis)[1] >= low
            ]
        found = search(**query)
        assert sorted(map(described, found), key=STORED.index) == expected, query
        if trial % 4 == 0:
            antennas = by_antenna(store, query)
            counts = [(antenna_of(one.results[0]), one.count) for one in antennas]
            assert sorted(counts) == sorted(Counter(map(antenna_of, found)).items()), query
            assert all(described(shown) in expected for one in antennas for shown in one.results)


def test_units_do_not_matter(search):
    query = {"length": "0.47 wl", "design_frequency": "149.896229 MHz", "spacing": "1 in"}
    found = search(**query, diameter="4 mm", frequency="150 MHz")
    assert [described(one) for one in found] == [
        {"length": 0.94, "spacing": 0.0254, "radius": 0.002, "frequency": [150e6]}
    ]


def test_nearest_come_first_with_their_distance(store, search):
    found = search(length=0.925, spacing=0.02, frequency=145e6, near=True)
    assert len(found) == len(STORED)
    assert [one.distance for one in found] == sorted(one.distance for one in found)
    assert found[0].distance == pytest.approx(0.005 / 0.925)
    assert described(found[0])["frequency"] == [144e6, 146e6]

    antennas = by_antenna(store, {"length": 0.925, "spacing": 0.02, "frequency": 145e6, "near": 1})
    nearest = {antenna_of(one): one.distance for one in reversed(found)}
    assert [one.results[0].distance for one in antennas] == sorted(nearest.values())
    assert {antenna_of(one.results[0]) for one in antennas} == nearest.keys()
    assert {(one.count, len(one.results)) for one in antennas} == {(3, 2)}


def test_results_that_arrive_between_pages_neither_repeat_nor_hide_an_antenna(store):
    ada, frequencies = store.user("ada"), itertools.count(140e6, 1e5)

    def solve(*lengths):
        for length in lengths:
            antenna = {"length": length, "spacing": 0.02, "radius": 0.001}
            store.submit(ada, {"antenna": antenna, "frequency": next(frequencies)})
            store.work()

    def lengths(query, between_pages=lambda: None):
        antennas = by_antenna(store, query, 1, between_pages)
        return [described(one.results[0])["length"] for one in antennas]

    solve(0.91, 0.92, 0.93, 0.91)
    assert lengths({}) == [0.91, 0.93, 0.92]
    near = {"frequency": 160e6, "near": True}
    for query in ({}, {"length_min": 0.9}, {"frequency_min": 1e6}, near):
        assert sorted(lengths(query, lambda: solve(0.92, 0.91, 0.93))) == [0.91, 0.92, 0.93]


@pytest.mark.parametrize(
    ("query", "field"),
    [
        ({"near": True}, "near"),
        ({"length": 1, "length_min": 1}, "length"),
        ({"length_min": 2, "length_max": 1}, "length_min"),
        ({"radius": 1, "diameter": 2}, "radius"),
        ({"length": "λ/2"}, "design_frequency"),
        ({"length": 1e-300, "near": True}, "length"),
    ],
)
def test_refusals(query, field):
    with pytest.raises(InputError) as refusal:
        validate(SearchQuery, query).to_search()
    assert refusal.value.faults[0].field == field
