"""How a job remembers the way its result is shown."""

from functools import lru_cache

from pydantic import TypeAdapter

from foldipole_models.schema.views import View

_VIEW = TypeAdapter(View)


def encode_view(view: View) -> str:
    return _VIEW.dump_json(view, exclude_defaults=True).decode()


@lru_cache(maxsize=1)  # the jobs of a batch mostly share one
def decode_view(text: str) -> View:
    return _VIEW.validate_json(text)
