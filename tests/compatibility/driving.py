"""Use lexguess as its users do: by its commands, and over HTTP."""

import http.client
import json
import re
import subprocess
import sys
import time
from contextlib import closing, contextmanager

LEXGUESS = [sys.executable, "-m", "lexguess"]
KINDS = ("written", "learned", "adopted")
_PATIENCE_SECONDS = 120


def run(folder, *arguments, stdin="", status=0, program=LEXGUESS):
    """Run a command in a folder, and return what it prints."""
    command = [*program, *map(str, arguments)]
    done = subprocess.run(
        command, cwd=folder, input=stdin, capture_output=True, encoding="utf-8", check=False
    )
    if done.returncode != status:
        raise RuntimeError(f"{arguments} ended with the status {done.returncode}:\n{done.stderr}")
    return done.stdout


def run_json(folder, *arguments, **options):
    """Run a command with --json, and return its objects."""
    return list(map(json.loads, run(folder, *arguments, "--json", **options).splitlines()))


def stored_files(folder):
    """Return the content of each file below a folder that no build makes."""
    names = (path.relative_to(folder) for path in folder.rglob("*") if path.is_file())
    kept = (name for name in names if not {"build", "__pycache__"} & set(name.parts))
    return {name.as_posix(): (folder / name).read_bytes() for name in sorted(kept)}


class Workbench:
    """A client of one `lexguess serve`. `log` has each route, status, type and reply."""

    def __init__(self, port):
        self.port, self.log = port, []

    def send(self, route, body=None, content_type=None):
        """Request a route such as "GET /api/queue". Return the reply's JSON, or else its text."""
        method, path = route.split()
        with closing(http.client.HTTPConnection("127.0.0.1", self.port, _PATIENCE_SECONDS)) as link:
            link.request(method, path, body, {"Content-Type": content_type} if body else {})
            response = link.getresponse()
            text = response.read().decode()
        kind = response.headers.get_content_type()
        reply = json.loads(text) if kind == "application/json" else text
        self.log.append((route, response.status, kind, reply))
        return reply

    def get(self, path):
        return self.send(f"GET {path}")

    def post(self, path, **fields):
        return self.send(f"POST {path}", json.dumps(fields), "application/json")

    def upload(self, path, content, filename="words.txt", **fields):
        parts = [f'name="{key}"\r\n\r\n{value}'.encode() for key, value in fields.items()]
        parts.append(f'name="file"; filename="{filename}"\r\n\r\n'.encode() + content)
        body = b"".join(b"--B\r\nContent-Disposition: form-data; %s\r\n" % part for part in parts)
        return self.send(f"POST {path}", body + b"--B--\r\n", "multipart/form-data; boundary=B")

    def wait_for(self, path, is_ready):
        """Get a path until its reply is as wanted."""
        deadline = time.monotonic() + _PATIENCE_SECONDS
        while not is_ready(reply := self.get(path)):
            if time.monotonic() > deadline:
                raise TimeoutError(f"{path} still gives {reply}")
            time.sleep(0.05)
        return reply


@contextmanager
def serving(folder):
    """Serve a project on a free port of this machine."""
    command = [*LEXGUESS, "serve", "--port", "0"]
    with subprocess.Popen(command, cwd=folder, stdout=subprocess.PIPE, text=True) as process:
        try:
            address = re.search(r"http://127\.0\.0\.1:(\d+)", process.stdout.readline())
            if not address:
                raise RuntimeError(f"`lexguess serve` printed no address in {folder}")
            yield Workbench(int(address[1]))
        finally:
            process.kill()
