"""The lab's library of named designs, as the client reads and changes it."""

import base64
import os
import re
from contextlib import suppress
from dataclasses import dataclass
from datetime import date, datetime
from pathlib import Path
from typing import Any, Unpack

from foldipole import files
from foldipole.errors import InputError, NotFoundError
from foldipole.fields import RequestFields, SearchFilters
from foldipole.jobs import Job
from foldipole.keywords import Request, build_request, listing, plain
from foldipole.transport import Transport
from foldipole_models.results.library_documents import (
    DesignDocument,
    DesignSummary,
    HeadlineDocument,
)
from foldipole_models.schema.library import fold_name

FilePath = str | os.PathLike[str]

_PATH = "/v1/library"


@dataclass(frozen=True, repr=False)
class ListedDesign:
    """A design as a list shows it. `Client.open_design` gives the whole of it."""

    document: DesignSummary

    @property
    def id(self) -> str:
        return self.document["id"]

    @property
    def name(self) -> str:
        return self.document["name"]

    @property
    def owner(self) -> str:
        return self.document["owner"]

    @property
    def note(self) -> str:
        return self.document["note"]

    @property
    def headline(self) -> HeadlineDocument | None:
        """Its numbers at the design frequency, if the lab has a result for it."""
        return self.document["headline"]

    def __repr__(self) -> str:
        return f"{type(self).__name__}(id={self.id!r}, name={self.name!r}, owner={self.owner!r})"


@dataclass(frozen=True, repr=False)
class SavedDesign(ListedDesign):
    """A copy of a design. Changing it changes nothing in the library."""

    document: DesignDocument

    @property
    def request(self) -> dict[str, Any]:
        """For `analyze` or `submit`."""
        return self.document["request"]

    @property
    def measurement(self) -> bytes | None:
        """The content of its Touchstone file."""
        described = self.document["measurement"]
        return base64.b64decode(described["base64"]) if described else None


class LibraryMethods:
    """The part of `Client` that works on the library."""

    _transport: Transport

    @listing(RequestFields)
    def save_design(
        self,
        name: str,
        source: Request | Job | str | None = None,
        /,
        *,
        note: str = "",
        measurement: FilePath | None = None,
        **fields: Unpack[RequestFields],
    ) -> SavedDesign:
        """Share a request, or one of your jobs, with the lab. `measurement` is a `.s1p` file.

        A tuned job is saved as the antenna that it found. No label is saved.
        """
        body = {"name": name, "note": note, **_source(source, fields), **_upload(measurement)}
        return SavedDesign(self._transport.document("POST", _PATH, body=plain(body)))

    def designs(
        self,
        name: str | None = None,
        *,
        owner: str | None = None,
        mine: bool = False,
        since: date | str | None = None,
        until: date | str | None = None,
        limit: int | None = 100,
        **filters: Unpack[SearchFilters],
    ) -> list[ListedDesign]:
        """Everyone's designs, newest first, by part of the name and by the filters of `search`.

        `since` and `until` are included. A day is in UTC, and so is text that names no zone.
        """
        query = {"name": name, "owner": owner, "mine": mine, **filters}
        query |= {"since": _when(since), "until": _when(until)}
        return list(map(ListedDesign, self._transport.items(_PATH, plain(query), limit)))

    def open_design(self, design: ListedDesign | str, *, owner: str | None = None) -> SavedDesign:
        """A copy of a design, by its id or its name. Among namesakes, yours comes first."""
        path = self._path_of(design, owner, anyones=True)
        return SavedDesign(self._transport.document("GET", path))

    def edit_design(
        self,
        design: ListedDesign | str,
        *,
        owner: str | None = None,
        name: str | None = None,
        note: str | None = None,
        source: Request | Job | str | None = None,
        measurement: FilePath | None = None,
        remove_measurement: bool = False,
    ) -> SavedDesign:
        """Change what is given. A name means one of your own designs, unless `owner` is given.

        Given the design itself, it raises ServiceError if that has changed since you read it.
        """
        if measurement and remove_measurement:
            raise InputError.at("measurement", "cannot be both replaced and removed")
        given = {"name": name, "note": note, "revision": _revision(design)}
        body: dict[str, Any] = {key: value for key, value in given.items() if value is not None}
        body |= {} if source is None else _source(source, {})
        body |= {"measurement": None} if remove_measurement else _upload(measurement)
        path = self._path_of(design, owner, anyones=False)
        return SavedDesign(self._transport.document("PATCH", path, body=plain(body)))

    def delete_design(self, design: ListedDesign | str, *, owner: str | None = None) -> None:
        """Delete it for the whole lab. It is named as for `edit_design`."""
        path = self._path_of(design, owner, anyones=False)
        self._transport.send("GET", path)
        # It was there just now, so a 404 answers a repeat whose first answer was lost.
        with suppress(NotFoundError):
            self._transport.send("DELETE", path, query={"revision": _revision(design)})

    def _path_of(self, design: ListedDesign | str, owner: str | None, *, anyones: bool) -> str:
        wanted = design if isinstance(design, str) else design.id
        if re.fullmatch("[0-9a-f]{32}", wanted):
            return f"{_PATH}/{wanted}"
        named = self._named(wanted, owner, mine=not owner)
        if not named and anyones and not owner:
            named = self._named(wanted, None, mine=False)
        if len(named) > 1:
            choices = ", ".join(f"{one.owner} ({one.id})" for one in named[:10])
            raise InputError.at("owner", f"is needed, as {wanted!r} names designs of {choices}")
        if not named:
            whose = f"{owner} has" if owner else "The library has" if anyones else "You have"
            advice = " For another user's, give its owner or its id." * (not owner and not anyones)
            raise NotFoundError(f"{whose} no design named {wanted!r}.{advice}")
        return f"{_PATH}/{named[0].id}"

    def _named(self, name: str, owner: str | None, *, mine: bool) -> list[ListedDesign]:
        found = self.designs(name, owner=owner, mine=mine, limit=None)
        return [one for one in found if fold_name(one.name) == fold_name(name)]


def _source(source: Request | Job | str | None, fields: Any) -> dict[str, Any]:
    if not isinstance(source, Job | str):
        return {"request": build_request(source, fields)}
    if fields:
        raise InputError.at(next(iter(fields)), "cannot change a job; save a request instead")
    job_id = source.id if isinstance(source, Job) else source
    if not re.fullmatch("[0-9a-f]{32}", job_id):
        raise NotFoundError(f"{job_id[:60]!r} is not the id of a job.")
    return {"job_id": job_id}


def _upload(measurement: FilePath | None) -> dict[str, Any]:
    if measurement is None:
        return {}
    # Its faults then name the file, and one that is too large is not sent.
    files.read_measurement(measurement)
    path = Path(measurement)
    name = path.name.encode(errors="replace").decode()
    return {
        "measurement": {"filename": name, "base64": base64.b64encode(path.read_bytes()).decode()}
    }


def _revision(design: ListedDesign | str) -> int | None:
    return None if isinstance(design, str) else design.document["revision"]


def _when(moment: date | str | None) -> str | None:
    if isinstance(moment, datetime):
        moment = moment.astimezone()
    return moment.isoformat() if isinstance(moment, date) else moment
