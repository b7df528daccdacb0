"""How the page's files are served."""

import re

import httpx
import pytest


@pytest.fixture
def visitor(lab):
    with httpx.Client(base_url=lab.url, trust_env=False, timeout=60) as client:
        yield client


@pytest.mark.parametrize("path", ["/", "/docs"])
def test_a_page_needs_no_key_and_has_a_strict_policy(visitor, path):
    page = visitor.get(path)
    policy = page.headers["content-security-policy"]
    assert page.headers["content-type"] == "text/html; charset=utf-8"
    assert "default-src 'none'" in policy
    assert not re.search(r"unsafe|\*|http", policy)
    loaded = re.findall(r'(?:src|href)="(static/[^"]+)"', page.text)
    assert {visitor.get(f"/{name}").status_code for name in loaded} == {200}


def test_plotly_is_compressed_and_not_sent_twice(visitor):
    path = "/static/vendor/plotly.js"
    packed = visitor.get(path)
    plain = visitor.get(path, headers={"Accept-Encoding": "identity"})
    assert packed.content == plain.content
    assert packed.num_bytes_downloaded < plain.num_bytes_downloaded / 2
    again = visitor.get(path, headers={"If-None-Match": packed.headers["etag"]})
    assert (again.status_code, again.content) == (304, b"")


@pytest.mark.parametrize("name", ["", "js", "missing.js", "..%2Fpages.py", "js/%00.js"])
def test_only_the_pages_own_files_are_served(visitor, name):
    assert visitor.get(f"/static/{name}").status_code == 404


def test_the_pages_stay_out_of_the_schema(visitor):
    paths = visitor.get("/openapi.json").json()["paths"]
    assert not [path for path in paths if path in ("/", "/docs") or path.startswith("/static")]
