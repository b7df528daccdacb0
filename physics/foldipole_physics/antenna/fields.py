"""How a field of an antenna is declared, and what can be read from the declarations.

Requests, cache keys, grids, columns, flags, reports and the page are all made from these. The
command line reads them for `--help`, so this module and the records import nothing heavy.
"""

import dataclasses
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, replace
from functools import cache, cached_property
from itertools import compress
from operator import attrgetter, ne
from typing import Any, NamedTuple

from foldipole_physics.antenna.kinds import DIAMETER, RADIUS, Kind, Scaling


@dataclass(frozen=True)
class Spelling:
    """One name under which a request may give a field, such as `diameter` for a radius."""

    name: str
    kind: Kind
    help: str
    to_field: Callable[[Any], Any] = lambda value: value
    label: str = ""  # for people, if the field's will not do


class Equivalent(NamedTuple):
    """A field's stand-in for another field of its record, as a strip's width has a radius."""

    attribute: str
    share: float  # of the field's own value


@dataclass(frozen=True)
class Declared:
    """Stands in a record's annotation, as in ``length: Annotated[float, Declared(LENGTH, …)]``."""

    kind: Kind
    help: str
    name: str = ""  # in a request, if that is not the attribute's
    label: str = ""  # for people, if the name will not do
    flag: str = ""  # on the command line, if that is not its path
    also: tuple[Spelling, ...] = ()
    follows: str = ""  # the earlier field whose value it has, unless it is given
    lossy: bool = False  # once set, it turns some of the input power into heat
    always_shown: bool = False  # in a result, even at its default
    equivalent: Equivalent | None = None
    # For a choice that is shorthand: what each name gives to the fields that a request leaves out.
    fills: Mapping[str, Mapping[str, Any]] | None = None


@dataclass(frozen=True)
class Presets:
    """Names that each stand for the values of some fields. A record keeps them as `PRESETS`."""

    name: str
    help: str
    fills: tuple[str, ...]
    values: Mapping[str, tuple[float | None, ...]]
    flag: str = ""

    @property
    def kind(self) -> Kind:
        return Kind("choice", Scaling.CONSTANT, choices=tuple(self.values))


@dataclass(frozen=True)
class AntennaField:
    """A declaration, with what its record says of it."""

    attribute: str
    default: Any  # dataclasses.MISSING if the record has none
    declared: Declared

    @cached_property
    def name(self) -> str:
        return self.declared.name or self.attribute

    @cached_property
    def kind(self) -> Kind:
        return self.declared.kind

    @property
    def required(self) -> bool:
        return self.default is dataclasses.MISSING and not self.declared.follows

    @property
    def shown_default(self) -> Any:
        """The default as a request would give it, or None."""
        if self.default is dataclasses.MISSING:
            return None
        names = (name for name, value in self.kind.names.items() if value == self.default)
        return next(names, self.default)

    @property
    def label(self) -> str:
        return self.declared.label or _label(self.name)

    @cached_property
    def spellings(self) -> tuple[Spelling, ...]:
        """The field's own comes last."""
        return (*self.declared.also, Spelling(self.name, self.kind, self.declared.help))

    def is_set(self, record: object) -> bool:
        """Whether the record holds anything but the default here."""
        value, follows = getattr(record, self.attribute), self.declared.follows
        return bool(value != self.default and not (follows and value == getattr(record, follows)))


@dataclass(frozen=True)
class Input:
    """One value that a user can give, at a `path` under `antenna` such as ("ground", "height")."""

    path: tuple[str, ...]
    kind: Kind
    help: str
    label: str
    flag: str
    default: Any = None
    replaces: tuple[str, ...] = ()  # the names beside it that cannot be given with it
    in_list: bool = False

    @property
    def keyword(self) -> str:
        """Its name in Python, and with dashes as a flag."""
        return self.flag or "_".join(self.path)


def thickness(help: str, prefix: str = "", **settings: Any) -> Declared:
    """A radius, which a request may give as a diameter."""
    diameter = Spelling(f"{prefix}diameter", DIAMETER, help, lambda size: size / 2)
    settings.setdefault("label", _label(diameter.name))
    return Declared(RADIUS, f"Instead of `{diameter.name}`.", also=(diameter,), **settings)


_FIELDS: dict[type, tuple[AntennaField, ...]] = {}


def fields_of(record: type) -> tuple[AntennaField, ...]:
    if record not in _FIELDS:
        _FIELDS[record] = tuple(map(_declared, dataclasses.fields(record)))
    return _FIELDS[record]


def presets_of(record: type) -> Presets | None:
    return getattr(record, "PRESETS", None)


@cache
def inputs_of(record: type) -> tuple[Input, ...]:
    """Every value that can be given for a record, however deep."""
    presets = presets_of(record)
    inputs: list[Input] = []
    for field in fields_of(record):
        if presets and field.attribute == presets.fills[0]:
            label, path, kind = _label(presets.name), (presets.name,), presets.kind
            inputs.append(Input(path, kind, presets.help, label, presets.flag, None, presets.fills))
        if field.kind.record:
            inputs += (_inside(field, one) for one in inputs_of(field.kind.record))
        else:
            inputs += _own_inputs(field, record)
    return tuple(inputs)


def inputs_by_keyword(record: type) -> dict[str, Input]:
    """Those that a keyword or a flag can give, which leaves out the members of lists."""
    return {one.keyword: one for one in inputs_of(record) if not one.in_list}


def stand_ins(field: AntennaField, record: type) -> list[AntennaField]:
    """The fields that may be given in this one's place."""
    return [
        other
        for other in fields_of(record)
        if other.declared.equivalent and other.declared.equivalent.attribute == field.attribute
    ]


def is_lossy(record: object) -> bool:
    return any(field.declared.lossy for field in _set_fields(record))


def has_scale_models(record: object) -> bool:
    """Whether only its proportions and its size in wavelengths decide the answer."""
    return all(field.kind.scaling is not Scaling.NEVER for field in _set_fields(record))


def parts_in(field: AntennaField, record: object) -> tuple[object, ...]:
    """The records that a field of `record` holds."""
    value = getattr(record, field.attribute)
    if not (field.kind.record and value):
        return ()
    return tuple(value) if field.kind.most else (value,)


def set_fields(record: object) -> list[AntennaField]:
    """Those of the record's own fields that hold anything but the default."""
    kind: type = type(record)
    fields, values_of, defaults = _reader(kind)
    changed = compress(fields, map(ne, values_of(record), defaults))
    return [field for field in changed if not field.declared.follows or field.is_set(record)]


@cache
def _reader(record: type) -> tuple[tuple[AntennaField, ...], Callable[[object], Any], list[Any]]:
    """Keys and documents ask for every job of a batch, so the values are compared in one go."""
    fields = fields_of(record)
    return fields, attrgetter(*(f.attribute for f in fields)), [f.default for f in fields]


def _set_fields(record: object) -> Iterator[AntennaField]:
    for field in set_fields(record):
        yield field
        if field.kind.record:
            for part in parts_in(field, record):
                yield from _set_fields(part)


def _declared(field: dataclasses.Field[Any]) -> AntennaField:
    for note in getattr(field.type, "__metadata__", ()):
        if isinstance(note, Declared):
            return AntennaField(field.name, field.default, note)
    raise TypeError(f"the field {field.name} needs a Declared in its annotation")


def _own_inputs(field: AntennaField, record: type) -> Iterator[Input]:
    presets, equivalent = presets_of(record), field.declared.equivalent
    rivals = [field, *stand_ins(field, record)]
    rivals += [one for one in fields_of(record) if equivalent and one.attribute == equivalent[0]]
    names = [spelling.name for rival in rivals for spelling in rival.spellings]
    if presets and field.attribute in presets.fills:
        names.append(presets.name)
    for spelling in field.spellings:
        is_own = spelling.name == field.name
        yield Input(
            path=(spelling.name,),
            kind=spelling.kind,
            help=spelling.help,
            label=spelling.label or field.label,
            flag=field.declared.flag if is_own else "",
            default=field.shown_default if is_own else None,
            replaces=tuple(name for name in names if name != spelling.name),
        )


def _inside(field: AntennaField, inner: Input) -> Input:
    return replace(inner, path=(field.name, *inner.path), in_list=bool(field.kind.most))


def _label(name: str) -> str:
    return name.replace("_", " ").capitalize()
