"""The keyword arguments of each Session: the worker's, and the user's over them."""

import inspect
import json
from difflib import get_close_matches
from typing import Any

from sqlalchemy.orm import Session

from .protocol import WorkerError

DEFAULTS = {"autoflush": False, "expire_on_commit": True}
# These take objects, which a setting cannot hold.
UNSETTABLE = {"bind", "binds", "query_cls"}


def session_options(settings: dict[str, str]) -> dict[str, Any]:
    parameters = inspect.signature(Session).parameters
    known = sorted(parameters.keys() - UNSETTABLE)
    options: dict[str, Any] = dict(DEFAULTS)
    for name, text in settings.items():
        if name not in known:
            [nearest] = get_close_matches(name, known, n=1, cutoff=0)
            raise WorkerError(
                f'Unknown setting "{name}". The nearest is "{nearest}". A Session takes: {", ".join(known)}'
            )
        options[name] = _parsed(text)
        # Session would take the text "False" for true.
        if isinstance(parameters[name].default, bool) and not isinstance(options[name], bool):
            raise WorkerError(f'The setting "{name}" is true or false, not "{text}"')
    return options


def described(options: dict[str, Any]) -> dict[str, str]:
    return {name: value if isinstance(value, str) else json.dumps(value) for name, value in options.items()}


def _parsed(text: str) -> object:
    try:
        return json.loads(text)
    except ValueError:
        return text
