"""The steps that create and change objects. None of them flushes."""

from collections.abc import Callable
from typing import assert_never

from sqlalchemy import func

from .. import members
from ..failure import in_orm
from ..instance import LABEL, Instance
from ..mapping import Mapping, shape_of
from ..names import Names
from ..protocol import EmbedStep, Located, MutateStep, NewStep, PropertyStep, SetStep, WorkerError


class Editor:
    def __init__(
        self, mapping: Mapping, names: Names, key_of: Callable[[Located], tuple[object, ...]]
    ) -> None:
        self._mapping = mapping
        self._names = names
        self._key_of = key_of

    def create(self, step: NewStep) -> None:
        name, entity = step["object"], self._mapping.entity(step["entity"])
        values = self._names.spelled(step.get("values", {}))
        fields = {attribute: values.pop(attribute) for attribute in entity.fields if attribute in values}
        key = (
            {}
            if step["key"] is None
            else dict(zip(entity.key_attributes, entity.key(step["key"]), strict=True))
        )
        attributes = key | {LABEL: name} | entity.grouped(entity.parsed(fields))
        with in_orm():
            instance = entity.class_(**attributes)
        self._names.bind(name, instance)
        for property_, value in values.items():
            if isinstance(value, list):
                self._assign(name, property_, value)
            else:
                self._set(name, property_, value)

    def edit(self, step: PropertyStep) -> None:
        name, property_ = step["object"], self._names.attribute(step["property"])
        if step["op"] == "set":
            if step.get("byKey"):
                self._set_key(step, property_)
            elif "sql" in step:
                self._set_sql(step, property_)
            else:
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

    def embed(self, step: EmbedStep) -> None:
        holder, path = self._names.get(step["object"]), self._names.attribute(step["property"]).split(".")
        entity = self._mapping.entity_of(holder)
        # A nested value is never None, since its holder must give a value for each column.
        is_none = step["values"] is None and len(path) == 1
        value = entity.embedded(path, entity.parsed(self._names.spelled(step["values"] or {})))
        with in_orm():
            entity.assign(holder, path, None if is_none else value)

    def mutate(self, step: MutateStep) -> None:
        holder, attribute = self._names.get(step["object"]), self._names.attribute(step["property"])
        entity = self._mapping.entity_of(holder)
        field, at = entity.field(attribute), step.get("at", [])
        if field["path"] or len(at) > 1 or not (field["array"] or field["type"] in ("json", "converted")):
            raise WorkerError(f"SQLAlchemy does not track this edit inside {attribute}")
        part = entity.values.parse_scalar(field["type"] if at else "text", step.get("value"))
        with in_orm():
            value = getattr(holder, attribute)
            if not at:
                value.text = part
            elif "value" not in step:
                del value[at[0]]
            elif at[0] == len(value):
                value.append(part)
            else:
                value[at[0]] = part

    def _set(self, name: str, property_: str, value: str | None) -> None:
        holder = self._names.get(name)
        shape = shape_of(type(holder), property_)
        if shape == "collection":
            raise WorkerError(f"{name}.{property_} is a collection")
        path: list[str] = []
        entity = self._mapping.entity_of(holder)
        if shape == "field":
            path, target = entity.field(property_)["path"], entity.parsed({property_: value})[property_]
        else:
            target = None if value is None else self._names.get(value)
        with in_orm():
            entity.assign(holder, [*path, property_], target)

    def _set_key(self, step: SetStep, property_: str) -> None:
        holder = self._names.get(step["object"])
        [column] = self._mapping.entity_of(holder).links[property_]
        key = self._key_of(step["target"])[0] if "target" in step else None
        with in_orm():
            setattr(holder, column, key)

    def _set_sql(self, step: SetStep, attribute: str) -> None:
        holder, value = self._names.get(step["object"]), step["value"]
        appended = func.coalesce(getattr(type(holder), attribute), "") + value
        with in_orm():
            setattr(holder, attribute, func.trim(f" {value}") if step["sql"] == "constant" else appended)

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
