"""Typed values, to and from the text in which they travel."""

import json
from collections.abc import Callable
from datetime import UTC, date, datetime
from decimal import Decimal
from types import ModuleType
from typing import Any

from .protocol import Field


class Values:
    """`module` is the printed mapping, which has the classes of enums and of converted values."""

    def __init__(self, module: ModuleType) -> None:
        self._module = module

    def parse(self, field: Field, text: str | None) -> object:
        if text is None or not field["array"]:
            return self.parse_scalar(field["type"], text)
        members = [None if member is None else str(member) for member in json.loads(text)]
        return [self.parse_scalar(field["type"], member) for member in members]

    def parse_scalar(self, type_: str, text: str | None) -> object:
        parsers: dict[str, Callable[[str], object]] = {
            "text": str,
            "integer": int,
            "bigint": int,
            "decimal": Decimal,
            "boolean": json.loads,
            "date": date.fromisoformat,
            "timestamp": datetime.fromisoformat,
            "instant": datetime.fromisoformat,
            "enum": lambda name: self._module.Colour[name],
            "binary": bytes.fromhex,
            "json": json.loads,
            "converted": lambda inner: self._module.Token(inner),
        }
        return None if text is None else parsers[type_](text)

    def show(self, field: Field, value: object) -> str:
        if not field["array"]:
            return self._show_scalar(field["type"], value)
        if not isinstance(value, list):
            return _wrong(value)
        return json.dumps(
            [None if each is None else self._show_scalar(field["type"], each) for each in value]
        )

    def _show_scalar(self, type_: str, value: Any) -> str:
        match type_:
            case "text" | "integer" | "bigint" if type(value) is (str if type_ == "text" else int):
                return str(value)
            case "decimal" if isinstance(value, Decimal):
                return f"{value:f}"
            case "boolean" if isinstance(value, bool):
                return json.dumps(value)
            case "date" if type(value) is date:
                return value.isoformat()
            case "timestamp" if isinstance(value, datetime):
                return value.isoformat()
            case "instant" if isinstance(value, datetime) and value.tzinfo:
                return value.astimezone(UTC).isoformat().replace("+00:00", "Z")
            case "enum" if isinstance(value, self._module.Colour):
                return str(value.name)
            case "binary" if isinstance(value, bytes):
                return value.hex()
            case "json":
                return json.dumps(value, default=_wrong)
            case "converted" if isinstance(value, self._module.Token):
                return str(value.text)
            case _:
                return _wrong(value)


def _wrong(value: object) -> str:
    return f"{type(value).__name__} {value}"
