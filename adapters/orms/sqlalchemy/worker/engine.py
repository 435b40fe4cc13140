"""Connects to each kind of database."""

import os
import sqlite3
import ssl
from typing import Any

from sqlalchemy import URL, Engine, create_engine, event
from sqlalchemy import Connection as EngineConnection

from .protocol import Connection, ServerConnection, WorkerError

CONNECT_SECONDS = 10

# The connection already holds what the harness made of these. libpq would add them to it again.
LIBPQ_VARIABLES = ("PGSSL", "PGGSS", "PGREQUIRE", "PGCHANNELBINDING", "PGHOSTADDR", "PGSERVICE")


class _NoKey:
    """PyMySQL has no switch for retrieval. It looks whether it has a key just before it would ask for one."""

    def __bool__(self) -> bool:
        raise WorkerError(
            "Without TLS, this account needs the server's public key. "
            "Add sslmode=verify-full or sslmode=require to the URL, or else allowPublicKeyRetrieval=true."
        )


def engine_for(connection: Connection) -> Engine:
    if connection["dialect"] == "sqlite":
        return _sqlite_engine(connection["file"])
    if connection["dialect"] == "postgres":
        for name in [name for name in os.environ if name.startswith(LIBPQ_VARIABLES)]:
            del os.environ[name]
        driver, options = "postgresql+psycopg", _psycopg_options(connection)
    else:
        driver, options = f"{connection['dialect']}+pymysql", _pymysql_options(connection)
    url = URL.create(
        driver,
        username=connection["user"],
        password=connection["password"],
        host=connection["host"],
        port=connection["port"],
        database=connection["database"],
    )
    return create_engine(url, connect_args=options | {"connect_timeout": CONNECT_SECONDS})


def _sqlite_engine(file: str) -> Engine:
    # Left to itself, sqlite3 begins a transaction only at the first write.
    engine = create_engine(URL.create("sqlite", database=file), connect_args={"isolation_level": None})

    @event.listens_for(engine, "connect")
    def prepare(connection: sqlite3.Connection, _record: object) -> None:
        connection.execute("PRAGMA foreign_keys = ON")
        connection.execute("PRAGMA synchronous = OFF")

    @event.listens_for(engine, "begin")
    def begin(connection: EngineConnection) -> None:
        connection.connection.cursor().execute("BEGIN")

    return engine


def _psycopg_options(connection: ServerConnection) -> dict[str, Any]:
    verify = "verify-ca" if connection.get("skipHostCheck") else "verify-full"
    options = {
        "sslmode": {"off": "disable", "require": "require", "verify": verify}[connection["tls"]],
        # With a Kerberos ticket, libpq would use that kind of encryption in place of TLS.
        "gssencmode": "disable",
        "client_encoding": "utf8",
        # A prepared statement would outlive the tables of its mapping.
        "prepare_threshold": None,
    }
    if connection["tls"] == "verify":
        # The OpenSSL inside psycopg's wheel may not know where this system keeps its certificates.
        options["sslrootcert"] = connection.get("caFile") or ssl.get_default_verify_paths().cafile or "system"
    return options


def _pymysql_options(connection: ServerConnection) -> dict[str, Any]:
    options = {"charset": "utf8mb4", "password": connection["password"].encode()}
    if connection["tls"] == "off":
        key = None if connection.get("allowPublicKeyRetrieval") else _NoKey()
        return options | {"ssl_disabled": True, "server_public_key": key}
    context = ssl.create_default_context(cafile=connection.get("caFile"))
    # From Python 3.13 on, this flag refuses certificates that the other clients take, such as MySQL's own.
    context.verify_flags &= ~ssl.VERIFY_X509_STRICT
    context.check_hostname = connection["tls"] == "verify" and not connection.get("skipHostCheck")
    if connection["tls"] == "require":
        context.verify_mode = ssl.CERT_NONE
    return options | {"ssl": context}
