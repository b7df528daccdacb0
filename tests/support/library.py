"""Requests that the tests of the Python API and the command line share."""

# The worked example, whose impedance comes from nec2c and Balanis's formulas.
WORKED = {"length": "λ/2.2", "spacing": "0.00615 wl", "diameter": "0.001 wl", "frequency": "10 MHz"}
WORKED_Z_IN = 269.61 - 87.18j
WORKED_REQUEST = {
    "antenna": {name: size for name, size in WORKED.items() if name != "frequency"},
    "frequency": WORKED["frequency"],
}

TWO_METRE = {"length": "950 mm", "spacing": "25 mm", "diameter": "6 mm", "frequency": "146 MHz"}
# Too wide for the two-mode model, so it draws a warning.
UNTRUSTED = TWO_METRE | {"spacing": "200 mm"}
# Far longer than any test waits for it.
SLOW = TWO_METRE | {
    "diameter": "0.1 mm",
    "spacing": "5 mm",
    "segments": 301,
    "sweep": "direct",
    "frequency": {"start": "140 MHz", "stop": "150 MHz", "points": 1001},
}


def flags(fields):
    return [f"--{name.replace('_', '-')}={value}" for name, value in fields.items()]


def complex_of(value):
    return complex(value["re"], value["im"])
