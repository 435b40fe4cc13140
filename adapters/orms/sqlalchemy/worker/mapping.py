"""Loads the classes that the harness has printed, and says what each of their properties is."""

import sys
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from types import ModuleType
from typing import Any, Literal

from sqlalchemy import event
from sqlalchemy.orm import Mapper, Session, class_mapper

from .entity import Entity
from .instance import Instance, state_of
from .listeners import Listeners
from .protocol import Source, WorkerError

Shape = Literal["field", "to-one", "collection"]

# An error that is raised in this folder is the worker's, and so is one in the printed code.
FILE = str(Path(__file__).with_name("entities.py"))


class Mapping:
    def __init__(self, source: Source) -> None:
        # Declarative looks annotations up in the module of their class.
        self._module = sys.modules["entities"] = ModuleType("entities")
        try:
            with _passing_listeners():
                exec(compile(source["module"], FILE, "exec"), vars(self._module))
                # Otherwise a mapping that SQLAlchemy refuses would fail in the first step of some case.
                self._module.Base.registry.configure()
        except Exception:
            self.dispose()
            raise
        # A state hashes by serial number, so a set of objects has the same order in every run.
        self._module.Base.__hash__ = lambda instance: hash(state_of(instance))
        self._entities = {name: Entity(each, self._module) for name, each in source["entities"].items()}
        self.attributes = source["attributes"]
        self.strategy = source["strategy"]
        self.listeners = Listeners([(self.class_of(entity), name) for entity, name in source["listened"]])

    def begin_case(self) -> None:
        if hasattr(self._module, "uuid_bits"):
            self._module.uuid_bits.seed(0)

    def dispose(self) -> None:
        if hasattr(self._module, "before_flush"):
            event.remove(Session, "before_flush", self._module.before_flush)
        if hasattr(self._module, "Base"):
            self._module.Base.registry.dispose()

    def entity(self, name: str) -> Entity:
        if name not in self._entities:
            raise WorkerError(f'The mapping has no entity "{name}"')
        return self._entities[name]

    def entity_of(self, instance: Instance) -> Entity:
        return next(entity for entity in self._entities.values() if entity.class_ is type(instance))

    def class_of(self, entity: str) -> type[Instance]:
        return self.entity(entity).class_


@contextmanager
def _passing_listeners() -> Iterator[None]:
    """Each `as_mutable` leaves a listener for all later mappers, which no public call removes."""
    mapper_class: Any = Mapper
    listeners = mapper_class.dispatch.mapper_configured._clslevel[Mapper]
    count = len(listeners)
    try:
        yield
    finally:
        while len(listeners) > count:
            listeners.pop()


def shape_of(class_: type[Instance], name: str) -> Shape:
    mapper = class_mapper(class_)
    if name in mapper.relationships:
        return "collection" if mapper.relationships[name].uselist else "to-one"
    if name in mapper.column_attrs:
        return "field"
    raise WorkerError(f'{class_.__name__} has no property "{name}"')


def check_path(class_: type[Instance], path: str) -> None:
    mapper = class_mapper(class_)
    for name in path.split("."):
        if name not in mapper.relationships:
            raise WorkerError(f'{mapper.class_.__name__} has no relation "{name}"')
        mapper = mapper.relationships[name].mapper
