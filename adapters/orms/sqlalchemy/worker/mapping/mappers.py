"""The arguments of each entity's mapper, apart from its relationships."""

from typing import Any

from sqlalchemy.orm import column_property

from ..layout import DISCRIMINATOR, LABEL, VERSION, Entity, Layout, lineage_of
from .tables import Tables, pairwise_equal


def column_properties(layout: Layout, entity: Entity, tables: Tables) -> dict[str, Any]:
    names = {LABEL: LABEL} | {field["column"]: field["name"] for field in entity["fields"]}
    lineage = lineage_of(layout, entity["name"])
    properties = {}
    for column in tables.declared_by(entity["name"]):
        # One attribute holds a joined subtype's key in all of its tables.
        columns = [tables.of(member).c[column.name] for member in lineage] if column.primary_key else [column]
        # The underscore keeps a key's attribute apart from a relation that is named like its column.
        properties[names.get(column.name, f"_{column.name}")] = column_property(*columns)
    return properties


def mapper_options(layout: Layout, entity: Entity, tables: Tables) -> dict[str, Any]:
    name, base = entity["name"], entity["base"]
    table = tables.of(name)
    options: dict[str, Any] = {"local_table": table}
    if base is None and entity["version"]:
        options["version_id_col"] = table.c[VERSION]
    if entity["inheritance"] is None:
        return options

    options["polymorphic_identity"] = name
    if entity["inheritance"] == "single-table":
        # As Declarative does, so that no class maps the columns of its subtypes or siblings.
        own = {column for member in lineage_of(layout, name) for column in tables.declared_by(member)}
        options["exclude_properties"] = [column for column in table.c if column not in own]
    if base is None:
        return options | {"polymorphic_on": table.c[DISCRIMINATOR]}

    # An object that is reached through its base is then loaded whole.
    options["polymorphic_load"] = "inline"
    if entity["inheritance"] == "single-table":
        return options | {"local_table": None}
    # A relation within the hierarchy may give the two tables a second foreign key.
    return options | {"inherit_condition": pairwise_equal(tables.key_of(base), tables.key_of(name))}
