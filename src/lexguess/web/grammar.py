"""The page Grammar: look words up, and see how the build stands."""

from flask import Blueprint, Response, abort, jsonify, render_template

from lexguess.web.inputs import current_bench, field

routes = Blueprint("grammar_page", __name__)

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
        label = bench.labels()
        results = build.analyze(query) if verb == "analyze" else build.generate(query)
        lemma = label.parts(query.strip())[0]
        entries = build.desk.guesser.lexicon.with_lemma(lemma) if verb == "generate" else []
        table = (
            [] if results else [f for e in entries for f in build.desk.guesser.inflector.table(e)]
        )
    rows = [(x, label.parts(x if verb == "analyze" else query)[1]) for x in results[:_SHOWN]]
    html = render_template(
        "parts/lookup.html",
        verb=verb,
        query=query,
        rows=rows,
        lemma=lemma,
        table=table,
        label=label,
    )
    return jsonify(html=html)


@routes.get("/api/tags")
def tags() -> Response:
    """Show all tags with their names."""
    bench = current_bench()
    with bench.build() as build:
        known, label = sorted(build.desk.grammar.tags), bench.labels()
    return jsonify(html=render_template("parts/tags.html", tags=known, label=label))
