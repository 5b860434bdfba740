"""The web application: its pages, and the requests that it refuses."""

import re
import socket
from collections.abc import Callable
from functools import partial
from pathlib import Path

from flask import Flask, Response, abort, jsonify, redirect, render_template, request, send_file
from flask.typing import ResponseReturnValue
from werkzeug.exceptions import HTTPException, RequestEntityTooLarge
from werkzeug.serving import BaseWSGIServer, WSGIRequestHandler, make_server

from lexguess.faults import LexguessError
from lexguess.operations.revising import Outdated
from lexguess.web import (
    changes,
    converting,
    grammar,
    growing,
    guessing,
    lexicon,
    reviewing,
    starting,
)
from lexguess.web.bench import Bench
from lexguess.web.inputs import UPLOAD_BYTES

ADDRESS = "127.0.0.1"
PAGES = {
    "/": "guess",
    "/review": "review",
    "/convert": "convert",
    "/grammar": "grammar",
    "/grow": "grow",
    "/lexicon": "lexicon",
}

_HEADERS = {
    "Content-Security-Policy": "default-src 'self'; base-uri 'none'; form-action 'self'; "
    "frame-ancestors 'none'",
    "X-Content-Type-Options": "nosniff",
    "Cross-Origin-Resource-Policy": "same-origin",
    "Referrer-Policy": "same-origin",
    "Cache-Control": "no-store",
}
_ASSET_TYPES = {".css": "text/css", ".js": "text/javascript", ".svg": "image/svg+xml"}
_FLAG = re.compile(r"--(headword-column|class-column|encoding|language)\b")


def create_app(bench: Bench, port: int) -> Flask:
    """Return the workbench, which answers only under its own address."""
    app = Flask(__package__, static_folder=None)
    app.config["MAX_CONTENT_LENGTH"] = UPLOAD_BYTES
    app.config["MAX_FORM_MEMORY_SIZE"] = UPLOAD_BYTES
    app.jinja_options = {"trim_blocks": True, "lstrip_blocks": True}
    app.add_template_filter(_with_boxes, "with_boxes")
    app.add_template_filter(bench.entry_label)
    app.extensions.update(
        bench=bench, reviewer=reviewing.Reviewer(bench), grower=growing.Grower(bench)
    )
    app.before_request(partial(_refuse_strangers, port))
    app.before_request(partial(_lead_to_start, bench))
    app.after_request(_with_headers)
    app.register_error_handler(LexguessError, lambda e: (jsonify(error=_with_boxes(str(e))), 422))
    app.register_error_handler(Outdated, lambda error: (jsonify(error=str(error)), 410))
    app.register_error_handler(HTTPException, _refusal)
    for path, name in (PAGES | {"/start": "start"}).items():
        app.add_url_rule(path, name, _page(bench, name))
    # Each asset has a route of its own, so no part of a request ever becomes a path.
    for asset in (Path(__file__).parent / "static").iterdir():
        if kind := _ASSET_TYPES.get(asset.suffix):
            app.add_url_rule(f"/static/{asset.name}", asset.name, partial(send_file, asset, kind))
    for module in (starting, growing, guessing, reviewing, lexicon, converting, grammar, changes):
        app.register_blueprint(module.routes)
    return app


def _page(bench: Bench, name: str) -> Callable[[], str]:
    return lambda: render_template(
        f"{name}.html",
        page=name,
        bench=bench,
        megabytes=UPLOAD_BYTES // 2**20,
        exports=lexicon.EXPORTS,
    )


def _with_boxes(message: str) -> str:
    """Name the page's boxes where a message names the flags of a command."""
    return _FLAG.sub(lambda flag: f'the box "{flag[1].replace("-", " ").capitalize()}"', message)


def _lead_to_start(bench: Bench) -> ResponseReturnValue | None:
    if request.path in PAGES and not bench.has_project:
        return redirect("/start")
    return redirect("/grow") if request.path == "/start" and bench.has_project else None


def _refuse_strangers(port: int) -> None:
    # Any site can point a name of its own at this machine, and then count as the same origin.
    host = request.headers.get("Host", "").lower()
    ends = [f":{port}", *[""] * (port == 80)]
    if host not in [name + end for name in (ADDRESS, "localhost") for end in ends]:
        abort(403, f"The workbench answers only at http://{ADDRESS}:{port}/.")
    if request.method not in ("GET", "HEAD"):
        own, headers = f"http://{host}", request.headers
        if (
            headers.get("Origin", own) != own
            or headers.get("Sec-Fetch-Site", "none") not in ("same-origin", "none")
            or not f"{headers.get('Referer', own)}/".startswith(f"{own}/")
        ):
            abort(403, "The workbench takes changes from its own pages only.")
        if (request.content_length or 0) > UPLOAD_BYTES:
            raise RequestEntityTooLarge


def _with_headers(response: Response) -> Response:
    response.headers.update(_HEADERS)
    return response


def _refusal(error: HTTPException) -> ResponseReturnValue:
    message = error.description
    if isinstance(error, RequestEntityTooLarge):
        message = f"The upload is past the limit of {UPLOAD_BYTES // 2**20} MB."
    return jsonify(error=message), error.code or 500


class _QuietHandler(WSGIRequestHandler):
    def log_request(self, code: int | str = "-", size: int | str = "-") -> None:
        pass


def listen(bench: Bench, port: int) -> BaseWSGIServer:
    """Return a server on this machine's loopback address. Port 0 is any free one."""
    try:
        listener = socket.create_server((ADDRESS, port), backlog=128)
    except OSError as error:
        reason = str(error.strerror).partition(" (")[0]
        message = f"port {port} cannot be used: {reason}. Choose another with --port."
        raise LexguessError(message) from None
    with listener:
        port = listener.getsockname()[1]
        app = create_app(bench, port)
        return make_server(ADDRESS, port, app, True, 1, _QuietHandler, fd=listener.fileno())
