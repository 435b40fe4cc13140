"""Tells what SQLAlchemy raised from the worker's own faults, and says who raised it."""

import re
import traceback
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from sqlalchemy.exc import DBAPIError, SQLAlchemyError, StatementError

from .messages import steady
from .protocol import Failure, Origin, WorkerError

# SQLAlchemy raises these on purpose, but as an AssertionError, a ValueError or a TypeError.
DELIBERATE = re.compile(
    r"Dependency rule .*tried to blank-out|Bidirectional attribute conflict|Object .* not associated with"
    r"|Incompatible collection type"
)

OWN_FILE = re.compile(r".*/(sqlalchemy/(?!worker/).+\.py)$")
MAX_FRAMES = 60

# Python raises this in the frame of the loop, whoever changed the set.
CHANGED_IN_LOOP = "Set changed size during iteration"

# Connection exception, insufficient resources, shutdown and system error.
POSTGRES_OUTAGE = re.compile(r"08(?!P01)|53|57P|58")
# Disk full, too many connections, shutdown, table full, connection killed, and the client's own errors.
MYSQL_OUTAGE = re.compile(r"0|1021|1040|1053|1114|1927|2\d{3}")
SQLITE_OUTAGE = re.compile(r"SQLITE_(BUSY|IOERR|CORRUPT|FULL|CANTOPEN)")


class OrmError(Exception):
    def __init__(self, origin: Origin, type_: str, message: str, code: str | None = None) -> None:
        super().__init__(message)
        self._origin = origin
        self._type = type_
        self._code = code
        self.stack: list[str] = []

    def at(self, step: int) -> Failure:
        failure: Failure = {"step": step, "origin": self._origin, "type": self._type, "message": str(self)}
        if self._code is not None:
            failure["code"] = self._code
        if self.stack:
            failure["stack"] = self.stack
        return failure


@contextmanager
def in_orm() -> Iterator[None]:
    """Only what is raised in here is reported as SQLAlchemy's failure."""
    try:
        yield
    except OrmError:
        raise
    except Exception as error:
        file = raised_in(_cause_of(error))
        if file and file.is_relative_to(Path(__file__).parent):
            raise
        failure = classified(error)
        if isinstance(failure, OrmError):
            failure.stack = _frames_of(_cause_of(error))
        raise failure from error


def classified(error: Exception) -> OrmError | WorkerError:
    if isinstance(error, DBAPIError):
        return _database_error(error)
    cause = _cause_of(error)
    deliberate = isinstance(cause, SQLAlchemyError) or DELIBERATE.match(str(cause))
    return OrmError("orm" if deliberate else "runtime", type(cause).__name__, steady(str(cause)))


def raised_in(error: BaseException) -> Path | None:
    """The file whose code is at fault, where the traceback tells."""
    # SQLAlchemy calls back into its caller, and the stack can run out in any frame.
    if isinstance(error, RecursionError) or str(error) == CHANGED_IN_LOOP:
        return None
    files = [frame.f_code.co_filename for frame, _ in traceback.walk_tb(error.__traceback__)]
    return Path(files[-1]) if files else None


def _frames_of(error: BaseException) -> list[str]:
    frames = [
        f"{frame.f_code.co_qualname} ({place[0]}:{line})"
        for frame, line in traceback.walk_tb(error.__traceback__)
        if (place := OWN_FILE.findall(Path(frame.f_code.co_filename).as_posix()))
    ]
    return frames[::-1][:MAX_FRAMES]


def _cause_of(error: Exception) -> BaseException:
    if isinstance(error, StatementError) and not isinstance(error, DBAPIError):
        return error.orig or error
    return error


def _database_error(error: DBAPIError) -> OrmError | WorkerError:
    cause = error.orig or error
    message, code = str(cause), None
    match type(cause).__module__.partition(".")[0]:
        case "psycopg":
            code = getattr(cause, "sqlstate", None)
            # The later lines quote the row, with keys that depend on the cases before this one.
            message = message.partition("\n")[0]
            outage = bool(POSTGRES_OUTAGE.match(code)) if code else type(cause).__name__ == "OperationalError"
        case "pymysql" if len(cause.args) == 2:
            code, message = map(str, cause.args)
            outage = bool(MYSQL_OUTAGE.fullmatch(code))
        case _:
            outage = bool(SQLITE_OUTAGE.match(getattr(cause, "sqlite_errorname", "")))
    if outage or error.connection_invalidated:
        return WorkerError(f"The database is not available: {message}")
    return OrmError("database", type(error).__name__, message, code)
