"""What SQLAlchemy knows of an entity object."""

from typing import Any, TypeAlias

from sqlalchemy.orm import DeclarativeBase, InstanceState, object_mapper
from sqlalchemy.orm.attributes import instance_state

LABEL = "label"

Instance: TypeAlias = DeclarativeBase


def state_of(instance: Instance) -> InstanceState[Any]:
    return instance_state(instance)


def key_attributes(instance: Instance) -> list[str]:
    mapper = object_mapper(instance)
    return [mapper.get_property_by_column(column).key for column in mapper.primary_key]


def key_values(instance: Instance) -> tuple[object, ...]:
    return tuple(getattr(instance, name) for name in key_attributes(instance))
