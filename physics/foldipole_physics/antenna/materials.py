"""Named metals, soils, insulations and twin-leads."""

import re
from typing import Any

# S/m at 20 °C. Magnetic metals are left out, because the loss model takes μ = μ0.
CONDUCTORS: dict[str, float | None] = {
    "perfect": None,
    "silver": 6.3e7,
    "copper": 5.8e7,
    "gold": 4.1e7,
    "aluminium": 3.77e7,
    "aluminum": 3.77e7,
    "6061-t6": 2.5e7,
    "brass": 1.56e7,
    "stainless": 1.39e6,
}

# Other names for those, and other metals. 6063-T6 has 53 % of copper's conductivity, and phosphor
# bronze 15 %.
_OTHER_METALS: dict[str, float | None] = {
    name: conductivity
    for names, conductivity in {
        "pec, lossless, ideal, perfect conductor": CONDUCTORS["perfect"],
        "ag": CONDUCTORS["silver"],
        "cu, annealed copper, bare copper": CONDUCTORS["copper"],
        "au": CONDUCTORS["gold"],
        "al, alu": CONDUCTORS["aluminium"],
        "6061, 6061 t6, 6061t6": CONDUCTORS["6061-t6"],
        "stainless steel, ss, inox, 304, stainless 304": CONDUCTORS["stainless"],
        "6063, 6063 t6, 6063t6, 6063 t5, 6063 t832": 3.07e7,
        "phosphor bronze": 8.7e6,
        "zinc, zn": 1.69e7,
        "tin, sn": 9.17e6,
    }.items()
    for name in names.split(", ")
}
MAGNETIC_METALS = ("steel", "mild steel", "galvanized steel", "iron", "fe", "nickel", "ni")


def metal_name(text: str) -> str:
    """As the tables here spell it: "Aluminum 6061-T6" is "6061 t6"."""
    name = " ".join(re.split(r"[\s_-]+", text.strip().lower()))
    return re.sub(r"^(?:al|alumini?um) ?(?=6)|(?<=[0-9]) (?:al|alumini?um)$", "", name)


METALS = CONDUCTORS | _OTHER_METALS

# Relative permittivity and S/m.
SOILS: dict[str, tuple[float | None, float | None]] = {
    "perfect": (None, None),
    "sea_water": (81.0, 5.0),
    "fresh_water": (80.0, 0.001),
    "good": (20.0, 0.03),
    "average": (13.0, 0.005),
    "poor": (5.0, 0.001),
}

# Relative permittivity, from the table of dielectrics at thelen.us. PVC varies with its filler,
# from 2.8 to 3.4 there.
INSULATIONS: dict[str, tuple[float | None]] = {
    "pvc": (3.1,),
    "polyethylene": (2.3,),
    "polypropylene": (2.25,),
    "ptfe": (2.1,),
    "silicone": (3.2,),
}

# As fields of a request. The velocity factors are those of AC6LA's generic lines, the window line's
# wire and spacing are cocoaNEC's, and the twin-lead's are the common ones, which give its 300 Ω.
# The sheaths' thicknesses are assumed.
TWIN_LEADS: dict[str, dict[str, Any]] = {
    "300_ohm": {
        "spacing": "7.5 mm",
        "diameter": "22 AWG",
        "velocity_factor": 0.8,
        "insulation": {"thickness": "0.5 mm", "material": "polyethylene"},
    },
    "450_ohm": {
        "spacing": "20 mm",
        "diameter": "18 AWG",
        "velocity_factor": 0.91,
        "insulation": {"thickness": "0.75 mm", "material": "polyethylene"},
    },
}
