"""The dictionary as one page of HTML, which needs no other file and no network."""

import html
import json
from collections.abc import Iterator, Mapping
from importlib.resources import files

from lexguess.exporting.dictionary import Dictionary
from lexguess.exporting.words import separate_tags

# In a script, only "<" could end the data or begin a comment.
_SAFE = str.maketrans({"<": "\\u003c"})


def page_text(dictionary: Dictionary, title: str, language: str) -> Iterator[str]:
    """Yield the page in pieces. Its script puts users' text in text nodes only."""
    head, tail = files(__package__).joinpath("page.html").read_text("utf-8").split("{data}")
    yield head.replace("{language}", html.escape(language)).replace("{title}", html.escape(title))
    layouts: dict[tuple[str, str], int] = {}
    yield '{"shapes": ['
    for number, (shape, kind) in enumerate(zip(dictionary.shapes, dictionary.kinds, strict=True)):
        layout = layouts.setdefault((shape.tags, kind), len(layouts))
        yield _item(number, [layout, [form for _, form in shape.cells()]])
    yield '],\n"layouts": ['
    for number, (lines, kind) in enumerate(layouts):
        labels = [_label(tags, kind, dictionary.tag_names) for tags in lines.split("\n")]
        yield _item(number, labels)
    yield '],\n"words": ['
    for number, (row, pieces, shape_number) in enumerate(dictionary.articles()):
        yield _item(number, [*row[:6], pieces, shape_number])
    yield "]}" + tail


def _item(number: int, value: object) -> str:
    text = json.dumps(value, ensure_ascii=False, separators=(",", ":")).translate(_SAFE)
    return f"{',' * (number > 0)}\n{text}"


def _label(tags: str, kind: str, names: Mapping[str, str]) -> str:
    own = separate_tags(tags)
    shown = [tag for tag in own if tag != kind] or own
    return ", ".join(filter(None, (names.get(tag, tag.strip("+<>[]")) for tag in shown)))
