"""Serving the workbench on the loopback address."""

import os
import secrets
import socket
import webbrowser
from collections.abc import Callable
from pathlib import Path
from threading import Thread

import uvicorn

from designer.workbench.app import Workbench
from designer.workbench.folder import Folder
from designer.workbench.guards import Guard
from materials.errors import InputError

LOOPBACK = "127.0.0.1"
USUAL_PORT = 8765


def serve(folder: Path, port: int | None, announce: Callable[[str], None], *, browser: bool) -> None:
    """Until Ctrl-C. Without a `port` it takes the usual one, or a free one if that is taken."""
    workbench, token = Workbench(Folder(folder)), secrets.token_urlsafe(24)
    with _listening(port) as listener:
        port = listener.getsockname()[1]
        announce(address := f"http://{LOOPBACK}:{port}/?token={token}")
        if browser:
            Thread(target=webbrowser.open, args=(address,), daemon=True).start()
        app = Guard(workbench.app(), token, port)
        config = uvicorn.Config(app, log_level="warning", lifespan="off", ws="none", timeout_graceful_shutdown=1)
        try:
            uvicorn.Server(config).run([listener])
        finally:
            workbench.runs.stop(seconds=2)


def _listening(port: int | None) -> socket.socket:
    try:
        listener = socket.create_server((LOOPBACK, USUAL_PORT if port is None else port))
    except OSError as error:
        if port is None:
            return _listening(0)
        cause = f"cannot listen on {port}: {os.strerror(error.errno or 0)}. Port 0 takes a free one."
        raise InputError(cause, place="--port") from None
    listener.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)  # or each answer would wait 40 ms to be sent
    return listener
