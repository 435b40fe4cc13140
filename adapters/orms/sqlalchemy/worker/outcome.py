"""A pytest plugin that writes how an exported test ended to the file that FLUSHCHECK_OUTCOME names.

It lies beside the worker so that both classify an error in the same way. pytest finds its hooks by name.
"""

import json
import os
from pathlib import Path
from typing import Protocol

from sqlalchemy.exc import SQLAlchemyError

from .failure import OrmError, classified, raised_in


class Raised(Protocol):
    value: BaseException


class Call(Protocol):
    when: str
    excinfo: Raised | None


class Item(Protocol):
    path: Path


class Collection(Protocol):
    failed: bool
    longreprtext: str


class Plugins(Protocol):
    def register(self, plugin: object) -> object: ...


class Config(Protocol):
    pluginmanager: Plugins


class Reporter:
    def __init__(self, file: Path) -> None:
        self._file = file
        self._actual: object = None

    def pytest_collectreport(self, report: Collection) -> None:
        if report.failed:
            self._write({"result": "broken", "message": report.longreprtext})

    def pytest_assertrepr_compare(self, left: object) -> None:
        is_text = isinstance(left, list) and all(isinstance(each, str | tuple) for each in left)
        self._actual = left if is_text else None

    def pytest_runtest_makereport(self, item: Item, call: Call) -> None:
        error = call.excinfo.value if call.excinfo else None
        if call.when == "setup":
            self._write(_broken(error) if error else {"result": "running"})
        elif call.when == "call":
            self._write(self._failed(error, item.path) if error else {"result": "passed"})

    def _failed(self, error: BaseException, test: Path) -> dict[str, object]:
        # A test raises `NoResultFound` itself on releases without `get_one`.
        if raised_in(error) == test and not isinstance(error, SQLAlchemyError):
            if not isinstance(error, AssertionError):
                return _broken(error)
            return {"result": "wrong", "message": str(error), "actual": self._actual}
        fault = classified(error) if isinstance(error, Exception) else error
        return {"result": "threw", "failure": fault.at(0)} if isinstance(fault, OrmError) else _broken(fault)

    def _write(self, outcome: dict[str, object]) -> None:
        # The process may be killed at any moment, and must leave no half of a file.
        draft = self._file.with_suffix(".draft")
        draft.write_text(json.dumps(outcome))
        draft.replace(self._file)


def _broken(error: BaseException) -> dict[str, object]:
    return {"result": "broken", "message": f"{type(error).__name__}: {error}"}


def pytest_configure(config: Config) -> None:
    config.pluginmanager.register(Reporter(Path(os.environ["FLUSHCHECK_OUTCOME"])))
