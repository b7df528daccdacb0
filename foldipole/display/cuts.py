"""What a pattern's two cuts show, which over ground is not the E- and H-planes."""

from typing import NamedTuple

from foldipole_models.results.antenna_document import AntennaDocument
from foldipole_models.results.documents import PatternDocument
from foldipole_physics.wires.pattern import FLOOR_DBI


class Cut(NamedTuple):
    """`start` is the angle at which to draw the first gain, so that any horizon is level."""

    name: str
    short_name: str
    gains: list[float | None]
    beamwidth: float | None
    start: float = 0.0


def cuts_of(pattern: PatternDocument, antenna: AntennaDocument) -> list[Cut]:
    cuts = [
        Cut("E-plane", "E-plane", pattern["e_plane_dbi"], pattern["e_plane_beamwidth_deg"]),
        Cut("H-plane", "H-plane", pattern["h_plane_dbi"], pattern["h_plane_beamwidth_deg"]),
    ]
    return [_over_ground(cut, pattern) for cut in cuts] if "ground" in antenna else cuts


def _over_ground(cut: Cut, pattern: PatternDocument) -> Cut:
    below = cut.gains[len(cut.gains) // 2 + 1 :]
    if all(gain is None or gain <= FLOOR_DBI for gain in below):
        return cut._replace(name="Elevation,\nfront to back", short_name="Elevation")
    elevation = f"{pattern['elevation_deg']:.0f}° up"
    if not pattern.get("tilted_cut"):
        return cut._replace(name=f"Azimuth,\n{elevation}", short_name="Azimuth")
    name = f"Side to side, through\nthe lobe {elevation}"
    return cut._replace(name=name, short_name="Side-to-side", start=90.0)
