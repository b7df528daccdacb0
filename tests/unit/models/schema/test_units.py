import math

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from foldipole_models.schema import units
from foldipole_models.schema.quantities import read_quantity
from foldipole_physics.antenna import kinds


@pytest.mark.parametrize(
    ("text", "metres"),
    [
        (0.5, 0.5),
        (2, 2.0),
        ("0.5", 0.5),
        ("1e-3m", 0.001),
        (" 25.4  MM ", 0.0254),
        ("25.4\u00a0mm", 0.0254),
        ("1 in", 0.0254),
        ('3/8"', 0.009525),
        ("3 / 8 inch", 0.009525),
        ("1 3/8 in", 0.034925),
        ("1-3/8 in", 0.034925),
        ("-1 1/2 ft", -0.4572),
        ("−40 cm", -0.4),
        ("2 M", 2.0),
        ("2,5 mm", 0.0025),
        ("0,125 in", 0.003175),
        ("1.020 mm", 0.00102),
        ("1\u202f020,5\u2009mm", 1.0205),
        ("1,020.5 mm", 1.0205),
        ("16' 5\"", 5.0038),
        ("16’5”", 5.0038),
        ("16′-5 1/2″", 5.0165),
        ("-16 ft. 5½ in.", -5.0165),
        ("46 ft, 10 in", 14.2748),
        ("37½ in", 0.9525),
        ("-⅜''", -0.009525),
        ("950 mm (0.4627 λ)", 0.95),
    ],
)
def test_lengths(text, metres):
    assert units.parse_length(text) == (metres, False)


@pytest.mark.parametrize(
    ("text", "wavelengths"),
    [("λ/2.2", 1 / 2.2), ("Lambda / 2", 0.5), ("0.25WL", 0.25), ("3λ/4", 0.75), ("-λ/4", -0.25)],
)
def test_wavelengths(text, wavelengths):
    assert units.parse_length(text) == (wavelengths, True)


@pytest.mark.parametrize(
    ("text", "inches"),
    # Nominal diameters of ASTM B258.
    [
        ("12 AWG", 0.0808),
        ("awg 36", 0.005),
        ("#14", 0.0641),
        ("0 AWG", 0.3249),
        ("4/0 awg", 0.46),
        ("28 gauge", 0.0126),
        ("28 ga.", 0.0126),
        ("No. 14 AWG", 0.0641),
        ("16 SWG", 0.064),
        ("swg 7/0", 0.5),
        ("28 s.w.g.", 0.0148),
        ("50 SWG", 0.001),
        ("2.5mm²", 0.07024),
        ("2,5 mm2", 0.07024),
        ("2.5 sq mm", 0.07024),
        ("Ø 25.4 mm", 1),
    ],
)
def test_a_gauge_names_a_wire(text, inches):
    assert units.parse_diameter(text).value / 0.0254 == pytest.approx(inches, abs=5e-5)
    assert units.parse_radius(text).value == units.parse_diameter(text).value / 2


@pytest.mark.parametrize(
    "text",
    [
        "146.3 MHz",
        "146.3mhz",
        "146300 kHz",
        "0.1463 GHz",
        "146,3 MHz",
        "146.3M",
        "146300k",
        "0.1463G",
        146.3e6,
    ],
)
def test_frequencies(text):
    assert units.parse_frequency(text) == 146.3e6


@pytest.mark.parametrize(
    ("value", "cause"),
    [
        ("3 furlongs", "unknown unit 'furlongs'"),
        ("3 MHz", "unknown unit"),
        ("1,020 mm", "write 1020 mm if .* or 1.020 mm if"),
        ("1,2,3 MM", "cannot read “1,2,3 MM”"),
        ("5 ft 3 mm", "cannot read"),
        ("2.5 mm²", "only a diameter"),
        ("mm", "cannot read"),
        ("", "cannot read"),
        ("2*3", "cannot read"),
        ("__import__('os')", "cannot read"),
        ("λ/0", "divides by zero"),
        ("12 AWG", "only a diameter"),
        ("1e999 m", "finite"),
        ("NaN", "finite"),
        (math.inf, "finite"),
        (10**400, "too large"),
        (True, "must be a number"),
        ([1], "must be a number"),
        ("1" * 100, "longer than"),
    ],
)
def test_refusals_give_the_cause(value, cause):
    with pytest.raises(ValueError, match=cause):
        units.parse_length(value)


@given(st.floats(1e-6, 1e6), st.sampled_from([("mm", 1e-3), ("in", 0.0254), ("FT", 0.3048)]))
def test_a_printed_length_reads_back(number, unit):
    assert units.parse_length(f"{number!r} {unit[0]}").value == pytest.approx(
        number * unit[1], rel=1e-13
    )


@given(st.text("0123456789./ -+eλminawg#*,", max_size=12) | st.text(max_size=12))
def test_any_text_is_finite_or_refused(text):
    try:
        length = units.parse_diameter(text)
    except ValueError:
        return
    assert math.isfinite(length.value)


@pytest.mark.parametrize(
    ("kind", "text", "value"),
    [
        (kinds.RESISTANCE, "50R", 50),
        (kinds.RESISTANCE, "4k7", 4700),
        (kinds.RESISTANCE, "1 MΩ", 1e6),
        (kinds.RESISTANCE, "1 mΩ", 1e-3),
        (kinds.INDUCTANCE, "2u2", 2.2e-6),
        (kinds.INDUCTANCE, "1 MH", 1e-3),
        (kinds.CAPACITANCE, "4,7 pF", 4.7e-12),
        (kinds.METAL, "Cu", 5.8e7),
        (kinds.METAL, "58 MS/m", 5.8e7),
        (kinds.METAL, "100 % IACS", 5.8e7),
        (kinds.METAL, "6061", 2.5e7),
        (kinds.METAL, "Aluminum 6061-T6", 2.5e7),
        (kinds.METAL, "6061 S/m", 6061),
        (kinds.SOIL_CONDUCTIVITY, "5 mS/m", 0.005),
        (kinds.VELOCITY_FACTOR, "66 %", 0.66),
    ],
)
def test_other_quantities(kind, text, value):
    assert read_quantity(text, kind) == value


def test_a_band_is_not_taken_for_megahertz():
    with pytest.raises(ValueError, match="2 MHz, or for the 2 m band"):
        units.parse_frequency("2m")


@settings(derandomize=True, max_examples=50)
@given(st.integers(0, 300), st.integers(0, 11), st.integers(1, 15), st.sampled_from(" -"))
def test_feet_and_inches_add_up(feet, inches, sixteenths, joint):
    metres = units.parse_length(f"{feet}'{joint}{inches} {sixteenths}/16\"").value
    assert metres == pytest.approx((12 * feet + inches + sixteenths / 16) * 0.0254)


@settings(derandomize=True, max_examples=50)
@given(st.floats(0, 5000), st.integers(1, 5))
def test_a_decimal_comma_is_a_point_or_is_said_to_have_two_readings(number, places):
    point = f"{number:.{places}f} mm"
    if places == 3 and 1 <= round(number, 3) < 1000:
        with pytest.raises(ValueError, match=point):
            units.parse_length(point.replace(".", ","))
    else:
        assert units.parse_length(point.replace(".", ",")) == units.parse_length(point)
