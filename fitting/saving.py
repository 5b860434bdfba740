"""Show fitted numbers beside those in use, and put them in `parameters.toml`."""

import tomlkit

from benchmarks.common import ROOT, report


def save(model, values, write):
    """Print a model's new values. With `write`, they replace the old; the comments stay."""
    path = ROOT / "src" / "lexguess" / "parameters.toml"
    document = tomlkit.parse(path.read_text("utf-8"))
    table, values = document[model], {name: round(float(v), 3) + 0 for name, v in values.items()}
    rows = [(name, table.get(name), value) for name, value in values.items()]
    report(model, ["Parameter", "In use", "Fitted"], rows)
    if write:
        table.update(values)
        path.write_text(tomlkit.dumps(document), "utf-8")
