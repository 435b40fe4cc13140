"""What a started worker holds: one engine, one mapping and one case."""

from contextlib import suppress

from sqlalchemy import __version__
from sqlalchemy.exc import DBAPIError, SQLAlchemyError
from sqlalchemy.orm import Session

from .determinism import Determinism
from .engine import engine_for
from .journal import Journal
from .mapping import Mapping
from .messages import steady
from .play.player import Player
from .protocol import PROTOCOL, Connection, Played, Source, Started, Step, WorkerError
from .settings import described, session_options


class Stage:
    def __init__(self, connection: Connection, settings: dict[str, str]) -> None:
        self._options = session_options(settings)
        self._engine = engine_for(connection)
        self._check()
        self._journal = Journal(self._engine)
        self._determinism = Determinism()
        self._mapping: Mapping | None = None
        self._mapping_warnings: list[str] = []
        self._player: Player | None = None

    def started(self) -> Started:
        return {
            "reply": "started",
            "protocol": PROTOCOL,
            "orm": {"name": "sqlalchemy", "version": __version__},
            "settings": described(self._options) | {"driver": self._engine.driver},
        }

    def map(self, source: Source) -> None:
        self._end_case()
        if self._mapping:
            self._mapping.dispose()
            self._mapping = None
        # Compiled statements would keep old mappers alive.
        self._engine.clear_compiled_cache()
        self._determinism.begin_mapping()
        self._journal.take()
        try:
            self._mapping = Mapping(source)
        except SQLAlchemyError as error:
            raise WorkerError(f"SQLAlchemy refuses the mapping: {steady(str(error))}") from error
        self._mapping_warnings = self._journal.take()

    def play(self, steps: list[Step], *, first: bool) -> Played:
        if not self._mapping:
            raise WorkerError('"play" came before "map"')
        if first or not self._player:
            self._end_case()
            self._determinism.begin_case()
            self._journal.take()
            self._mapping.begin_case()
            self._player = Player(self._mapping, self._new_session)
        sightings, failure = self._player.play(steps)
        sql = (self._mapping_warnings if first else []) + self._journal.take()
        played: Played = {"reply": "played", "sightings": sightings, "sql": sql}
        if notes := self._mapping.listeners.take():
            played["notes"] = notes
        if failure:
            played["failure"] = failure
        return played

    def close(self) -> None:
        # The server may have been stopped first.
        with suppress(WorkerError):
            self._end_case()
            self._engine.dispose()

    def _check(self) -> None:
        try:
            self._new_session().close()
        except SQLAlchemyError as error:
            raise WorkerError(f"SQLAlchemy refuses the settings: {steady(str(error))}") from error
        try:
            self._engine.connect().close()
        except DBAPIError as error:
            raise WorkerError(f"The database is not available: {error.orig}") from error

    def _new_session(self) -> Session:
        return Session(self._engine, **self._options)

    def _end_case(self) -> None:
        player, self._player = self._player, None
        if player:
            player.close()
