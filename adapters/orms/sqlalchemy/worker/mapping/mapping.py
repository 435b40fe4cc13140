"""Maps a class for each entity, and says what each of its properties is."""

from typing import Literal

from sqlalchemy.orm import class_mapper, registry

from ..instance import EqualByKey, Instance
from ..layout import Entity, Layout, ends_of
from ..protocol import WorkerError
from .callbacks import Callbacks
from .listeners import Listeners
from .mappers import column_properties, mapper_options
from .relationships import relationships_of
from .tables import Tables
from .uuids import Uuids

Shape = Literal["field", "to-one", "collection"]


class Mapping:
    """Imperative mapping takes any name, where Declarative keeps `metadata` and `registry` for itself."""

    def __init__(self, layout: Layout) -> None:
        _check_expressible(layout)
        self.uuids = Uuids()
        tables = Tables(layout, self.uuids.take)
        self._registry = registry(metadata=tables.metadata)
        self._classes: dict[str, type[Instance]] = {}
        for entity in layout["entities"]:
            bases = (self._base_of(entity),)
            self._classes[entity["name"]] = type(entity["name"], bases, {"__module__": "entities"})
        try:
            self._map(layout, tables)
        except Exception:
            self.dispose()
            raise
        self.callbacks = Callbacks(layout, self._classes)
        self.listeners = Listeners(layout, self._classes)

    def dispose(self) -> None:
        self._registry.dispose()

    def class_of(self, entity: str) -> type[Instance]:
        if entity not in self._classes:
            raise WorkerError(f'The mapping has no entity "{entity}"')
        return self._classes[entity]

    def _base_of(self, entity: Entity) -> type[Instance]:
        if entity["base"] is not None:
            return self._classes[entity["base"]]
        return EqualByKey if entity["equality"] == "key" else Instance

    def _map(self, layout: Layout, tables: Tables) -> None:
        properties = {
            entity["name"]: column_properties(layout, entity, tables) for entity in layout["entities"]
        }
        for holder, name, mapped in relationships_of(layout, tables, self._classes):
            properties[holder][name] = mapped
        for entity in layout["entities"]:
            self._registry.map_imperatively(
                self._classes[entity["name"]],
                inherits=self._classes[entity["base"]] if entity["base"] else None,
                properties=properties[entity["name"]],
                **mapper_options(layout, entity, tables),
            )
        # Otherwise a mapping that SQLAlchemy refuses would fail in the first step of some case.
        self._registry.configure()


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


def _check_expressible(layout: Layout) -> None:
    """The profile rules these out. To map them as something else would be to test something else."""
    if any(entity["collections"] for entity in layout["entities"]):
        raise WorkerError("SQLAlchemy has no collections of values")
    if any(entity["readOnly"] for entity in layout["entities"]):
        raise WorkerError("SQLAlchemy has no read-only entities")
    if any(end["collection"] == "list" for end in ends_of(layout)):
        raise WorkerError("SQLAlchemy stores no order in a link table")
