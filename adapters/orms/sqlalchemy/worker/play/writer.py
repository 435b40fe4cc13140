"""The direct writes: ORM-enabled bulk statements, and the dialects' upserts."""

from collections.abc import Callable
from typing import Any, assert_never

from sqlalchemy import Executable, and_, delete, insert, select, tuple_, update
from sqlalchemy.dialects import mysql, postgresql, sqlite
from sqlalchemy.orm import Session

from ..entity import Entity
from ..instance import LABEL
from ..names import Names
from ..protocol import DirectRow, DirectStep, Located, Target, WorkerError

Row = dict[str, Any]


class Writer:
    def __init__(
        self, session: Session, entity: Entity, names: Names, key_of: Callable[[Located], tuple[object, ...]]
    ) -> None:
        self._session = session
        self._entity = entity
        self._names = names
        self._key_of = key_of

    def write(self, step: DirectStep) -> list[object]:
        """With `returning`, gives the key that was handed back for each row."""
        if step.get("stale"):
            raise WorkerError("A direct write takes no version to check")
        match step["op"]:
            case "insert":
                return self._insert(step)
            case "update":
                self._update(step["rows"])
            case "upsert":
                self._session.execute(self._upsert(step))
            case "delete":
                self._delete(step["rows"])
            case _:
                assert_never(step["op"])
        return []

    def _insert(self, step: DirectStep) -> list[object]:
        class_, returning = self._entity.class_, step.get("returning", False)
        rows = [self._identity(row) | self._attributes(row) for row in step["rows"]]
        if step.get("objects"):
            objects = [class_(**row) for row in rows]
            # The manual asks for the option where one table's generated key is needed for the next.
            needs_keys = self._is_joined() and any(row["key"] is None for row in step["rows"])
            self._session.bulk_save_objects(objects, return_defaults=returning or needs_keys)
            rows = [vars(each) for each in objects]
        elif returning:
            self._session.bulk_insert_mappings(self._entity.mapper, rows, return_defaults=True)
        else:
            self._session.execute(insert(class_), rows)
        return [row.get(self._entity.key_attributes[0]) for row in rows] if returning else []

    def _update(self, rows: list[DirectRow]) -> None:
        changes = [self._key(row) | self._version(row) | self._attributes(row) for row in rows]
        self._session.execute(update(self._entity.class_), changes)

    def _upsert(self, step: DirectStep) -> Executable:
        entity, class_ = self._entity, self._entity.class_
        named = [entity.parsed(self._names.spelled(row["values"])) | self._links(row) for row in step["rows"]]
        # `values()` needs the same columns in each row, and stores None even over a default.
        defaults = {name: field["default"] for name, field in entity.fields.items()}
        blank = {name: defaults.get(name) for row in named for name in row}
        rows = [
            self._identity(row) | self._first_values() | blank | values
            for row, values in zip(step["rows"], named, strict=True)
        ]
        changed = [
            entity.mapper.columns[name].key for name in [LABEL, *blank] if name not in entity.key_attributes
        ]
        dialect = self._session.get_bind().dialect.name
        if dialect in ("mysql", "mariadb"):
            if step.get("keep") or "where" in step:
                raise WorkerError("ON DUPLICATE KEY UPDATE takes no condition")
            keyed = mysql.insert(class_).values(rows)
            return keyed.on_duplicate_key_update({name: keyed.inserted[name] for name in changed})
        statement = (postgresql.insert(class_) if dialect == "postgresql" else sqlite.insert(class_)).values(
            rows
        )
        unique = [self._names.attribute(step["on"])] if "on" in step else entity.key_attributes
        target = [getattr(class_, name) for name in unique]
        if step.get("keep"):
            return statement.on_conflict_do_nothing(index_elements=target)
        where = self._names.spelled(step.get("where", {}))
        return statement.on_conflict_do_update(
            index_elements=target,
            set_={name: statement.excluded[name] for name in changed},
            where=and_(*(getattr(class_, name) == value for name, value in where.items())) if where else None,
        )

    def _delete(self, rows: list[DirectRow]) -> None:
        # A statement has one table, and the rows of a joined subtype go with those of its root.
        class_ = self._entity.mapper.base_mapper.class_ if self._is_joined() else self._entity.class_
        columns = [getattr(class_, name) for name in self._entity.key_attributes]
        keys = [self._key_of(row) for row in rows]
        listed = columns[0].in_([key[0] for key in keys]) if len(columns) == 1 else tuple_(*columns).in_(keys)
        self._session.execute(delete(class_).where(listed))

    def _is_joined(self) -> bool:
        return len(self._entity.mapper.tables) > 1 and self._entity.mapper.inherits is not None

    def _key(self, row: DirectRow) -> Row:
        return dict(zip(self._entity.key_attributes, self._key_of(row), strict=True))

    def _identity(self, row: DirectRow) -> Row:
        return ({} if row["key"] is None else self._key(row)) | {LABEL: row["object"]}

    def _attributes(self, row: DirectRow) -> Row:
        return self._entity.grouped(self._entity.parsed(self._names.spelled(row["values"]))) | self._links(
            row
        )

    def _links(self, row: DirectRow) -> Row:
        values: Row = {}
        for name, targets in self._names.spelled(row["links"]).items():
            if name not in self._entity.links:
                raise WorkerError(f"A direct write takes no members for {name}")
            columns = self._entity.links[name]
            # A link that shares a part of the key has no column of its own for it.
            values.update(
                zip(columns, self._pointer(targets[0]), strict=False) if targets else dict.fromkeys(columns)
            )
        return values

    def _pointer(self, target: Target) -> tuple[object, ...]:
        return (target["referenced"],) if "referenced" in target else self._key_of(target)

    def _version(self, row: DirectRow) -> Row:
        """An update by primary key needs the row's present version."""
        mapper = self._entity.mapper
        if mapper.version_id_col is None:
            return {}
        matches = [column == part for column, part in zip(mapper.primary_key, self._key_of(row), strict=True)]
        version = self._session.connection().scalar(select(mapper.version_id_col).where(*matches))
        return {mapper.get_property_by_column(mapper.version_id_col).key: version}

    def _first_values(self) -> Row:
        """What `values()` leaves to the program: a discriminator and a version."""
        mapper = self._entity.mapper
        pairs = [(mapper.polymorphic_on, mapper.polymorphic_identity), (mapper.version_id_col, 1)]
        return {
            mapper.get_property_by_column(column).key: value for column, value in pairs if column is not None
        }
