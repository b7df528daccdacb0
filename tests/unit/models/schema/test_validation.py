"""A simple request is passed without Pydantic, and must mean what JobRequest makes of it."""

import random
import subprocess
import sys
from importlib.metadata import version
from types import SimpleNamespace

from pydantic import BaseModel

from foldipole_models.schema.antenna_request import AntennaRequest
from foldipole_models.schema.requests import JobRequest
from foldipole_models.schema.validation import simple_job
from foldipole_physics.methods.registry import METHODS

VALUES = [
    *(None, True, False, 0, 1, 2, 3, 9, 90, 2.0, 0.8, -1, 1e9, float("nan"), 10**400),
    *("", "2", "true", "3 mm", "12 AWG", "0.4 wl", "146 MHz", "80+j74", "copper", "a\0", "\ud800"),
    *("round", "Round", "flat", "outside", "across", "300_ohm", "auto", "Full-Wire", "x" * 600),
    *([], [146e6], {}, {"start": 1e8, "stop": 2e8}, {"start": 1e8, "stop": "2G", "points": 3}),
    *({"start": 1e8, "stop": 2e8, "points": n} for n in (0, True, 3.0, 10_002)),
]


def contents(node):
    if not isinstance(node, BaseModel | SimpleNamespace):
        return type(node), node
    members = {n: contents(v) for n, v in vars(node).items() if n != "model_fields_set"}
    return members, getattr(node, "model_fields_set", set())


def test_whatever_passes_as_simple_is_what_the_schema_makes_of_it():
    draw, passed = random.Random(3), set()
    for _ in range(30_000):
        antenna = {"length": "950 mm", "spacing": 0.025, draw.choice(["diameter", "radius"]): 0.003}
        request = {"antenna": antenna, "frequency": "146 MHz"}
        for _ in range(draw.choice((1, 1, 2))):
            section, model = draw.choice(((request, JobRequest), (antenna, AntennaRequest)))
            name = draw.choice([*model.model_fields, "unknown"])
            section[name] = draw.choice(VALUES)
            if draw.random() < 0.05:
                del section[name]
        if (simple := simple_job(request)) is not None:
            assert contents(simple) == contents(JobRequest.model_validate(request)), request
            passed |= {*request, *antenna}
    assert {"method", "label", "gain", "ends", "conductors", "material", "end_radius"} <= passed


def test_the_command_loads_nothing_heavy_for_a_simple_request():
    program = (
        "import sys; from foldipole.cli import main;"
        "main('analyze -l 950mm -s 25mm -d 3mm -f 146MHz'.split(), standalone_mode=False);"
        "print({'pydantic', 'scipy', 'importlib.metadata', 'httpx'} & set(sys.modules))"
    )
    printed = subprocess.check_output([sys.executable, "-c", program], text=True)
    assert "Input impedance" in printed
    assert printed.endswith("set()\n")


def test_an_engine_names_the_release_that_is_installed():
    releases = {method.engine.release for method in METHODS.values()}
    assert releases == {f"{name} {version(name)}" for name in ("PyNEC", "momwire")}
