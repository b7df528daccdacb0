import pytest
from alembic.autogenerate import compare_metadata
from alembic.runtime.migration import MigrationContext
from sqlalchemy import inspect, text

from foldipole_models.store.errors import SchemaError
from foldipole_models.store.tables import metadata
from foldipole_models.store.versions import migrate, read_state


def indexes(connection):
    """With their WHERE clauses, which Alembic's comparison passes over."""
    inspector = inspect(connection)
    return {
        index["name"]: [str(option) for option in index.get("dialect_options", {}).values()]
        for table in metadata.tables
        for index in inspector.get_indexes(table)
    }


def test_the_migrations_make_the_tables_that_the_code_uses(empty_database):
    with empty_database.write() as connection:
        metadata.create_all(connection)
        declared = indexes(connection)
        metadata.drop_all(connection)
    assert migrate(empty_database) == "empty"
    with empty_database.read() as connection:
        assert compare_metadata(MigrationContext.configure(connection), metadata) == []
        assert indexes(connection) == declared
    assert migrate(empty_database) == "current"


def test_a_newer_database_is_refused(store):
    with store.database.write() as connection:
        connection.execute(text("UPDATE alembic_version SET version_num = '9999'"))
    assert read_state(store.database) == "newer"
    with pytest.raises(SchemaError, match="newer Foldipole"):
        migrate(store.database)


def test_a_failed_transaction_leaves_nothing(store):
    def add_and_fail():
        with store.database.write() as connection:
            connection.execute(text("CREATE TABLE half_done (id integer)"))
            raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        add_and_fail()
    with store.database.read() as connection:
        assert not inspect(connection).has_table("half_done")
