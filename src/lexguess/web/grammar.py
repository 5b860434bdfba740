"""The page Grammar: look words up, and see how the build stands."""

import re

from flask import Blueprint, Response, abort, jsonify, render_template

from lexguess.grammar.symbols import name_tags
from lexguess.web.inputs import current_bench, field

routes = Blueprint("grammar_page", __name__)

_TAGS = re.compile(r"(?<=.)[+<].*")
_SHOWN = 200


@routes.get("/api/status")
def status() -> Response:
    """Say how the build stands. It never waits for one."""
    now = current_bench().status
    return jsonify(state=now.state, step=now.step, version=now.version)


@routes.get("/api/findings")
def findings() -> Response:
    """Show what `check` found in the last build."""
    bench = current_bench()
    now = bench.status
    faults = sorted(now.findings or (), key=lambda fault: fault.level)
    html = render_template(
        "parts/findings.html", status=now, faults=faults, has_build=bench.has_build, shown=_SHOWN
    )
    return jsonify(html=html)


@routes.post("/api/lookup")
def lookup() -> Response:
    """Analyze, generate or explain."""
    verb, query, bench = field("verb", ""), field("query", ""), current_bench()
    if verb not in ("analyze", "generate", "explain"):
        abort(400, "A verb is analyze, generate or explain.")
    bench.catch_up()
    with bench.build() as build:
        if verb == "explain":
            explanation = build.explain(query, form=field("form", "") or None)
            return jsonify(html=render_template("parts/explanation.html", found=explanation))
        names = build.workspace.settings.tag_names
        results = build.analyze(query) if verb == "analyze" else build.generate(query)

    def named(analysis: str) -> str:
        return ", ".join(name_tags("".join(_TAGS.findall(analysis)), names)) if names else ""

    rows = [(result, named(result if verb == "analyze" else query)) for result in results[:_SHOWN]]
    return jsonify(html=render_template("parts/lookup.html", verb=verb, query=query, rows=rows))
