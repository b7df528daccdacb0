import pytest
from hypothesis import HealthCheck, settings

from support.lab import Lab, SplitLab
from support.servers import Postgres

settings.register_profile(
    "seeded",
    derandomize=True,
    database=None,
    deadline=None,
    max_examples=60,
    suppress_health_check=[HealthCheck.too_slow],
)
settings.load_profile("seeded")


@pytest.fixture(scope="session")
def postgres():
    server = Postgres()
    yield server
    server.close()


@pytest.fixture(scope="session")
def lab(tmp_path_factory):
    """`foldipole serve`, shared by the tests that do it no harm."""
    with Lab(tmp_path_factory.mktemp("lab")) as running:
        yield running


@pytest.fixture(scope="session")
def postgres_lab(tmp_path_factory, postgres):
    with SplitLab(tmp_path_factory.mktemp("postgres-lab"), postgres.new_database()) as running:
        yield running


@pytest.fixture(params=["lab", "postgres_lab"], ids=["embedded", "postgres"])
def any_lab(request):
    return request.getfixturevalue(request.param)
