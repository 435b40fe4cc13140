"""The steps that are calls on one Session."""

from collections.abc import Callable

from sqlalchemy import select
from sqlalchemy.orm import Load, Session, SessionTransaction, class_mapper

from ..failure import OrmError, in_orm
from ..instance import Instance
from ..protocol import WorkerError

CALLS: dict[str, Callable[[Session, Instance], None]] = {
    "persist": Session.add,
    "remove": Session.delete,
    "detach": Session.expunge,
    "refresh": Session.refresh,
}


class Context:
    def __init__(self, session: Session) -> None:
        self.session = session
        self._blocks: list[SessionTransaction] = []
        self._given: dict[str, Instance] = {}

    def call(self, op: str, instance: Instance) -> None:
        with in_orm():
            CALLS[op](self.session, instance)

    def merge(self, instance: Instance) -> Instance:
        with in_orm():
            return self.session.merge(instance)

    def find(self, class_: type[Instance], key: tuple[object, ...]) -> Instance:
        with in_orm():
            instance = self.session.get(class_, key)
        if instance is None:
            # `get_one` raises the same, but early releases of 2.0 lack it.
            raise OrmError("orm", "NoResultFound", "No row was found when one was required")
        return instance

    def query(self, class_: type[Instance], paths: list[str]) -> list[Instance]:
        autoflush, self.session.autoflush = self.session.autoflush, True
        try:
            with in_orm():
                statement = select(class_).options(*(_joined(class_, path) for path in paths))
                ordered = statement.order_by(*class_mapper(class_).primary_key)
                return list(self.session.scalars(ordered).unique())
        finally:
            self.session.autoflush = autoflush

    def note_given(self, label: str, instance: Instance) -> None:
        if not self.is_twin(label, instance):
            self._given[label] = instance

    def is_twin(self, label: str, instance: Instance) -> bool:
        """Whether the Session still holds another object that it gave for this row."""
        earlier = self._given.get(label)
        return earlier is not None and earlier is not instance and earlier in self.session

    def flush(self, *, commit: bool) -> None:
        with in_orm():
            if commit:
                self.session.commit()
            else:
                self.session.flush()

    def begin(self) -> None:
        with in_orm():
            self._blocks.append(self.session.begin_nested())

    def end(self, *, rollback: bool) -> None:
        if not self._blocks:
            raise WorkerError("No block has begun")
        block = self._blocks.pop()
        with in_orm():
            if rollback:
                block.rollback()
            else:
                block.commit()

    def rollback(self) -> None:
        with in_orm():
            self.session.rollback()

    def close(self) -> None:
        with in_orm():
            # This rolls back too, but unlike `rollback` it leaves the objects their loaded state.
            self.session.close()


def _joined(class_: type[Instance], path: str) -> Load:
    option = Load(class_)
    for name in path.split("."):
        option = option.joinedload(getattr(class_, name))
        class_ = class_mapper(class_).relationships[name].mapper.class_
    return option
