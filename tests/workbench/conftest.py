import http.client
import json
import re
import shutil
import subprocess
import sys
import time
from contextlib import chdir, closing, contextmanager
from pathlib import Path

import pytest

from lexguess import Project


class Server:
    """A `lexguess serve` of the test's own, on a free port."""

    def __init__(self, folder, *options):
        pytest.importorskip("flask")
        self.folder = folder
        command = [sys.executable, "-m", "lexguess", "serve", "--port", "0", *map(str, options)]
        self.process = subprocess.Popen(command, cwd=folder, stdout=subprocess.PIPE, text=True)
        self.port = int(re.search(r"127\.0\.0\.1:(\d+)", self.process.stdout.readline())[1])
        self.url = f"http://127.0.0.1:{self.port}"

    def request(self, method, path, body=None, headers=()):
        with closing(http.client.HTTPConnection("127.0.0.1", self.port, timeout=120)) as link:
            link.request(method, path, body, dict(headers))
            response = link.getresponse()
            response.text = response.read().decode()
        return response

    def call(self, name, body=None, headers=()):
        """Get or post JSON, and return the reply with its status under "status"."""
        method, text = ("GET", None) if body is None else ("POST", json.dumps(body))
        headers = {"Content-Type": "application/json", **dict(headers)}
        response = self.request(method, f"/api/{name}", text, headers)
        return json.loads(response.text) | {"status": response.status}

    def upload(self, name, content, filename="words.txt", **fields):
        parts = [f'name="{key}"\r\n\r\n{value}' for key, value in fields.items()]
        parts.append(f'name="file"; filename="{filename}"\r\n\r\n{content}')
        body = "".join(f"--B\r\nContent-Disposition: form-data; {part}\r\n" for part in parts)
        kind = {"Content-Type": "multipart/form-data; boundary=B"}
        response = self.request("POST", f"/api/{name}", f"{body}--B--\r\n".encode(), kind)
        return json.loads(response.text) | {"status": response.status}

    def wait_for(self, name, is_ready):
        deadline = time.monotonic() + 120
        while not is_ready(reply := self.call(name)):
            assert time.monotonic() < deadline, reply
            time.sleep(0.1)
        return reply

    def saved(self):
        path = self.folder / "lexc" / "accepted.lexc"
        text = path.read_text(encoding="utf-8") if path.exists() else ""
        return re.findall(r"(?m)^(.*) ;", text)

    def kill(self):
        self.process.kill()
        self.process.wait()
        self.process.stdout.close()


@contextmanager
def _servers():
    started = []

    def start(folder, *options):
        started.append(Server(folder, *options))
        return started[-1]

    try:
        yield start
    finally:
        for server in started:
            server.kill()


@pytest.fixture
def serve():
    with _servers() as start:
        yield start


@pytest.fixture(scope="package")
def shared_server(_built_toy, tmp_path_factory):
    """A server for the tests that change nothing."""
    with _servers() as start:
        yield start(shutil.copytree(_built_toy, tmp_path_factory.mktemp("served") / "toy"))


@pytest.fixture
def open_page(browser):
    """Open a tab. A script error, a dialog or a request to another address fails the test."""
    context, troubles = browser.new_context(), []
    context.set_default_timeout(60_000)

    def open_tab(server, path):
        page = context.new_page()
        page.on("pageerror", troubles.append)
        page.on("dialog", lambda dialog: (troubles.append(dialog), dialog.dismiss()))
        page.on("request", lambda r: server.url in r.url or troubles.append(r.url))
        page.goto(server.url + path)
        page.wait_for_selector("main:not([aria-busy=true])")
        return page

    yield open_tab
    context.close()
    assert troubles == []


@pytest.fixture(scope="package")
def _built_learned(tmp_path_factory):
    folder = tmp_path_factory.mktemp("learned")
    rows = (f"{w},{w}t,{w}n,{w}jen\n" for w in ("talo", "valo", "koulu", "peru", "sumu"))
    tables = "N;NOM;SG,N;NOM;PL,N;GEN;SG,N;GEN;PL\n" + "".join(rows)
    (folder / "nouns.csv").write_text(tables, encoding="utf-8")
    Project.learn(folder / "project", folder / "nouns.csv").build()
    return folder / "project"


@pytest.fixture
def learned(_built_learned, tmp_path):
    """The folder of a project that was learned from five nouns, which a test may change."""
    return shutil.copytree(_built_learned, tmp_path / "learned")


@pytest.fixture
def adopted(tmp_path):
    """The folder of a project that has adopted a toy grammar with Apertium's tags."""
    with chdir(shutil.copytree(Path(__file__).parents[1] / "adopting/apertium", tmp_path / "src")):
        return Project.adopt("../project", ["."], ["toy.twol"]).folder.resolve()
