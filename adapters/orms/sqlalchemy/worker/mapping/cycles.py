"""Finds the foreign keys that can make rows depend on each other."""

from ..layout import Layout, Relation, child_and_parent, lineage_of


def lies_on_cycle(layout: Layout, relation: Relation) -> bool:
    """A hierarchy counts as one, since the unit of work sorts by base mapper."""
    edges = [
        _edge(layout, other)
        for other in layout["relations"]
        if other["storage"]["kind"] == "column" and not other["readOnly"]
    ]
    child, parent = _edge(layout, relation)
    seen = {parent}
    while reached := {target for source, target in edges if source in seen} - seen:
        seen |= reached
    return child in seen


def _edge(layout: Layout, relation: Relation) -> tuple[str, str]:
    child, parent = child_and_parent(relation)
    return lineage_of(layout, child["entity"])[-1], lineage_of(layout, parent["entity"])[-1]
