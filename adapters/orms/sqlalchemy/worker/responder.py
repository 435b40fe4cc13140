"""Answers each command."""

from contextlib import suppress
from typing import assert_never

import sqlalchemy

from .protocol import PROTOCOL, Map, Play, Reply, Start, WorkerError
from .stage import Stage


class Responder:
    def __init__(self) -> None:
        self._stage: Stage | None = None

    def respond(self, request: Start | Map | Play) -> Reply:
        if request["command"] == "start":
            self.close()
            self._stage = Stage(request["connection"], request.get("settings", {}))
            return {
                "reply": "started",
                "protocol": PROTOCOL,
                "orm": {"name": "sqlalchemy", "version": sqlalchemy.__version__},
                "settings": self._stage.settings(),
            }
        if not self._stage:
            raise WorkerError(f'"{request["command"]}" came before "start"')
        match request["command"]:
            case "map":
                self._stage.map(request["source"])
                return {"reply": "mapped"}
            case "play":
                return self._stage.play(request["steps"], first=request["first"])
            case _:
                assert_never(request)

    def close(self) -> None:
        stage, self._stage = self._stage, None
        if stage:
            # The server may have been stopped first.
            with suppress(WorkerError):
                stage.close()
