"""How a result is shown."""

from dataclasses import dataclass

from foldipole_physics.feed.stages import FeedChoice
from foldipole_physics.warning import ResultWarning

DEFAULT_REFERENCE_IMPEDANCE = 300.0
RADIO_IMPEDANCE = 50.0  # the default at the end of a feed


@dataclass(frozen=True, kw_only=True, slots=True)
class View:
    """How a result is shown. None of this changes what is solved, so none of it is in the key."""

    reference_impedance: float = DEFAULT_REFERENCE_IMPEDANCE
    # Where each frequency that was asked for stands among the ascending ones, if they differ.
    order: tuple[int, ...] | None = None
    reference_reactance: float = 0.0
    feed: FeedChoice = ()
    # Where a sweep's build sheet and suggestions apply, if not in the middle of its band.
    design_frequency: float | None = None
    # Doubts about how the request was typed, which others who ask the same need not hear.
    typing_warnings: tuple[ResultWarning, ...] = ()

    @property
    def reference(self) -> complex:
        return complex(self.reference_impedance, self.reference_reactance)
