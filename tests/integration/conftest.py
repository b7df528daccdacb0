from contextlib import closing

import pytest

from foldipole_models.store.database import Database, parse_url
from foldipole_models.store.versions import migrate
from support.driver import StoreDriver


@pytest.fixture(params=["sqlite", "postgres"])
def empty_database(request, tmp_path):
    if request.param == "sqlite":
        url = f"sqlite:///{tmp_path}/lab.sqlite"
    else:
        url = request.getfixturevalue("postgres").new_database()
    with closing(Database(parse_url(url))) as database:
        yield database


@pytest.fixture
def store(empty_database):
    migrate(empty_database)
    return StoreDriver(empty_database)
