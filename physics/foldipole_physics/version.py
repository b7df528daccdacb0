"""What, beside the request, decides an answer. Both are part of every cache key."""

from importlib.metadata import version

# Results are stored whole, so raise this whenever any number or warning would change.
MODEL_VERSION: int = 1

ENGINE: str = f"PyNEC {version('PyNEC')}"
