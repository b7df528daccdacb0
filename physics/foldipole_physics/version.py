"""What, beside the request, decides an answer. Both are part of every cache key."""

from importlib.metadata import version

# Raise this whenever the same model would give other `Samples`: a new mesh, fit or structure.
MODEL_VERSION: int = 1

ENGINE: str = f"PyNEC {version('PyNEC')}"
