"""The FastAPI application."""

from functools import cache
from importlib.metadata import version

from fastapi import FastAPI

from foldipole_api.errors import install_error_handlers
from foldipole_api.headers import DefaultHeaders
from foldipole_api.openapi import describe
from foldipole_api.pages import install_pages
from foldipole_api.routes import batches, files, jobs, library, results, status
from foldipole_api.service import Service


def create_app(service: Service) -> FastAPI:
    app = FastAPI(
        title="Foldipole",
        version=version("foldipole"),
        description="The input impedance of a folded dipole, alone or driving a Yagi-Uda.",
        lifespan=lambda _: service.running(),
        docs_url=None,
        redoc_url=None,
        redirect_slashes=False,
        generate_unique_id_function=lambda route: route.name,
    )
    app.state.service = service
    app.add_middleware(DefaultHeaders)
    install_error_handlers(app)
    for routes in (status, jobs, results, batches, files, library):
        app.include_router(routes.router)
    install_pages(app)
    app.openapi = cache(lambda: describe(app))  # type: ignore[method-assign]
    return app
