"""The steps that are calls on one Session."""

from collections.abc import Callable, Sequence

from sqlalchemy import select
from sqlalchemy.orm import Load, Session, SessionTransaction, class_mapper, object_mapper

from ..failure import OrmError, in_orm
from ..instance import Instance, state_of
from ..protocol import Strategy, WorkerError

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

    def find(
        self, class_: type[Instance], key: tuple[object, ...], options: Sequence[Load], *, refresh: bool
    ) -> Instance:
        with in_orm():
            instance = self.session.get(class_, key, options=options, populate_existing=refresh)
        if instance is None:
            # `get_one` raises the same, but early releases of 2.0 lack it.
            raise OrmError("orm", "NoResultFound", "No row was found when one was required")
        return instance

    def query(self, class_: type[Instance], options: Sequence[Load]) -> list[Instance]:
        autoflush, self.session.autoflush = self.session.autoflush, True
        try:
            with in_orm():
                statement = select(class_).options(*options)
                ordered = statement.order_by(*class_mapper(class_).primary_key)
                return list(self.session.scalars(ordered).unique())
        finally:
            self.session.autoflush = autoflush

    def lock(self, instance: Instance, mode: str) -> None:
        if mode != "pessimistic":
            raise WorkerError(f"SQLAlchemy has no lock of the mode {mode}")
        # PostgreSQL cannot lock the nullable side of an outer join.
        table = object_mapper(instance).base_mapper.local_table
        with in_orm():
            # `refresh` would lock too, but would drop the object's edits.
            self.session.get(type(instance), state_of(instance).identity, with_for_update={"of": table})

    def interfere(self, sql: str) -> None:
        self.session.connection().exec_driver_sql(sql, execution_options={"no_parameters": True})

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


def loader(class_: type[Instance], path: str, strategy: Strategy) -> Load:
    option = Load(class_)
    for name in path.split("."):
        load = option.joinedload if strategy == "joined" else option.selectinload
        option = load(getattr(class_, name))
        class_ = class_mapper(class_).relationships[name].mapper.class_
    return option
