"""Describes the harness's tables to SQLAlchemy. Nothing here creates them."""

from collections.abc import Callable
from typing import Any

from sqlalchemy import Column, ColumnElement, ForeignKeyConstraint, MetaData, Table, UniqueConstraint, and_

from ..layout import (
    DISCRIMINATOR,
    LABEL,
    VERSION,
    Entity,
    Layout,
    OnDelete,
    Relation,
    TableStorage,
    child_and_parent,
)
from .columns import key_column, pointing_column, text_column, version_column

Columns = list[Column[Any]]

ACTIONS: dict[OnDelete, str | None] = {"no-action": None, "cascade": "CASCADE", "set-null": "SET NULL"}


class Tables:
    def __init__(self, layout: Layout, new_uuid: Callable[[], str]) -> None:
        self.metadata = MetaData()
        self._of_entity: dict[str, Table] = {}
        self._declared: dict[str, Columns] = {}
        for entity in layout["entities"]:
            self._add_entity(entity, new_uuid)
        for relation in layout["relations"]:
            storage = relation["storage"]
            if storage["kind"] == "table":
                self._add_link_table(relation, storage)
            elif storage["kind"] == "column":
                self._add_foreign_key(relation, storage["columns"])
        for entity in layout["entities"]:
            self._add_unique_constraints(entity)

    def of(self, entity: str) -> Table:
        return self._of_entity[entity]

    def named(self, name: str) -> Table:
        return self.metadata.tables[name]

    def key_of(self, entity: str) -> Columns:
        return list(self.of(entity).primary_key)

    def declared_by(self, entity: str) -> Columns:
        """Under single-table inheritance, these are only some of its table's columns."""
        return self._declared[entity]

    def _add_entity(self, entity: Entity, new_uuid: Callable[[], str]) -> None:
        name, base = entity["name"], entity["base"]
        has_table = base is None or entity["inheritance"] == "joined"
        columns = [key_column(entity, column, new_uuid) for column in entity["keyColumns"] if has_table]
        if base is None:
            columns.append(text_column(LABEL))
            if entity["inheritance"]:
                columns.append(text_column(DISCRIMINATOR))
            if entity["version"]:
                columns.append(version_column(VERSION))
        columns += [text_column(field["column"], required=field["required"]) for field in entity["fields"]]
        self._declared[name] = columns
        table = (
            Table(entity["table"], self.metadata, quote=True) if has_table else self.named(entity["table"])
        )
        for column in columns:
            table.append_column(column)
        self._of_entity[name] = table
        if base is not None and has_table:
            inherited = ForeignKeyConstraint(self.key_of(name), self.key_of(base), ondelete="CASCADE")
            table.append_constraint(inherited)

    def _add_foreign_key(self, relation: Relation, names: list[str]) -> None:
        child, parent = child_and_parent(relation)
        table, key = self.of(child["entity"]), self.key_of(parent["entity"])
        for name, target in zip(names, key, strict=True):
            # A derived key has brought its columns already.
            if name not in table.c:
                column = pointing_column(name, target, required=relation["required"])
                table.append_column(column)
                self._declared[child["entity"]].append(column)
        action = ACTIONS[relation["onDelete"]]
        table.append_constraint(
            ForeignKeyConstraint(names, key, ondelete=action, **_timing(deferred=relation["deferred"]))
        )
        if relation["kind"] == "one-to-one":
            table.append_constraint(UniqueConstraint(*names))

    def _add_link_table(self, relation: Relation, storage: TableStorage) -> None:
        table = Table(storage["table"], self.metadata, quote=True)
        sides = (storage["ownerColumns"], relation["owner"]), (storage["inverseColumns"], relation["inverse"])
        for names, end in sides:
            key = self.key_of(end["entity"])
            for name, target in zip(names, key, strict=True):
                table.append_column(Column(name, target.type, primary_key=True, quote=True))
            table.append_constraint(ForeignKeyConstraint(names, key))
        if relation["kind"] == "one-to-many":
            table.append_constraint(UniqueConstraint(*storage["inverseColumns"]))

    def _add_unique_constraints(self, entity: Entity) -> None:
        single = [([field["column"]], field["deferred"]) for field in entity["fields"] if field["unique"]]
        composite = [(unique["columns"], unique["deferred"]) for unique in entity["unique"]]
        for names, deferred in single + composite:
            self.of(entity["name"]).append_constraint(UniqueConstraint(*names, **_timing(deferred=deferred)))


def pairwise_equal(left: Columns, right: Columns) -> ColumnElement[bool]:
    return and_(*(one == other for one, other in zip(left, right, strict=True)))


def _timing(*, deferred: bool) -> dict[str, Any]:
    return {"deferrable": True, "initially": "DEFERRED"} if deferred else {}
