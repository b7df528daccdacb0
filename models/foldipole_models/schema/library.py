"""What users send to the lab's library."""

import base64
import re
import unicodedata
from typing import Annotated, Any, Self

from pydantic import AfterValidator, Field, model_validator

from foldipole_models.schema.field_types import Counted, Schema
from foldipole_models.schema.limits import MAX_FILE_BYTES, MAX_JOB_BYTES
from foldipole_models.schema.quantities import check_storable
from foldipole_physics.errors import InputError

MAX_NAME_LENGTH = 120
MAX_NOTE_LENGTH = 10_000
# A request, and a file that base64 has made a third longer.
MAX_DESIGN_BYTES = MAX_JOB_BYTES + MAX_FILE_BYTES * 3 // 2


def fold_name(name: str) -> str:
    """What is left of a name without its case, its spacing and the way it was encoded."""
    return " ".join(
        unicodedata.normalize("NFKC", unicodedata.normalize("NFKC", name).casefold()).split()
    )


def _one_line(text: str) -> str:
    line = " ".join(text.split())
    if any(unicodedata.category(character) == "Cc" for character in line):
        raise ValueError("must not hold a control character")
    if all(unicodedata.category(character) in ("Cf", "Zs") for character in line):
        raise ValueError("must not be blank")
    return line


def _without_folders(path: str) -> str:
    return _one_line(re.split(r"[/\\]", path)[-1])


Name = Annotated[str, Field(max_length=MAX_NAME_LENGTH), AfterValidator(_one_line)]
Note = Annotated[str, Field(max_length=MAX_NOTE_LENGTH), AfterValidator(check_storable)]
Revision = Annotated[int, Field(ge=1, lt=2**31), Counted]


class MeasurementUpload(Schema):
    """A Touchstone file, as either `text` or `base64`. Only `base64` keeps every byte."""

    filename: Annotated[str, Field(max_length=255), AfterValidator(_without_folders)]
    text: str | None = None
    base64: str | None = None

    @model_validator(mode="after")
    def _one_form(self) -> Self:
        if (self.text is None) == (self.base64 is None):
            raise ValueError("needs the file as either text or base64")
        return self

    def content(self) -> bytes:
        """Raises InputError."""
        if self.text is not None:
            content = self.text.encode(errors="replace")
        else:
            try:
                content = base64.b64decode("".join((self.base64 or "").split()), validate=True)
            except ValueError:
                raise InputError.at("measurement.base64", "is not valid base64") from None
        if len(content) > MAX_FILE_BYTES:
            raise InputError.at("measurement", f"is over the limit of {MAX_FILE_BYTES >> 20} MiB")
        return content


class _DesignParts(Schema):
    request: dict[str, Any] | None = Field(None, description="A job request. Its label is dropped.")
    job_id: str | None = Field(
        None,
        pattern="^[0-9a-f]{32}$",
        description="One of your jobs, in place of `request`. A tuned one gives its tuned antenna.",
    )
    note: Note | None = None
    measurement: MeasurementUpload | None = None

    @model_validator(mode="after")
    def _one_source(self) -> Self:
        if self.request is not None and self.job_id is not None:
            raise ValueError("has both a request and a job_id; give only one")
        return self


class NewDesign(_DesignParts):
    """A design to save, from either `request` or `job_id`."""

    name: Name


class DesignChange(_DesignParts):
    """What is left out stays as it is. A null `note` or `measurement` is removed."""

    name: Name | None = None
    revision: Revision | None = Field(
        None, description="The one that you read. The change is refused if there is a later one."
    )
