"""Requests and replies. adapters/worker/protocol.ts is the authority, and the harness sends valid ones."""

from typing import Literal, NotRequired, TypedDict

PROTOCOL = 1

Key = int | str | list[int | str]
Value = str | list[str] | None
Origin = Literal["database", "orm", "runtime"]
Strategy = Literal["joined", "selectin"]


class WorkerError(Exception):
    """A fault that is not SQLAlchemy's, and whose message needs no traceback."""


class FileConnection(TypedDict):
    dialect: Literal["sqlite"]
    file: str


class ServerConnection(TypedDict):
    dialect: Literal["postgres", "mariadb", "mysql"]
    host: str
    port: int
    user: str
    password: str
    database: str
    tls: Literal["off", "require", "verify"]
    caFile: NotRequired[str]
    skipHostCheck: NotRequired[bool]
    allowPublicKeyRetrieval: NotRequired[bool]


Connection = FileConnection | ServerConnection


class Located(TypedDict):
    object: str
    entity: str
    key: Key | None


class NewStep(TypedDict):
    op: Literal["new"]
    object: str
    entity: str
    key: Key | None
    values: NotRequired[dict[str, Value]]


class ObjectStep(TypedDict):
    op: Literal["persist", "remove", "merge", "detach", "refresh", "inspect"]
    object: str


FindStep = TypedDict(
    "FindStep",
    {
        "op": Literal["load", "reference"],
        "object": str,
        "entity": str,
        "key": Key | None,
        "with": NotRequired[list[str]],
        "eager": NotRequired[list[str]],
        "only": NotRequired[list[str]],
        "readOnly": NotRequired[bool],
        "refresh": NotRequired[bool],
    },
)

QueryStep = TypedDict(
    "QueryStep",
    {"op": Literal["query"], "entity": str, "with": NotRequired[list[str]], "eager": NotRequired[list[str]]},
)

AliasStep = TypedDict("AliasStep", {"op": Literal["alias"], "object": str, "as": str})


class OnProperty(TypedDict):
    object: str
    property: str


class SetStep(OnProperty):
    op: Literal["set"]
    value: str | None
    sql: NotRequired[Literal["constant", "appended"]]
    byKey: NotRequired[bool]
    target: NotRequired[Located]


class MutateStep(OnProperty):
    op: Literal["mutate"]
    at: NotRequired[list[int | str]]
    value: NotRequired[str | None]


class EmbedStep(OnProperty):
    op: Literal["embed"]
    values: dict[str, Value] | None


class MemberStep(OnProperty):
    op: Literal["add", "drop"]
    member: str
    unchecked: NotRequired[bool]


class ClearStep(OnProperty):
    op: Literal["clear", "edit"]


class MembersStep(OnProperty):
    op: Literal["replace", "assign"]
    members: list[str] | None
    unmodifiable: NotRequired[bool]


class IterateStep(OnProperty):
    op: Literal["iterate"]
    each: Literal["drop", "unlink"]


ShareStep = TypedDict(
    "ShareStep", {"op": Literal["share"], "object": str, "property": str, "from": str, "fromProperty": str}
)


class ContextStep(TypedDict):
    op: Literal["flush", "begin", "end", "rollback", "reopen"]
    commit: NotRequired[bool]
    rollback: NotRequired[bool]
    fork: NotRequired[str]


class LockStep(TypedDict):
    op: Literal["lock"]
    object: str
    mode: str


class InterfereStep(TypedDict):
    op: Literal["interfere"]
    sql: str


class LackingStep(TypedDict):
    """The profile rules these out."""

    op: Literal["patch", "soft-remove", "restore"]


class Target(Located):
    referenced: NotRequired[str]


class DirectRow(Located):
    values: dict[str, Value]
    links: dict[str, list[Target]]


class DirectStep(TypedDict):
    op: Literal["insert", "update", "upsert", "delete"]
    entity: str
    rows: list[DirectRow]
    objects: NotRequired[bool]
    returning: NotRequired[bool]
    on: NotRequired[str]
    keep: NotRequired[bool]
    where: NotRequired[dict[str, str]]
    stale: NotRequired[bool]


PropertyStep = SetStep | MemberStep | ClearStep | MembersStep | IterateStep | ShareStep
Step = (
    NewStep
    | ObjectStep
    | FindStep
    | QueryStep
    | AliasStep
    | PropertyStep
    | MutateStep
    | EmbedStep
    | DirectStep
    | ContextStep
    | LockStep
    | InterfereStep
    | LackingStep
)


class Start(TypedDict):
    command: Literal["start"]
    protocol: int
    connection: Connection
    settings: NotRequired[dict[str, str]]


class Field(TypedDict):
    type: str
    array: bool
    # The attributes of the embedded values around it, from the outermost.
    path: list[str]
    default: str | None


class EntitySource(TypedDict):
    """With what the entity inherits. Each dictionary goes by attributes."""

    className: str
    keyTypes: list[str]
    fields: dict[str, Field]
    # The class of each embedded value, by its dotted path.
    embedded: dict[str, str]
    # What even a partial load brings, beside the key.
    alwaysLoaded: list[str]
    # The attributes of the columns that each link writes.
    links: dict[str, list[str]]


class Source(TypedDict):
    """The printed module, and its identifiers by the mapping's names."""

    module: str
    entities: dict[str, EntitySource]
    attributes: dict[str, str]
    # The loader that the mapping's settings choose.
    strategy: Strategy | None
    # Each is an entity and the attribute of a collection that has a listener.
    listened: list[list[str]]


class Map(TypedDict):
    command: Literal["map"]
    source: Source


class Play(TypedDict):
    command: Literal["play"]
    first: bool
    steps: list[Step]


class Stop(TypedDict):
    command: Literal["stop"]


Request = Start | Map | Play | Stop


class Release(TypedDict):
    name: str
    version: str


class Started(TypedDict):
    reply: Literal["started"]
    protocol: int
    orm: Release
    settings: dict[str, str]


class Mapped(TypedDict):
    reply: Literal["mapped"]


class Failure(TypedDict):
    step: int
    origin: Origin
    type: str
    message: str
    code: NotRequired[str]
    stack: NotRequired[list[str]]


class Observation(TypedDict):
    step: int
    object: str
    property: str
    members: list[str]
    twins: NotRequired[list[str]]


class Played(TypedDict):
    reply: Literal["played"]
    failure: NotRequired[Failure]
    sightings: list[Observation]
    notes: NotRequired[list[str]]
    sql: list[str]


class Faulted(TypedDict):
    reply: Literal["error"]
    message: str


Reply = Started | Mapped | Played | Faulted
