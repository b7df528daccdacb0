"""What a search by antenna finds."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

from foldipole.result import Result
from foldipole_models.results.documents import FoundAntennaDocument


@dataclass(frozen=True, repr=False)
class FoundAntenna:
    """An antenna and some of its results. `Client.search(geometry_key=…)` gives them all."""

    document: FoundAntennaDocument

    @property
    def geometry_key(self) -> str:
        return self.document["geometry_key"]

    @property
    def antenna(self) -> dict[str, Any]:
        """In SI, and valid in a request."""
        return self.document["antenna"]

    @property
    def distance(self) -> float | None:
        """Relative, from the geometry that a search was `near`."""
        return self.document["distance"]

    @property
    def result_count(self) -> int:
        """How many of its results match the search."""
        return self.document["result_count"]

    @cached_property
    def results(self) -> list[Result]:
        """The nearest and then the newest, with one point of each."""
        return list(map(Result, self.document["results"]))

    def __repr__(self) -> str:
        return f"FoundAntenna(geometry_key={self.geometry_key!r}, {self.result_count} results)"
