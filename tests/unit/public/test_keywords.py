"""Python's keywords do what the flags of the same names do."""

import json

import pytest
from click.testing import CliRunner

import foldipole
from foldipole.cli import main
from foldipole.keywords import build_entry, build_request

LOOP = {"length": "950 mm", "spacing": "25 mm", "diameter": "6 mm", "frequency": "146 MHz"}
FLAGS = "analyze -l 950mm -s 25mm -d 6mm --json"


@pytest.mark.parametrize(
    ("keywords", "flags"),
    [
        ({"tune": "resonance"}, "--tune resonance"),
        ({"tune": True}, "--tune resonance"),
        ({"height": "3 m", "ground": "perfect"}, "--height 3m --ground perfect"),
        (
            {"height": 3, "ground_permittivity": 13, "ground_conductivity": "5 mS/m"},
            "--height 3 --ground-permittivity 13 --ground-conductivity 0.005",
        ),
        ({"load_resistance": "390R"}, "--load-resistance 390"),
        ({"feed": "4:1"}, "--feed 4:1"),
        (
            {"feed": [{"type": "transformer", "ratio": 4}, "line:cable=RG-58,length=10m"]},
            "--feed 4:1 --feed line:cable=RG-58,length=10m",
        ),
        (
            {"tune": "match", "vary": "length, spacing", "bounds": {"spacing": (None, "30 mm")}},
            "--tune match --vary length,spacing --bounds spacing - 30mm",
        ),
        ({"frequency": None, "sweep": ("140M", "150M", 3)}, "--sweep 140MHz 150MHz 3"),
    ],
)
def test_a_keyword_gives_what_its_flag_gives(keywords, flags):
    flags += " -f 146MHz" * ("--sweep" not in flags)
    printed = CliRunner().invoke(main, f"{FLAGS} {flags}".split())
    result = foldipole.analyze(**LOOP | keywords)
    assert result.document == json.loads(printed.stdout)
    assert result != foldipole.analyze(**LOOP)


def test_a_keyword_changes_only_its_own_part_of_a_request():
    ground = {"permittivity": 13, "conductivity": 0.005, "height": 3}
    request = {"antenna": {"ground": ground}, "tune": {"vary": ["spacing"]}}
    assert build_request(request, {"ground": "poor", "tune": "match"}) == {
        "antenna": {"ground": {"type": "poor", "height": 3}},
        "tune": {"vary": ["spacing"], "goal": "match"},
    }
    assert build_request(request, {"ground": None, "tune": False}) == {"antenna": {}}
    assert build_entry({"antenna": {}, "height": 3, "tune": "match"}) == {
        "antenna": {"ground": {"height": 3}},
        "tune": {"goal": "match"},
    }


@pytest.mark.parametrize("batch", [{"jobs": [LOOP]}, {"base": LOOP, "grid": {}}, [LOOP, LOOP]])
def test_a_batch_is_told_what_to_call(batch):
    with pytest.raises(foldipole.InputError, match=r"is a batch.*run_batch"):
        foldipole.analyze(batch)
