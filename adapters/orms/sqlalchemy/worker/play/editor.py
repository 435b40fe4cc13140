"""The steps that create and change objects. None of them flushes."""

from typing import assert_never

from .. import members
from ..failure import in_orm
from ..instance import LABEL, Instance, key_attributes
from ..mapping import shape_of
from ..names import Names
from ..protocol import Key, NewStep, PropertyStep, WorkerError


class Editor:
    def __init__(self, names: Names) -> None:
        self._names = names

    def create(self, class_: type[Instance], step: NewStep) -> None:
        name = step["object"]
        with in_orm():
            instance = class_()
            setattr(instance, LABEL, name)
            if step["key"] is not None:
                for attribute, part in zip(key_attributes(instance), parts_of(step["key"]), strict=True):
                    setattr(instance, attribute, part)
        self._names.bind(name, instance)
        for written, value in step.get("values", {}).items():
            property_ = self._names.attribute(written)
            if isinstance(value, list):
                self._assign(name, property_, value)
            else:
                self._set(name, property_, value)

    def edit(self, step: PropertyStep) -> None:
        name, property_ = step["object"], self._names.attribute(step["property"])
        if step["op"] == "set":
            self._set(name, property_, step["value"])
            return
        holder = self._holder(name, property_)
        with in_orm():
            match step["op"]:
                case "add":
                    member = self._names.get(step["member"])
                    members.add(holder, property_, member, unchecked=step.get("unchecked", False))
                case "drop":
                    members.drop(holder, property_, self._names.get(step["member"]))
                case "clear":
                    getattr(holder, property_).clear()
                case "replace" | "assign":
                    self._assign(
                        name, property_, step["members"], unmodifiable=step.get("unmodifiable", False)
                    )
                case "share":
                    shared = self._names.attribute(step["fromProperty"])
                    setattr(holder, property_, getattr(self._holder(step["from"], shared), shared))
                case "iterate":
                    loop = members.drop_each if step["each"] == "drop" else members.unlink_each
                    loop(holder, property_)
                case "edit":
                    raise WorkerError(f"{name}.{property_} holds no values")
                case _:
                    assert_never(step)

    def _set(self, name: str, property_: str, value: str | None) -> None:
        holder = self._names.get(name)
        shape = shape_of(type(holder), property_)
        if shape == "collection":
            raise WorkerError(f"{name}.{property_} is a collection")
        target = value if shape == "field" or value is None else self._names.get(value)
        with in_orm():
            setattr(holder, property_, target)

    def _assign(
        self, name: str, property_: str, value: list[str] | None, *, unmodifiable: bool = False
    ) -> None:
        holder = self._holder(name, property_)
        objects = [self._names.get(member) for member in dict.fromkeys(value or [])]
        with in_orm():
            collection = members.collected(holder, property_, objects, unmodifiable=unmodifiable)
            setattr(holder, property_, None if value is None else collection)

    def _holder(self, name: str, property_: str) -> Instance:
        holder = self._names.get(name)
        if shape_of(type(holder), property_) != "collection":
            raise WorkerError(f"{name}.{property_} is no collection")
        return holder


def parts_of(key: Key) -> tuple[int | str, ...]:
    return tuple(key) if isinstance(key, list) else (key,)
