"""The web page and the API's documentation, with every script and style that they load."""

import gzip
import hashlib
import json
import re
from collections.abc import Callable
from functools import cache
from importlib.util import find_spec
from pathlib import Path
from typing import NamedTuple, get_args

from fastapi import FastAPI, HTTPException, Request, Response

from foldipole_physics.antenna.fields import inputs_of
from foldipole_physics.antenna.records import Antenna
from foldipole_physics.feed.cables import CABLES
from foldipole_physics.feed.stages import STAGE_FIELDS
from foldipole_physics.method_names import MethodChoice, MethodName

_WEB = Path(__file__).with_name("web")

_MEDIA_TYPES = {
    ".html": "text/html",
    ".css": "text/css",
    ".js": "text/javascript",
    ".svg": "image/svg+xml",
}
_METHOD_HINTS = {
    "auto": "the best here",
    "textbook": "two modes",
    "corrected": "end effects too",
    "full_wire": "the whole loop",
    "galerkin": "a converged mesh",
}
_POLICY = (
    "default-src 'none'; script-src 'self'; style-src 'self'; connect-src 'self'; "
    "img-src 'self' data:; base-uri 'none'; form-action 'none'; frame-ancestors 'none'"
)


class _Asset(NamedTuple):
    gzipped: bytes
    etag: str


def install_pages(app: FastAPI) -> None:
    """Add `/`, `/docs` and their assets."""
    app.add_route("/", _endpoint(lambda _: _WEB / "index.html"), include_in_schema=False)
    app.add_route("/docs", _endpoint(lambda _: _WEB / "docs.html"), include_in_schema=False)
    app.add_route("/static/{name:path}", _endpoint(_static_file), include_in_schema=False)


def _endpoint(find: Callable[[Request], Path]) -> Callable[[Request], Response]:
    # Not async, so that compressing Plotly's megabytes does not hold up the API.
    def serve(request: Request) -> Response:
        path = find(request)
        asset = _asset(path)
        # Browsers keep a copy but ask each time, so that an upgrade never mixes old and new.
        headers = {
            "ETag": asset.etag,
            "Cache-Control": "no-cache",
            "Vary": "Accept-Encoding",
            "Content-Security-Policy": _POLICY,
        }
        media_type = _MEDIA_TYPES[path.suffix]
        if asset.etag in request.headers.get("if-none-match", ""):
            return Response(None, 304, headers)
        if "gzip" in request.headers.get("accept-encoding", ""):
            return Response(asset.gzipped, 200, headers | {"Content-Encoding": "gzip"}, media_type)
        return Response(gzip.decompress(asset.gzipped), 200, headers, media_type)

    return serve


def _static_file(request: Request) -> Path:
    path = _static_files().get(request.path_params["name"])
    if path is None:
        raise HTTPException(404, "the web page has no such file")
    return path


@cache
def _static_files() -> dict[str, Path]:
    """Only what is listed here is served, so a request's path never reaches the file system."""
    swagger = _package_folder("fastapi_offline") / "static"
    own = (path for path in _WEB.rglob("*") if path.suffix in (".css", ".js", ".svg"))
    return {path.relative_to(_WEB).as_posix(): path for path in own} | {
        "vendor/plotly.js": _package_folder("plotly") / "package_data" / "plotly.min.js",
        "vendor/swagger-ui.js": swagger / "swagger-ui-bundle.js",
        "vendor/swagger-ui.css": swagger / "swagger-ui.css",
    }


def _package_folder(name: str) -> Path:
    """Found without importing the package, which would cost the API time and memory."""
    spec = find_spec(name)
    if spec is None or spec.origin is None:
        raise ModuleNotFoundError(f"the web page needs the package {name}", name=name)
    return Path(spec.origin).parent


@cache
def _asset(path: Path) -> _Asset:
    content = path.read_bytes()
    if path.name == "index.html":
        content = re.sub(rb"<!-- part (\w+) -->", _part, content)
        content = content.replace(b"<!-- method choices -->", _options(MethodChoice, _METHOD_HINTS))
        content = content.replace(b"<!-- methods -->", _options(MethodName, {}))
        head = _module_preloads() + _antenna_fields() + _feed_fields() + _plotly_style_stand_ins()
        content = content.replace(b"</head>", head + b"</head>")
    return _Asset(gzip.compress(content, 6), f'W/"{hashlib.sha256(content).hexdigest()[:32]}"')


def _part(comment: re.Match[bytes]) -> bytes:
    return (_WEB / "parts" / f"{comment[1].decode()}.html").read_bytes()


def _options(literal: object, hints: dict[str, str]) -> bytes:
    texts = {
        name: f"{name}: {hints[name]}" if name in hints else name for name in get_args(literal)
    }
    return "".join(f'<option value="{k}">{text}</option>' for k, text in texts.items()).encode()


def _module_preloads() -> bytes:
    """Without these, a browser learns of the modules one import, and one round trip, at a time."""
    names = (name for name in _static_files() if name.startswith("js/") and name != "js/docs.js")
    return "".join(f'<link rel="modulepreload" href="static/{name}">' for name in names).encode()


def _antenna_fields() -> bytes:
    """The declarations, as data from which the form makes its controls."""
    fields = [
        {
            "path": one.path,
            "quantity": one.kind.quantity,
            "isLength": one.kind.is_length,
            "label": one.label,
            "help": one.help,
            "default": one.default,
            "choices": one.kind.choices,
            "names": dict(one.kind.names),
        }
        for one in inputs_of(Antenna)
        if not one.in_list
    ]
    return _data("antenna-fields", fields)


def _feed_fields() -> bytes:
    return _data("feed-fields", {"stages": STAGE_FIELDS, "cables": list(CABLES)})


def _data(name: str, value: object) -> bytes:
    text = json.dumps(value).replace("<", "\\u003c")
    return f'<script id="{name}" type="application/json">{text}</script>'.encode()


def _plotly_style_stand_ins() -> bytes:
    """Plotly adds an inline style for its maps, which the policy forbids, unless an element has
    that style's id already. The id changes with Plotly's version."""
    script = _static_files()["vendor/plotly.js"].read_bytes()
    ids = re.findall(rb'getElementById\("([0-9a-f]{64})"\)', script)
    return b"".join(b'<template id="%s"></template>' % found for found in ids)
