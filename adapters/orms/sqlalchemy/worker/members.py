"""Edits a collection, whether it is a list or a set."""

from collections.abc import Collection

from sqlalchemy.orm import object_mapper, object_session

from .instance import Instance


def add(holder: Instance, name: str, member: Instance, *, unchecked: bool = False) -> None:
    members = getattr(holder, name)
    if isinstance(members, set):
        members.add(member)
    elif unchecked or member not in members:
        members.append(member)
    elif object_mapper(holder).relationships[name].cascade.save_update:
        # The backref has put it there, with no cascade. An append would cascade, but would list it twice.
        session = object_session(holder)
        if session is not None and holder in session and member not in session:
            session.add(member)


def drop(holder: Instance, name: str, member: Instance) -> None:
    members = getattr(holder, name)
    if member in members:
        members.remove(member)


def collected(
    holder: Instance, name: str, members: list[Instance], *, unmodifiable: bool
) -> Collection[Instance]:
    if object_mapper(holder).relationships[name].collection_class is set:
        return frozenset(members) if unmodifiable else set(members)
    return tuple(members) if unmodifiable else members


def drop_each(holder: Instance, name: str) -> None:
    members = getattr(holder, name)
    for member in members:
        members.remove(member)


def unlink_each(holder: Instance, name: str) -> None:
    for member in getattr(holder, name):
        setattr(member, other_side(holder, name), None)


def other_side(holder: Instance, name: str) -> str:
    return str(object_mapper(holder).relationships[name].back_populates)
