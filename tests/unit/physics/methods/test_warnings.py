import numpy as np
import pytest

from foldipole_physics.model import Model
from support.antennas import elements, model
from support.references import METHODS, ONE_METRE, snook, solved


def messages(case, *frequencies):
    return {warning["code"]: warning["message"] for warning in solved(case, *frequencies).warnings}


@pytest.mark.parametrize("method", METHODS)
def test_the_worked_example_needs_no_warning(method):
    assert messages(model(method)) == {}


@pytest.mark.parametrize(
    ("case", "code", "words"),
    [
        (model(spacing=0.011), "wide_spacing", '"auto"'),
        (model("corrected", spacing=0.09), "wide_spacing", '"auto"'),
        (model(segments=201), "short_segments", "1.29 radii"),
        (model(segments=3), "long_segments", "0.152 λ"),
        (model(elements=elements(0.2), element_segments=3), "long_segments", "0.143 λ"),
        (model(spacing=0.05, radius=0.01), "thick_wire", "0.0224 λ"),
        (model("full_wire", spacing=0.0018), "close_wires", "two diameters"),
        (
            model(elements=elements(0.2) + elements(0.208, length=0.4)),
            "close_wires",
            "half a segment",
        ),
        (model(conductivity=1e4), "skin_depth", '"auto"'),
        (model(line_permittivity=1.5, medium_permittivity=2), "line_permittivity", "ε_eff"),
        (model(spacing=0.03), "model_error", '"auto"'),
        (model("full_wire", other_radius=0.00051), "unequal_radii", '"auto"'),
        (model("full_wire", other_radius=0.0015), "average_gain", '"auto"'),
        (model(elements=elements(0.1), fold="fed_back"), "in_plane_fold", '"auto"'),
        (model("galerkin", spacing=0.2, radius=0.03), "thick_wire", "0.03 λ"),
        (model(line_permittivity=1.5), "line_mode_only", "come out long"),
        (model(segments=21), "uncalibrated", '"auto"'),
        (model(segments=21), "uncalibrated", "segment counts"),
        (model("corrected", radius=2e-6), "uncalibrated", "2,000 radii in corrected. Use"),
        (model(length=1.2), "uncalibrated", "a loop longer than 0.8 λ"),
        (model(line_permittivity=1.5), "uncalibrated", "dielectric"),
        (model("full_wire", other_radius=0.001), "uncalibrated", "unequal radii"),
    ],
)
def test_a_warning_says_what_is_wrong(case, code, words):
    assert words in messages(case)[code]


@pytest.mark.parametrize(
    ("case", "code"),
    [
        (model(segments=51, element_segments=21), "uncalibrated"),
        (model(spacing=0.01), "wide_spacing"),
        (model("corrected", spacing=0.08), "wide_spacing"),
        (model("full_wire", spacing=0.09), "wide_spacing"),
        (model(elements=elements(0.1)), "in_plane_fold"),
        (model(fold="fed_back"), "in_plane_fold"),
        (model("full_wire", elements=elements(0.1), fold="fed_back"), "in_plane_fold"),
    ],
)
def test_a_warning_stays_away_where_it_does_not_apply(case, code):
    assert code not in messages(case)


@pytest.mark.parametrize("method", METHODS)
def test_advice_names_auto_alone_and_never_to_the_method_that_auto_picks(method):
    hard = {"spacing": 0.085, "other_radius": 0.002, "length": 0.37, "fold": "fed_back"}
    advice = " ".join(messages(model(method, elements=elements(0.1), **hard)).values())
    assert ('"auto"' in advice) == (method != "galerkin")
    assert not any(f'"{name}"' in advice for name in METHODS)


def test_a_real_yagi_with_its_fold_in_plane_is_warned_about_and_its_error_is_foreseen():
    _, yagi = snook()
    analysis = solved(Model(antenna=yagi.antenna, method="corrected"), yagi.frequency)
    assert {"in_plane_fold", "model_error"} <= {warning["code"] for warning in analysis.warnings}
    assert 0.05 < abs(analysis.z_in[0] / yagi.z_in - 1) < analysis.model_error[0]


def test_a_sweep_warns_once_for_each_code_and_marks_the_uncalibrated_points():
    analysis = solved(model(), *(ONE_METRE * ratio for ratio in (0.1, 1, 1.7, 2, 2.2)))
    codes = [warning["code"] for warning in analysis.warnings]
    assert sorted(codes) == ["model_error", "uncalibrated", "wide_spacing"]
    assert np.isnan(analysis.model_error).tolist() == [True, False, False, True, True]
