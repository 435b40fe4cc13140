"""Answers each line of stdin with one line on stdout."""

import json
import os
import signal
import sys
import traceback

from .protocol import Reply, Request, WorkerError


def main() -> None:
    # Ctrl-C reaches the whole process group, and the harness is the one to report it.
    signal.signal(signal.SIGINT, signal.SIG_DFL)
    replies = os.fdopen(os.dup(sys.stdout.fileno()), "w", encoding="utf-8", newline="\n")
    os.dup2(sys.stderr.fileno(), sys.stdout.fileno())
    # Imported only now, since a maintainer's build may print as it loads.
    from .stage import Stage

    stage: Stage | None = None
    for line in sys.stdin.buffer:
        reply: Reply
        try:
            request: Request = json.loads(line)
            if request["command"] == "stop":
                break
            if request["command"] == "start":
                stage = Stage(request["connection"], request.get("settings", {}))
                reply = stage.started()
            elif not stage:
                raise WorkerError(f'"{request["command"]}" came before "start"')
            elif request["command"] == "map":
                stage.map(request["source"])
                reply = {"reply": "mapped"}
            else:
                reply = stage.play(request["steps"], first=request["first"])
        except WorkerError as error:
            reply = {"reply": "error", "message": str(error)}
        except Exception as error:
            traceback.print_tb(error.__traceback__)
            reply = {"reply": "error", "message": f"{type(error).__name__}: {error}"}
        replies.write(json.dumps(reply) + "\n")
        replies.flush()
    if stage:
        stage.close()


main()
