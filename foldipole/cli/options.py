"""The flags that the commands share, in the sections under which `--help` lists them."""

import re
from collections.abc import Callable
from pathlib import Path
from typing import Any, TypeVar, get_args

import click

from foldipole_formats.names import export_choices
from foldipole_physics.antenna.fields import Input, inputs_by_keyword
from foldipole_physics.antenna.records import Antenna
from foldipole_physics.errors import either
from foldipole_physics.feed.cables import CABLES
from foldipole_physics.feed.stages import STAGE_FIELDS
from foldipole_physics.method_names import DEFAULT_METHOD, Deck, MethodChoice

Function = TypeVar("Function", bound=Callable[..., Any])
Flags = dict[str, Any]


class _Option(click.Option):
    section = "Options"


class SectionedCommand(click.Command):
    def format_options(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        sections: dict[str, list[tuple[str, str]]] = {}
        for parameter in self.get_params(ctx):
            if isinstance(parameter, click.Option) and (record := parameter.get_help_record(ctx)):
                sections.setdefault(getattr(parameter, "section", "Options"), []).append(record)
        for title, records in sections.items():
            with formatter.section(title):
                formatter.write_dl(records, col_max=28)


def _flag(*names: str, help: str, **settings: Any) -> tuple[tuple[str, ...], Flags]:
    return names, {"help": help, **settings}


def _section(title: str, *flags: tuple[tuple[str, ...], Flags]) -> Callable[[Function], Function]:
    kind = type("Option", (_Option,), {"section": title})

    def decorate(function: Function) -> Function:
        for names, settings in reversed(flags):
            function = click.option(*names, cls=kind, **settings)(function)
        return function

    return decorate


_FILE = click.Path(dir_okay=False, path_type=Path)
_COUNT: Flags = {"type": int, "metavar": "N"}
_SHORT_NAMES = {"length": "-l", "spacing": "-s", "diameter": "-d"}

# The antenna's own flags, by the names under which a command receives them.
ANTENNA_FLAGS = inputs_by_keyword(Antenna)


def _antenna_flag(name: str, one: Input) -> tuple[tuple[str, ...], Flags]:
    kind, flag = one.kind, f"--{name.replace('_', '-')}"
    help = re.sub(r"(?<=Instead of )`(\w+)`", lambda found: _beside(one, found[1]), one.help)
    help = help.replace("`", "") + (f" {either(kind.choices)}." if kind.choices else "")
    if kind.quantity == "switch":
        return _flag(f"{flag}/--no-{flag[2:]}", help=help, default=None)
    if isinstance(one.default, str):
        help += f" By default {one.default}."
    elif one.default is not None:
        help += f" By default {one.default:g}."
    metavar = "SIZE" if kind.is_length else "NAME" if kind.choices or kind.names else "NUMBER"
    settings = _COUNT if kind.quantity == "count" else {"metavar": metavar}
    return _flag(*filter(None, (_SHORT_NAMES.get(name), flag)), help=help, **settings)


def _beside(one: Input, name: str) -> str:
    """The flag of another field in the same record."""
    return "--" + "-".join((*one.path[:-1], name)).replace("_", "-")


_antenna = _section(
    "Antenna (a SIZE is metres, or has a unit: 950mm, '3/8 in', 0.47wl, '12 AWG')",
    *(_antenna_flag(name, one) for name, one in ANTENNA_FLAGS.items() if one.path[0] != "ground"),
    _flag("--elements", help="A table or workbook of parasitic elements.", type=_FILE),
    _flag(
        "--element",
        help="A parasitic element; reflectors have negative positions. Repeatable.",
        nargs=3,
        multiple=True,
        metavar="POSITION LENGTH DIAMETER",
    ),
    _flag(
        "--lengthen-elements/--no-lengthen-elements",
        help="The elements' lengths are for free space: add the boom's correction.",
        default=None,
    ),
)
_ground = _section(
    "Ground (free space by default)",
    *(_antenna_flag(name, one) for name, one in ANTENNA_FLAGS.items() if one.path[0] == "ground"),
)
_frequency = _section(
    "Frequency (Hz, or with a unit: 146.3MHz)",
    _flag("-f", "--frequency", help="Repeat it for a list.", multiple=True, metavar="F"),
    _flag("--sweep", help="Evenly spaced frequencies.", nargs=3, metavar="START STOP POINTS"),
    _flag("--design-frequency", help="What wl refers to in a sweep.", metavar="F"),
)
_feed = _section(
    "Feed (from the antenna towards the radio)",
    _flag(
        "--feed",
        help="A stage, such as 4:1, coax_balun:cable=RG-58 or line:cable=RG-213,length=10m; or "
        f"auto. Repeatable. The types are {either(STAGE_FIELDS)}, and the cables {either(CABLES)}.",
        multiple=True,
        metavar="TYPE:NAME=VALUE,...",
    ),
)
_computation = _section(
    "Computation",
    _flag(
        "-m",
        "--method",
        help=f"{either(get_args(MethodChoice))}. By default {DEFAULT_METHOD} where it can model "
        "the antenna, and otherwise auto.",
        metavar="NAME",
    ),
    _flag(
        "-z",
        "--reference-impedance",
        help="For the VSWR: 300, or 50 with a feed. It may be 80+j74.",
        metavar="OHMS",
    ),
    _flag("--compare/--no-compare", help="Also give each method's answer.", default=None),
    _flag("--gain/--no-gain", help="Also give the gain alone; quick in a sweep.", default=None),
    _flag("--pattern/--no-pattern", help="Also give the gain and the pattern.", default=None),
    _flag("--currents/--no-currents", help="Also give the wires' currents, in JSON.", default=None),
    _flag("--tune", help="Adjust the antenna for resonance or match.", metavar="GOAL"),
    _flag(
        "--vary",
        help="What --tune may change: length (default), spacing, other_diameter. Repeatable.",
        multiple=True,
        metavar="NAME",
    ),
    _flag(
        "--bounds",
        help="How far a varied size may go; - leaves an end at its default. Repeatable.",
        nargs=3,
        multiple=True,
        metavar="NAME MIN MAX",
    ),
    _flag("--segments", help="On the fed wire; odd.", **_COUNT),
    _flag("--element-segments", help="On each parasitic element.", **_COUNT),
    _flag("--direct/--adaptive", help="Solve each frequency, or interpolate.", default=None),
    _flag("--label", help="Your own text.", metavar="TEXT"),
)
_reading = _section(
    "Reading files",
    _flag("--as-drawn", help="Keep a model's own wires and segments.", is_flag=True),
    _flag("--encoding", help="Such as cp1252; detected by default.", metavar="NAME"),
    _flag("--decimal", help="If the mark is ambiguous.", type=click.Choice(["point", "comma"])),
    _flag("--unit", help="Of lengths that have none, such as mm.", metavar="UNIT"),
    _flag("--sheet", help="Of a workbook; by default the first with a table.", metavar="NAME"),
)

grid = _section(
    "Batch",
    _flag(
        "--grid",
        help="A job for each value, as in length=0.9m,0.95m or length=0.9m:1m:11. Repeatable.",
        multiple=True,
        metavar="FIELD=VALUES",
    ),
)
exporting = _section(
    "Output",
    _flag(
        "--deck",
        help="What a .nec file holds: the equivalent dipole or the whole loop.",
        type=click.Choice(get_args(Deck)),
    ),
    _flag("--imperial", help="Feet and inches, in the build sheet and the trim.", is_flag=True),
)
as_json = _section("Output", _flag("--json", "as_json", help="Print JSON.", is_flag=True))
_presentation = _section(
    "Output",
    _flag("--steps", help="Show the derivation with its numbers.", is_flag=True),
    _flag("--build", help="Show the build sheet: what to cut, and how closely.", is_flag=True),
    _flag("--plot", help="Draw the answer, or a batch side by side.", type=_FILE),
    _flag("--at", help="The point of a sweep for --steps and the pattern.", metavar="F"),
    _flag("--measured", help="A .s1p file from the radio's end: what to trim.", type=_FILE),
    _flag(
        "-o",
        "--output",
        help=f"Write {export_choices('.')}, which is the build sheet. Repeatable.",
        type=_FILE,
        multiple=True,
    ),
)
service = _section(
    "Service",
    _flag("--url", help="By default FOLDIPOLE_URL, or this machine's service.", metavar="URL"),
    _flag("--api-key", help="FOLDIPOLE_API_KEY is safer: others can see flags.", metavar="KEY"),
)
timeout = _section(
    "Service",
    _flag(
        "--timeout",
        help="Stop waiting after this long; the work carries on.",
        type=click.FloatRange(min=0),
        metavar="SECONDS",
    ),
)
submission = _section(
    "Service",
    _flag("--wait/--no-wait", help="With --no-wait, print the id and return.", default=True),
    _flag("--idempotency-key", help="The same key again gives the same job.", metavar="KEY"),
)


def fields(function: Function) -> Function:
    """A flag for each field of a job request."""
    for section in (_reading, _computation, _feed, _frequency, _ground, _antenna):
        function = section(function)
    return function


def request(function: Function) -> Function:
    """FILE, and the flags that override it."""
    file = click.Path(dir_okay=False, allow_dash=True, path_type=Path)
    return click.argument("file", required=False, type=file)(fields(function))


def output(function: Function) -> Function:
    return as_json(_presentation(exporting(function)))
