"""Turns each relation into one `relationship()` for each end that has a property."""

from collections.abc import Iterator, Mapping
from typing import Any, assert_never

from sqlalchemy.orm import RelationshipProperty, foreign, relationship, remote

from ..layout import (
    Cascade,
    ColumnStorage,
    End,
    Layout,
    MatchStorage,
    Relation,
    TableStorage,
    child_and_parent,
)
from .cycles import lies_on_cycle
from .tables import Tables, pairwise_equal

Options = dict[str, Any]

CASCADES: dict[Cascade, str] = {
    "persist": "save-update",
    "merge": "merge",
    "remove": "delete",
    "refresh": "refresh-expire",
    "detach": "expunge",
}


def relationships_of(
    layout: Layout, tables: Tables, classes: Mapping[str, type]
) -> Iterator[tuple[str, str, RelationshipProperty[Any]]]:
    """Yields the entity, the property's name and the property."""
    for relation in layout["relations"]:
        for end, other in (relation["owner"], relation["inverse"]), (relation["inverse"], relation["owner"]):
            if end["property"] is None:
                continue
            options = _join(layout, relation, end, tables)
            if options["uselist"]:
                # The order of members decides the order of cascades, so it is not left to the query plan.
                options["order_by"] = tables.key_of(other["entity"])
                options["collection_class"] = set if end["collection"] == "set" else list
            if end["fetch"] == "eager":
                # The manual's advice under "What Kind of Loading to Use?".
                options["lazy"] = "selectin" if options["uselist"] else "joined"
            target = classes[other["entity"]]
            mapped = relationship(target, back_populates=other["property"], cascade=_cascade(end), **options)
            yield end["entity"], end["property"], mapped


def _cascade(end: End) -> str:
    names = [CASCADES[cascade] for cascade in end["cascade"]]
    if end["orphanRemoval"]:
        names += ["delete", "delete-orphan"]
    return ", ".join(dict.fromkeys(names)) or "none"


def _join(layout: Layout, relation: Relation, end: End, tables: Tables) -> Options:
    storage = relation["storage"]
    match storage["kind"]:
        case "column":
            return _by_columns(layout, relation, storage, end, tables)
        case "table":
            return _by_link_table(relation, storage, end, tables)
        case "match":
            return _by_match(storage, end, tables)
        case _:
            assert_never(storage)


def _by_columns(
    layout: Layout, relation: Relation, storage: ColumnStorage, end: End, tables: Tables
) -> Options:
    child, parent = child_and_parent(relation)
    columns = [tables.named(storage["table"]).c[name] for name in storage["columns"]]
    key = tables.key_of(parent["entity"])
    options: Options = {"primaryjoin": pairwise_equal(key, columns), "foreign_keys": columns}
    if relation["readOnly"]:
        options["viewonly"] = True
    else:
        # It goes on both ends, as `backref` puts it: an end without it still orders the two rows.
        # A relation that gives a key is required, and so never has it.
        options["post_update"] = not relation["required"] and lies_on_cycle(layout, relation)
    if end is child:
        return options | {"remote_side": key, "uselist": False, "single_parent": end["orphanRemoval"]}
    return options | {
        "remote_side": columns,
        "uselist": relation["kind"] != "one-to-one",
        "passive_deletes": relation["onDelete"] != "no-action",
    }


def _by_link_table(relation: Relation, storage: TableStorage, end: End, tables: Tables) -> Options:
    link = tables.named(storage["table"])
    near, far = (
        pairwise_equal(tables.key_of(side["entity"]), [link.c[name] for name in names])
        for side, names in (
            (relation["owner"], storage["ownerColumns"]),
            (relation["inverse"], storage["inverseColumns"]),
        )
    )
    if end is relation["inverse"]:
        near, far = far, near
    return {
        "secondary": link,
        "primaryjoin": near,
        "secondaryjoin": far,
        "uselist": True,
        "single_parent": end["orphanRemoval"],
    }


def _by_match(storage: MatchStorage, end: End, tables: Tables) -> Options:
    own = tables.of(end["entity"]).c[storage["column"]]
    theirs = tables.named(storage["table"]).c[storage["column"]]
    return {"primaryjoin": own == remote(foreign(theirs)), "uselist": True, "viewonly": True}
