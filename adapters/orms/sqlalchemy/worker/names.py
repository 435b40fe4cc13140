"""Which object or attribute each of a case's names stands for."""

from collections.abc import Mapping
from typing import TypeVar

from .instance import LABEL, Instance, key_values, state_of
from .protocol import WorkerError

T = TypeVar("T")


class Names:
    def __init__(self, attributes: dict[str, str]) -> None:
        self._attributes = attributes
        self.properties = {attribute: name for name, attribute in attributes.items()}
        self._objects: dict[str, Instance] = {}
        self._aliases: set[str] = set()

    def get(self, name: str) -> Instance:
        if name not in self._objects:
            raise WorkerError(f'No object is named "{name}"')
        return self._objects[name]

    def attribute(self, path: str) -> str:
        """A property, or a dotted path of them, as Python spells it."""
        return ".".join(self._attributes.get(name, name) for name in path.split("."))

    def spelled(self, by_property: Mapping[str, T]) -> dict[str, T]:
        return {self.attribute(name): value for name, value in by_property.items()}

    def bind(self, name: str, instance: Instance) -> None:
        self._objects[name] = instance
        # An alias is no label, and only a merge of it binds it again.
        if name not in self._aliases:
            # Neither expiry nor `merge` touches this.
            state_of(instance).info[LABEL] = name

    def alias(self, name: str, alias: str) -> None:
        self._objects[alias] = self.get(name)
        self._aliases.add(alias)


def label_of(instance: Instance) -> str:
    # A known object is not asked for its label, which raises once it is both expired and detached.
    label: str | None = state_of(instance).info.get(LABEL) or getattr(instance, LABEL)
    # The harness gives the same name to a row that has lost its label.
    return "#" + ",".join(map(str, key_values(instance))) if label is None else label


def label_in_memory(instance: Instance) -> str:
    return state_of(instance).info.get(LABEL) or vars(instance).get(LABEL) or "?"
