"""A workbench of the tests' own, on a free port."""

import http.client
import json
import os
import signal
import subprocess
import sys
from contextlib import contextmanager
from typing import NamedTuple
from urllib.parse import urlsplit


class Served(NamedTuple):
    address: str
    process: subprocess.Popen

    @property
    def port(self):
        return urlsplit(self.address).port

    def request(self, method, path, body=None, headers=None, *, token=None):
        """The status and the body."""
        query = urlsplit(self.address).query if token is None else token
        connection = http.client.HTTPConnection("127.0.0.1", self.port, timeout=60)
        try:
            connection.request(method, f"{path}{'&' if '?' in path else '?'}{query}", body, headers or {})
            response = connection.getresponse()
            return response.status, response.read()
        finally:
            connection.close()

    def ask(self, path, **question):
        status, body = self.request("POST", path, json.dumps(question))
        return json.loads(body) | {"status code": status}


@contextmanager
def served(folder):
    command = [sys.executable, "-m", "designer", "serve", str(folder), "--port", "0", "--no-browser"]
    process = subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True)
    try:
        yield Served(process.stdout.readline().strip(), process)
    finally:
        process.send_signal(signal.SIGINT if os.name == "posix" else signal.SIGTERM)
        errors = process.communicate(timeout=20)[1]
    assert "Traceback" not in errors, errors


@contextmanager
def on_page(browser, server, width=1366, height=768):
    """Once it has its first answer. On leaving, there must have been no error and no request to anywhere else."""
    page, faults = browser.new_page(viewport={"width": width, "height": height}), []
    own = (f"http://127.0.0.1:{server.port}/", "blob:", "data:")
    page.on("console", lambda message: message.type in ("error", "warning") and faults.append(message.text))
    page.on("pageerror", lambda error: faults.append(str(error)))
    page.on("request", lambda request: request.url.startswith(own) or faults.append(request.url))
    page.goto(server.address)
    answered(page)
    yield page
    page.close()
    assert not faults


def answered(page):
    page.wait_for_selector("#figures[aria-busy=false]", state="attached")
