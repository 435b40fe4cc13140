"""What one `load`, `query` or `inspect` sees, and the keys that an insert hands back."""

from sqlalchemy.orm import object_mapper

from ..entity import Entity
from ..failure import in_orm
from ..instance import LABEL, Instance, state_of
from ..names import Names, label_in_memory, label_of
from ..protocol import Observation
from .context import Context


class Observer:
    def __init__(self, step: int, context: Context, names: Names, sightings: list[Observation]) -> None:
        self._step = step
        self._context = context
        self._names = names
        self._sightings = sightings
        self._followed: dict[tuple[str, str], dict[str, Instance]] = {}

    def adopt(self, holder: str, property_: str, members: list[Instance]) -> dict[str, Instance]:
        """Reports the members, and binds each by its label."""
        with in_orm():
            labels = [label_of(member) for member in members]
        self._report(holder, property_, labels, members)
        reached = dict(zip(labels, members, strict=True))
        for label, member in reached.items():
            self._context.note_given(label, member)
            self._names.bind(label, member)
        return reached

    def walk(self, name: str, root: Instance, paths: list[str]) -> None:
        for path in paths:
            holders = {name: root}
            for property_ in path.split("."):
                reached: dict[str, Instance] = {}
                for label, holder in holders.items():
                    reached |= self._follow(label, holder, property_)
                holders = reached

    def inspect(self, name: str, instance: Instance, entity: Entity) -> None:
        """Reads the object's dictionary, since an attribute would load what is missing."""
        state, mapper = state_of(instance), object_mapper(instance)
        if LABEL not in state.dict:
            return
        for field in entity.fields:
            # A field that a load has left out has a loader: the object's own, or if lazy its mapper's.
            has_loader = field in state.callables or mapper.column_attrs[field].deferred
            is_deferred = has_loader and field not in state.dict
            if field not in state.expired_attributes and not is_deferred:
                self._report(name, field, entity.held(instance, field), [])
        for relation in mapper.relationships:
            if relation.key in state.dict:
                members = _as_members(state.dict[relation.key])
                self._report(name, relation.key, [label_in_memory(member) for member in members], members)

    def returned(self, name: str, key: object) -> None:
        members = [] if key is None else [str(key)]
        self._sightings.append({"step": self._step, "object": name, "property": "id", "members": members})

    def _follow(self, name: str, holder: Instance, property_: str) -> dict[str, Instance]:
        if (name, property_) not in self._followed:
            with in_orm():
                value = getattr(holder, property_)
            self._followed[name, property_] = self.adopt(name, property_, _as_members(value))
        return self._followed[name, property_]

    def _report(self, holder: str, property_: str, values: list[str], objects: list[Instance]) -> None:
        if holder:
            property_ = self._names.properties[property_]
        observation: Observation = {
            "step": self._step,
            "object": holder,
            "property": property_,
            "members": values,
        }
        twins = [
            label
            for label, member in zip(values, objects, strict=False)
            if self._context.is_twin(label, member)
        ]
        if twins:
            observation["twins"] = twins
        self._sightings.append(observation)


def _as_members(value: Instance | list[Instance] | set[Instance] | None) -> list[Instance]:
    if value is None:
        return []
    return [value] if isinstance(value, Instance) else list(value)
