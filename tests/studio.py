"""Runs `anywear studio` as a user does, and asks it things."""

import json
import signal
import subprocess
import sys
import time
from contextlib import contextmanager
from http.client import HTTPConnection
from urllib.parse import urlsplit


class Served:
    def __init__(self, address):
        self.address, parts = address, urlsplit(address)
        self.host, self.query = parts.netloc, parts.query

    def request(self, path, body=None, headers=None, with_token=True):
        if with_token:
            path += ("&" if "?" in path else "?") + self.query
        connection = HTTPConnection(self.host, timeout=120)
        try:
            connection.request("GET" if body is None else "POST", path, body, headers or {})
            response = connection.getresponse()
            return response.status, response.read().decode()
        finally:
            connection.close()

    def ask(self, action, **values):
        status, text = self.request(f"/api/{action}", json.dumps(values))
        assert status == 200, text
        return json.loads(text)

    def refusal(self, action, **values):
        status, text = self.request(f"/api/{action}", json.dumps(values))
        assert status == 400, text
        return json.loads(text)["error"]

    def job(self, lane, until=lambda job: job["state"] not in ("running", "stopping")):
        deadline = time.monotonic() + 240
        while not until(job := self.ask("state")["jobs"][lane]):
            assert time.monotonic() < deadline, job
            time.sleep(0.1)
        return job


@contextmanager
def studio(data, *options, command=(sys.executable, "-m", "anywear"), **where):
    command = [*command, "studio", str(data), "--no-browser", *options]
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "text": True}
    with subprocess.Popen(command, **pipes, **where) as process:
        try:
            yield Served(process.stdout.readline().strip())
        finally:
            process.send_signal(signal.SIGINT)
            _, errors = process.communicate(timeout=60)
    assert process.returncode == 0 and "Traceback" not in errors, errors
