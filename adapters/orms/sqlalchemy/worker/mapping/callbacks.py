"""Callbacks that edit relations.

They run in `before_flush`. The manual's "Mapper-level Flush Events" forbids such edits in `before_insert` and
`before_delete`, and names this event for them.
"""

from collections.abc import Mapping

from sqlalchemy import event
from sqlalchemy.orm import Session, object_mapper

from .. import members
from ..instance import Instance
from ..layout import LABEL, Layout


class Callbacks:
    def __init__(self, layout: Layout, classes: Mapping[str, type[Instance]]) -> None:
        self._declared = [
            (classes[entity["name"]], callback)
            for entity in layout["entities"]
            for callback in entity["callbacks"]
        ]

    def attach(self, session: Session) -> None:
        if self._declared:
            event.listen(session, "before_flush", self._before_flush)

    def _before_flush(self, session: Session, *_: object) -> None:
        for instance in list(session.new):
            self._add_children(session, instance)
        for instance in list(session.deleted):
            self._leave_parents(instance)

    def _add_children(self, session: Session, holder: Instance) -> None:
        for name in self._properties(holder, "add-child"):
            child = object_mapper(holder).relationships[name].mapper.class_()
            setattr(child, LABEL, f"{getattr(holder, LABEL)}Child")
            # `back_populates` points it back at its holder.
            members.add(holder, name, child)
            if child in session:
                self._add_children(session, child)

    def _leave_parents(self, child: Instance) -> None:
        for name in self._properties(child, "leave-parent"):
            parent = getattr(child, name)
            if parent is not None:
                members.drop(parent, members.other_side(child, name), child)

    def _properties(self, instance: Instance, action: str) -> list[str]:
        return [
            callback["property"]
            for class_, callback in self._declared
            if callback["do"] == action and isinstance(instance, class_)
        ]
