"""Each kind of column. Names are quoted, since SQLAlchemy's lists of reserved words can lag behind."""

from collections.abc import Callable
from typing import Any, assert_never

from sqlalchemy import Column, Integer, Sequence, String

from ..layout import Entity, KeyColumn

TEXT_LENGTH = 255
UUID_LENGTH = 36


def text_column(name: str, *, required: bool = False) -> Column[str]:
    return Column(name, String(TEXT_LENGTH), nullable=not required, quote=True)


def version_column(name: str) -> Column[int]:
    return Column(name, Integer, nullable=False, quote=True)


def pointing_column(name: str, target: Column[Any], *, required: bool) -> Column[Any]:
    return Column(name, target.type, nullable=not required, quote=True)


def key_column(entity: Entity, column: KeyColumn, new_uuid: Callable[[], str]) -> Column[Any]:
    def declare(*items: Sequence, **options: Any) -> Column[Any]:
        type_: Any = Integer if column["type"] == "integer" else String(UUID_LENGTH)
        return Column(column["name"], type_, *items, primary_key=True, quote=True, **options)

    # The table of a joined subtype takes its key from its base's row.
    kind = entity["key"] if entity["base"] is None else "derived"
    match kind:
        case "assigned" | "composite" | "derived":
            return declare(autoincrement=False)
        case "generated":
            return declare(autoincrement=True)
        case "sequence":
            return declare(Sequence(str(entity["sequence"]), quote=True))
        case "uuid":
            return declare(default=new_uuid)
        case _:
            assert_never(kind)
