"""Notes what an attribute's history says of a collection's old members, around its holder's update."""

from sqlalchemy import event

from .instance import Instance, state_of
from .names import label_of


class Listeners:
    def __init__(self, collections: list[tuple[type[Instance], str]]) -> None:
        self._notes: list[str] = []
        for class_, name in collections:
            self._listen(class_, name)

    def take(self) -> list[str]:
        notes, self._notes = self._notes, []
        return notes

    def _listen(self, class_: type[Instance], name: str) -> None:
        # Both events fire for any dirty holder, and only a change to this collection is of interest.
        changed: set[int] = set()

        def before(_mapper: object, _connection: object, holder: Instance) -> None:
            changed.discard(id(holder))
            if state_of(holder).attrs[name].history.has_changes():
                changed.add(id(holder))
                self._notes.append(f"before update: {_old_members(holder, name)}")

        def after(_mapper: object, _connection: object, holder: Instance) -> None:
            if id(holder) in changed:
                self._notes.append(f"after update: {_old_members(holder, name)}")

        event.listen(class_, "before_update", before, propagate=True)
        event.listen(class_, "after_update", after, propagate=True)


def _old_members(holder: Instance, name: str) -> str:
    history = state_of(holder).attrs[name].history
    if not history.has_changes():
        return "unknown"
    return ", ".join(sorted(label_of(member) for member in history.non_added()))
