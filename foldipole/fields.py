"""The keywords of `analyze` and `Client`. Written by `make fields`."""

from typing import Any, TypedDict


class RequestFields(TypedDict, total=False):
    """Keywords:

    length: Overall, between wire centres.
    spacing: Between wire centres.
    diameter: Of the fed wire.
    radius: Instead of `diameter`.
    other_diameter: Of the unfed wire, if it differs.
    other_radius: Instead of `other_diameter`.
    width: Of a flat strip, in place of `diameter`.
    elements: Parasitic elements. Each has `{position, length, diameter, radius, width}`.
    fold: How the loop lies to the elements' plane. One of across, fed_forward or fed_back.
    ends: The shape of the loop's ends. One of square or round.
    conductors: Long wires in the loop.
    material: A name such as `copper`, or S/m.
    velocity_factor: Of the line between the wires, in place of `line_permittivity`.
    line_permittivity: Between the wires, as in twin-lead.
    medium_permittivity: Around the whole antenna.
    short_distance: Between inboard shorting straps.
    ground: A soil such as `average`, or the whole `{type, height, …}`.
    feed_gap: Of the gap at the feed, if not two diameters.
    solid_elements: The elements are rods or plugged tubes, not open tubes.
    insulation: A sheath on the loop's wires. It has `{material, thickness, permittivity}`.
    mast: A metal mast behind the loop. It has `{distance, length, diameter, radius}`.
    boom: A metal boom for the elements. It has `{diameter, radius, mounting}`.
    end_diameter: Of the end wires, if not the thinner long wire's.
    end_radius: Instead of `end_diameter`.
    load: In the middle of the unfed wire, as in a terminated loop. It has `{resistance, inductance,
        capacitance}`.
    apex_angle: Degrees between the arms of an inverted V.
    arrangement: Of three or more conductors. A flat row has the middle one fed. One of cage or
        flat.
    dimensions: How `length` and `spacing` were measured. One of centres or outside.
    twin_lead: Fills in the spacing, diameter, insulation and velocity factor. One of 300_ohm or
        450_ohm.
    wires: The antenna as drawn. Each has `{start, end, diameter, radius, segments, material,
        insulation}`.
    sources: What feeds the wires. Each has `{wire, segment, voltage, current, phase}`.
    loads: Loads in the wires. Each has `{resistance, inductance, capacitance, wire, segment,
        reactance, quality, parallel}`.
    lines: Lines between the wires. Each has `{wire, segment, to_wire, to_segment, impedance,
        length, velocity_factor, crossed}`.
    networks: Networks between the wires. Each has `{wire, segment, to_wire, to_segment, y11, y12,
        y22}`.
    extended_kernel: For `full_wire` on drawn wires: NEC's EK card.
    frequency: Hz, or text such as `146.3 MHz`.
    design_frequency: What `wl` refers to.
    reference_impedance: In Ω, for Γ and the VSWR: 300, or 50 with a feed. It may be `80+j74`.
    feed: Stages to the radio, as dicts or as text such as `4:1`; or `auto`.
    lengthen_elements: The elements' lengths are for free space: add the boom's correction.
    method: textbook, corrected, full_wire, galerkin or auto.
    pattern: Also give the gain and pattern cuts.
    gain: Also give the gain alone, which a sweep does quickly.
    compare: Also give each method's answer.
    currents: Also give the wires and their currents, mid-band.
    tune: Resize the loop: `resonance`, `match` or `{goal, vary, bounds}`.
    label: Your own text, kept with the job.
    segments: On the fed wire; odd.
    element_segments: On each parasitic element.
    sweep: A band as `(start, stop, points)`; or `adaptive` or `direct`.
    height: Sets `antenna.ground.height`.
    polarization: Sets `antenna.ground.polarization`.
    ground_permittivity: Sets `antenna.ground.permittivity`.
    ground_conductivity: Sets `antenna.ground.conductivity`.
    insulation_thickness: Sets `antenna.insulation.thickness`.
    insulation_material: Sets `antenna.insulation.material`.
    insulation_permittivity: Sets `antenna.insulation.permittivity`.
    mast_distance: Sets `antenna.mast.distance`.
    mast_length: Sets `antenna.mast.length`.
    mast_diameter: Sets `antenna.mast.diameter`.
    mast_radius: Sets `antenna.mast.radius`.
    boom_diameter: Sets `antenna.boom.diameter`.
    boom_radius: Sets `antenna.boom.radius`.
    boom_mounting: Sets `antenna.boom.mounting`.
    load_resistance: Sets `antenna.load.resistance`.
    load_inductance: Sets `antenna.load.inductance`.
    load_capacitance: Sets `antenna.load.capacitance`.
    vary: What tuning may change: length, spacing or other_diameter.
    bounds: How far each may go, as `{name: (min, max)}`.
    """

    length: float | str | None
    spacing: float | str | None
    diameter: float | str | None
    radius: float | str | None
    other_diameter: float | str | None
    other_radius: float | str | None
    width: float | str | None
    elements: Any
    fold: str | None
    ends: str | None
    conductors: int | None
    material: float | str | None
    velocity_factor: float | str | None
    line_permittivity: float | str | None
    medium_permittivity: float | str | None
    short_distance: float | str | None
    ground: Any
    feed_gap: float | str | None
    solid_elements: bool | None
    insulation: Any
    mast: Any
    boom: Any
    end_diameter: float | str | None
    end_radius: float | str | None
    load: Any
    apex_angle: float | str | None
    arrangement: str | None
    dimensions: str | None
    twin_lead: str | None
    wires: Any
    sources: Any
    loads: Any
    lines: Any
    networks: Any
    extended_kernel: bool | None
    antenna: Any
    frequency: Any
    design_frequency: float | str | None
    reference_impedance: complex | float | str | None
    feed: Any
    lengthen_elements: bool | None
    method: str | None
    solver: Any
    pattern: bool | None
    gain: bool | None
    compare: bool | None
    currents: bool | None
    tune: Any
    label: str | None
    segments: int | None
    element_segments: int | None
    sweep: Any
    height: float | str | None
    polarization: str | None
    ground_permittivity: float | str | None
    ground_conductivity: float | str | None
    insulation_thickness: float | str | None
    insulation_material: str | None
    insulation_permittivity: float | str | None
    mast_distance: float | str | None
    mast_length: float | str | None
    mast_diameter: float | str | None
    mast_radius: float | str | None
    boom_diameter: float | str | None
    boom_radius: float | str | None
    boom_mounting: str | None
    load_resistance: float | str | None
    load_inductance: float | str | None
    load_capacitance: float | str | None
    vary: Any
    bounds: Any


class SearchFilters(TypedDict, total=False):
    """Keywords:

    reference_impedance: 300, or 50 with a feed.
    brief: Keep only one point of each result.
    frequency: A sweep matches anywhere in its band.
    design_frequency: What `wl` refers to.
    elements: How many.
    near: Give the nearest results, each with its `distance`.
    """

    reference_impedance: complex | float | str | None
    brief: bool | None
    length: float | str | None
    length_min: float | str | None
    length_max: float | str | None
    spacing: float | str | None
    spacing_min: float | str | None
    spacing_max: float | str | None
    diameter: float | str | None
    diameter_min: float | str | None
    diameter_max: float | str | None
    radius: float | str | None
    radius_min: float | str | None
    radius_max: float | str | None
    frequency: float | str | None
    frequency_min: float | str | None
    frequency_max: float | str | None
    design_frequency: float | str | None
    method: str | None
    geometry_key: str | None
    elements: int | None
    near: bool | None
