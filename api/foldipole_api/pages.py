"""The web page and the API's documentation."""

from fastapi import FastAPI


def install_pages(app: FastAPI) -> None:
    """Add `/`, `/docs` and their assets."""
