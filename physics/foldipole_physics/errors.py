"""The one exception root, and the two ways in which a computation is refused."""

from collections.abc import Iterable
from dataclasses import dataclass


class FoldipoleError(Exception):
    """Anything that Foldipole raises on purpose. The message says what to do."""


@dataclass(frozen=True, slots=True)
class Fault:
    """One thing wrong with the input, at a path such as ``antenna.elements[2].length``."""

    field: str
    message: str

    def __str__(self) -> str:
        return f"{self.field}: {self.message}" if self.field else self.message


class InputError(FoldipoleError):
    """The input cannot be computed as it stands."""

    def __init__(self, *faults: Fault) -> None:
        super().__init__(*faults)
        self.faults = faults

    @classmethod
    def at(cls, field: str, message: str) -> "InputError":
        return cls(Fault(field, message))

    def __str__(self) -> str:
        return "; ".join(map(str, self.faults))


class SolveError(FoldipoleError):
    """The input passed its checks, but NEC gave no answer that can be trusted."""

    def __init__(self, code: str, message: str) -> None:
        super().__init__(code, message)
        self.code = code
        self.message = message

    def __str__(self) -> str:
        return self.message


def either(words: Iterable[str]) -> str:
    """``a, b or c``, for a message that lists the choices."""
    *first, last = words
    return f"{', '.join(first)} or {last}" if first else last


def size_text(metres: float) -> str:
    """A length for a message, to about the accuracy of the best method."""
    return f"{metres * 1000:.4g} mm" if 1e-6 <= abs(metres) < 1 else f"{metres:.4g} m"
