"""Plays one case: it hands each step to the context, the editor, a writer or an observer."""

from collections.abc import Callable
from contextlib import suppress
from typing import assert_never

from sqlalchemy.orm import Load, Session

from ..failure import OrmError, in_orm
from ..instance import key_values, state_of
from ..mapping import Mapping, check_path
from ..names import Names
from ..protocol import (
    DirectStep,
    Failure,
    FindStep,
    Located,
    Observation,
    QueryStep,
    Step,
    Strategy,
    WorkerError,
)
from .context import Context, loader
from .editor import Editor
from .observer import Observer
from .writer import Writer


class Player:
    def __init__(self, mapping: Mapping, new_session: Callable[[], Session]) -> None:
        self._mapping = mapping
        self._new_session = new_session
        self._context = self._open()
        self._names = Names(mapping.attributes)
        self._editor = Editor(mapping, self._names, self._key_of)

    def play(self, steps: list[Step]) -> tuple[list[Observation], Failure | None]:
        sightings: list[Observation] = []
        for index, step in enumerate(steps):
            try:
                self._perform(step, Observer(index, self._context, self._names, sightings))
            except OrmError as error:
                self.close()
                self._context = self._open()
                return sightings, error.at(index)
        return sightings, None

    def close(self) -> None:
        # The case has ended or failed already. A lost connection is no OrmError, and is still raised.
        with suppress(OrmError):
            # After a failed commit, `close` alone leaves SQLite's transaction open.
            self._context.rollback()
        with suppress(OrmError):
            self._context.close()

    def _open(self) -> Context:
        return Context(self._new_session())

    def _perform(self, step: Step, observer: Observer) -> None:
        context, names = self._context, self._names
        match step["op"]:
            case "new":
                self._editor.create(step)
            case "set" | "add" | "drop" | "edit" | "clear" | "replace" | "assign" | "share" | "iterate":
                self._editor.edit(step)
            case "embed":
                self._editor.embed(step)
            case "mutate":
                self._editor.mutate(step)
            case "insert" | "update" | "upsert" | "delete":
                self._write(step, observer)
            case "persist" | "remove" | "detach" | "refresh":
                context.call(step["op"], names.get(step["object"]))
            case "merge":
                names.bind(step["object"], context.merge(names.get(step["object"])))
            case "load" | "reference":
                self._load(step, observer)
            case "query":
                self._query(step, observer)
            case "alias":
                names.alias(step["object"], step["as"])
            case "inspect":
                instance = names.get(step["object"])
                observer.inspect(step["object"], instance, self._mapping.entity_of(instance))
            case "flush":
                context.flush(commit=step.get("commit", True))
            case "lock":
                context.lock(names.get(step["object"]), step["mode"])
            case "interfere":
                context.interfere(step["sql"])
            case "patch" | "soft-remove" | "restore":
                raise WorkerError(f'SQLAlchemy has no call for "{step["op"]}"')
            case "begin":
                if "fork" in step:
                    raise WorkerError("A Session cannot be forked")
                context.begin()
            case "end":
                context.end(rollback=step.get("rollback", False))
            case "rollback":
                context.rollback()
            case "reopen":
                context.close()
                self._context = self._open()
            case _:
                assert_never(step)

    def _load(self, step: FindStep, observer: Observer) -> None:
        name, paths = step["object"], self._paths(step)
        if step.get("readOnly"):
            raise WorkerError("SQLAlchemy has no read-only load")
        entity, strategy = self._mapping.entity(step["entity"]), self._mapping.strategy
        options = self._loaders(step, strategy) if strategy else []
        if "only" in step:
            wanted = [*entity.always_loaded, *map(self._names.attribute, step["only"])]
            options.append(Load(entity.class_).load_only(*(getattr(entity.class_, each) for each in wanted)))
        instance = self._context.find(
            entity.class_, self._key_of(step), options, refresh=step.get("refresh", False)
        )
        self._context.note_given(name, instance)
        self._names.bind(name, instance)
        observer.walk(name, instance, paths)

    def _query(self, step: QueryStep, observer: Observer) -> None:
        paths = self._paths(step)
        options = self._loaders(step, self._mapping.strategy or "joined")
        results = self._context.query(self._mapping.class_of(step["entity"]), options)
        for name, instance in observer.adopt("", step["entity"], results).items():
            observer.walk(name, instance, paths)

    def _write(self, step: DirectStep, observer: Observer) -> None:
        writer = Writer(
            self._context.session, self._mapping.entity(step["entity"]), self._names, self._key_of
        )
        with in_orm():
            keys = writer.write(step)
        self._context.flush(commit=True)
        for row, key in zip(step["rows"], keys, strict=False):
            observer.returned(row["object"], key)

    def _loaders(self, step: FindStep | QueryStep, strategy: Strategy) -> list[Load]:
        class_ = self._mapping.class_of(step["entity"])
        return [loader(class_, self._names.attribute(path), strategy) for path in step.get("with", [])]

    def _paths(self, step: FindStep | QueryStep) -> list[str]:
        paths = [self._names.attribute(path) for path in step.get("with", []) + step.get("eager", [])]
        for path in paths:
            check_path(self._mapping.class_of(step["entity"]), path)
        return paths

    def _key_of(self, row: Located) -> tuple[object, ...]:
        if row["key"] is not None:
            return self._mapping.entity(row["entity"]).key(row["key"])
        instance = self._names.get(row["object"])
        with in_orm():
            # The identity outlives expiry, which the key's attributes do not.
            return state_of(instance).identity or key_values(instance)
