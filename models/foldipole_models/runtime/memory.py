"""How a long-lived process collects its garbage."""

import gc

# A sweep's document is some 12,000 dicts, and by default every 700th sets off a search for cycles.
_NEW_OBJECTS_PER_SEARCH = 30_000


def settle_garbage_collection() -> None:
    """Call it once the imports are done. What they made is kept out of every later search."""
    gc.freeze()
    gc.set_threshold(_NEW_OBJECTS_PER_SEARCH, 5, 5)
