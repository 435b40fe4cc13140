"""An entity's class, with what turns a step's keys and values into those of its attributes."""

from collections.abc import Mapping
from dataclasses import replace
from types import ModuleType
from typing import Any

from sqlalchemy.ext.mutable import MutableComposite
from sqlalchemy.orm import class_mapper

from .instance import Instance
from .protocol import EntitySource, Field, Key, WorkerError
from .values import Values


class Entity:
    def __init__(self, source: EntitySource, module: ModuleType) -> None:
        self.class_: type[Instance] = getattr(module, source["className"])
        self.mapper = class_mapper(self.class_)
        self.key_attributes = [self.mapper.get_property_by_column(c).key for c in self.mapper.primary_key]
        self.fields = source["fields"]
        self.links = source["links"]
        self.always_loaded = source["alwaysLoaded"]
        self.values = Values(module)
        self._source = source
        self._module = module

    def key(self, key: Key) -> tuple[object, ...]:
        """A converted part comes in its stored form."""
        parts = zip(key if isinstance(key, list) else [key], self._source["keyTypes"], strict=True)
        return tuple(
            self._module.Code(str(part)[1:-1]) if type_ == "converted" else part for part, type_ in parts
        )

    def field(self, attribute: str) -> Field:
        if attribute not in self.fields:
            raise WorkerError(f'{self.class_.__name__} has no field "{attribute}"')
        return self.fields[attribute]

    def parsed(self, texts: Mapping[str, object]) -> dict[str, object]:
        """The value of each column attribute."""
        return {
            name: self.values.parse(self.field(name), None if text is None else str(text))
            for name, text in texts.items()
        }

    def grouped(self, values: dict[str, object], depth: int = 0) -> dict[str, object]:
        """The attributes of a holder at that depth, with deeper parts in their embedded values."""
        attributes: dict[str, object] = {}
        for name, value in values.items():
            path = self.field(name)["path"][: depth + 1]
            if len(path) == depth:
                attributes[name] = value
            else:
                attributes[path[-1]] = self.embedded(path, values)
        return attributes

    def embedded(self, path: list[str], values: dict[str, object]) -> object:
        """A new embedded value, with those of the values that are its parts."""
        parts = {
            name: value for name, value in values.items() if self.field(name)["path"][: len(path)] == path
        }
        class_ = getattr(self._module, self._source["embedded"][".".join(path)])
        return class_(**self.grouped(parts, len(path)))

    def assign(self, instance: Instance, path: list[str], value: object) -> None:
        """Sets the attribute at the end of the path. A frozen value on the way is replaced by a copy."""
        outer, *inner = path
        if not inner:
            setattr(instance, outer, value)
            return
        if getattr(instance, outer) is None:
            setattr(instance, outer, self.embedded([outer], {}))
        holder = getattr(instance, outer)
        if isinstance(holder, MutableComposite):
            setattr(holder, inner[0], value)
        else:
            setattr(instance, outer, _replaced(holder, inner, value))

    def held(self, instance: Instance, attribute: str) -> list[str]:
        """A field's text, or nothing for null. It loads nothing."""
        field, value = self.field(attribute), vars(instance).get(attribute)
        # An embedded value that is not there yet would be made from the column attributes.
        if field["path"] and field["path"][0] in vars(instance):
            value = instance
            for name in [*field["path"], attribute]:
                value = None if value is None else vars(value)[name]
        return [] if value is None else [self.values.show(field, value)]


def _replaced(holder: Any, path: list[str], value: object) -> object:
    name, *inner = path
    return replace(holder, **{name: _replaced(getattr(holder, name), inner, value) if inner else value})
