"""Describe the commands: their arguments and flags, and the JSON that they print."""

import json
import runpy
import shutil
import sys
from collections import defaultdict
from functools import partial
from unittest import mock

import click

from tests.compatibility.driving import run, run_json

_JSON_TYPES = {
    dict: "object",
    list: "array",
    str: "string",
    int: "integer",
    float: "number",
    bool: "boolean",
    type(None): "null",
}


def root_command():
    """Return the command that `python -m lexguess` hands to click, wherever it is defined."""
    with (
        mock.patch.object(click.Command, "main", autospec=True) as main,
        # The program sets up the streams and the garbage collector of a process of its own.
        mock.patch.multiple(sys, stdout=mock.Mock(), stderr=mock.Mock()),
        mock.patch.multiple("gc", freeze=mock.DEFAULT, set_threshold=mock.DEFAULT),
    ):
        runpy.run_module("lexguess", run_name="__main__")
    return main.call_args.args[0]


def commands(root):
    """Return the parameters of the program and of each command. Arguments go by their place."""
    top = click.Context(root, **root.context_settings)
    found = {"lexguess": dict(_parameters(top))}
    for name in root.list_commands(top):
        found[name] = dict(_parameters(click.Context(root.get_command(top, name), top)))
    return found


def _parameters(context):
    arguments = 0
    for parameter in context.command.get_params(context):
        facts = {"repeats": parameter.multiple or parameter.nargs == -1}
        if parameter.required:
            facts["required"] = True
        if isinstance(parameter.type, click.Choice):
            facts["choices"] = list(parameter.type.choices)
        if isinstance(parameter, click.Argument):
            arguments += 1
            yield f"argument {arguments}", facts
            continue
        facts["values"] = 0 if parameter.is_flag else parameter.nargs
        if not parameter.is_flag and isinstance(parameter.default, int | float | str):
            facts["default"] = parameter.default
        for spelling in (*parameter.opts, *parameter.secondary_opts):
            yield spelling, facts | ({"same as": parameter.opts[-1]} if spelling[1] != "-" else {})


def json_fields(objects):
    """Return the types at each path of some JSON objects, such as `candidates[].entry`.

    A field that some objects at its place lack has the type "absent" too.
    """
    values = defaultdict(list)

    def visit(path, value):
        values[path].append(value)
        if isinstance(value, dict):
            for key, inner in value.items():
                visit((*path, f".{key}"), inner)
        elif isinstance(value, list):
            for inner in value:
                visit((*path, "[]"), inner)

    for one in objects:
        visit((), one)
    fields = {}
    for path in filter(None, values):
        types = {_JSON_TYPES[type(value)] for value in values[path]}
        holders = sum(isinstance(value, dict) for value in values[path[:-1]])
        if path[-1] != "[]" and len(values[path]) < holders:
            types.add("absent")
        fields["".join(path)[1:]] = {"types": sorted(types)}
    return fields


def printed_json(release):
    """Run each command that has --json in a copy of a release's projects, which it changes.

    The inputs are chosen so that each field has a value, and each list an item, at least once.
    """
    runs = (*_lookups(release), *_dialogues(release), *_tables(release), *_changes(release))
    return {name: json_fields(objects) for name, objects in runs}


def _lookups(release):
    call = partial(run_json, release / "written" / "project")
    corpus = "../corpus.txt"
    yield "analyze", call("analyze", "pelon", "sorva")
    yield "generate", call("generate", "pelko+N+SG+GEN", "sorva+N")
    yield "inflect", call("inflect", "pel{kØ}o /n")
    yield "guess", call("guess", "sorvan", "pelon")
    yield "guess --corpus", call("guess", "sorvan", "--corpus", corpus)
    yield "convert", call("convert", "../dictionary.csv")
    yield "harvest", call("harvest", corpus, "--min-score", "0")
    yield "coverage", call("coverage", corpus, "--top", "0")
    run(release, "init", "english", "--from", "english")
    explanations = [
        *call("explain", "pelon", "pelkon", "epätalon", "sorva"),
        *run_json(release / "english", "explain", "cities"),  # Only a cascade has `results`.
    ]
    yield "explain", explanations


def _dialogues(release):
    call = partial(run_json, release / "written" / "project", "ask", "--no-save")
    answers = ":parts\n:forms\nkesä\n:pick 1\n:skip\n"
    plain = call("sorvan", "lomin", stdin=answers)
    queued = call("--queue", "../queue.csv", stdin=answers)
    for name, lines in ("ask", plain), ("ask --queue", queued):
        yield f"{name} (a turn)", [line for line in lines if "result" not in line]
        yield f"{name} (a result)", [line for line in lines if "result" in line]


def _tables(release):
    call = partial(run_json, release / "learned")
    yield (
        "paradigms",
        call("paradigms", "tables.csv") + call("paradigms", "tables.csv", "--generalize"),
    )
    rows = (f"{stem}en\t{stem}t\tV;PRS\n{stem}en\t{stem}te\tV;PST\n" for stem in ("mal", "leb"))
    text = "\n".join([*rows, "sein\tist\tV;PRS\nsein\twar\tV;PST\n", "reden\t\tV;PST\n"])
    (release / "learned" / "odd.tsv").write_text(text, encoding="utf-8")
    learn = "learn", "odd.tsv", "-o", "new", "--force"
    yield "learn", call("learn", "tables.csv", "-o", "new") + call(*learn)
    words = "evaluate", "../dictionary.csv"
    tables = "evaluate", "../tables.csv"
    project = release / "learned" / "project"
    yield "evaluate", run_json(release / "written" / "project", *words) + run_json(project, *tables)


def _changes(release):
    lexc = [f"grammar/{name}.lexc" for name in ("root", "stems", "affixes")]
    adopt = "adopt", "--lexc", *lexc, "--rules", "grammar/phonology.twolc", "-o", "new"
    yield "adopt", run_json(release / "adopted", *adopt)
    yield "adopt --again", run_json(release / "adopted" / "new", "adopt", "--again")
    project = shutil.copytree(release / "written" / "project", release / "written" / "changed")
    train = "train", "../dictionary.csv"
    yield "train", run_json(project, *train) + run_json(project, *train, "-o", "other.csv")
    with (project / "csv" / "affixes.csv").open("a", encoding="utf-8") as file:
        file.write(",Nowhere,t,2SG\n")
    yield "check", list(map(json.loads, run(project, "check", "--json", status=1).splitlines()))
