"""The XML word list of the Institute for the Languages of Finland (Kotus).

A record is `<st><s>word</s><t><tn>class</tn><av>gradation</av></t></st>`.
"""

import re
from collections.abc import Iterator
from xml.parsers import expat

from defusedxml import DefusedXmlException
from defusedxml.ElementTree import DefusedXMLParser

from lexguess.faults import LexguessError, Origin
from lexguess.reading.text import compose, file_error

_PIECE = 2**20
_DEPTH = 100
_NO_ENTITIES = "XML entities are not allowed. Write out the characters that they stand for."


class _Records:
    """Collects each record's line, headword and codes from the parser's events."""

    def __init__(self, parser: expat.XMLParserType, name: str) -> None:
        self.parser = parser
        self.name = name
        self.done: list[tuple[int, str, str]] = []
        self.text: list[str] = []
        self.codes: list[str] = []
        self.word = self.number = self.gradation = ""
        self.line = self.depth = 0
        self.is_optional = False

    def start(self, tag: str, attributes: list[str]) -> None:
        self.depth += 1
        if self.depth > _DEPTH:
            raise self.error(f"XML elements are nested deeper than the limit of {_DEPTH}.")
        tag = tag.rpartition("}")[2]
        if tag == "st":
            self.line, self.word, self.codes = self.parser.CurrentLineNumber, "", []
        elif tag in ("s", "tn", "av"):
            self.text.clear()
            self.is_optional = "valinnainen" in attributes

    def end(self, tag: str) -> None:
        self.depth -= 1
        tag = tag.rpartition("}")[2]
        if tag == "s":
            self.word = compose("".join(self.text).strip())
        elif tag == "tn":
            self.number = "".join(self.text).strip()
        elif tag == "av" and (letter := "".join(self.text).strip()):
            self.gradation = f"*({letter})" if self.is_optional else f"*{letter}"
        elif tag == "t":
            self.codes.append(self.number + self.gradation)
            self.number = self.gradation = ""
        elif tag == "st":
            self.done.append((self.line, self.word, ",".join(self.codes)))

    def refuse_entity(self, *_: object) -> None:
        raise self.error(_NO_ENTITIES)

    def error(self, message: str) -> LexguessError:
        return LexguessError(Origin(self.name, self.parser.CurrentLineNumber).error(message))


def read_kotus_xml(text: str, name: str) -> Iterator[tuple[int, str, str]]:
    """Yield each record's line, its headword, and its codes as the newer list writes them."""
    # ElementTree has no line numbers, so take the events from the expat parser that it guards.
    parser: expat.XMLParserType = DefusedXMLParser().parser
    records = _Records(parser, name)
    parser.StartElementHandler = records.start
    parser.EndElementHandler = records.end
    parser.CharacterDataHandler = records.text.append
    parser.SkippedEntityHandler = records.refuse_entity
    parser.DefaultHandlerExpand = parser.CommentHandler = None
    # XML allows nothing before its declaration, but editors leave empty lines there.
    text = re.sub(r"\A(\s+)(<\?xml[^>]*>)", r"\2\1", text, count=1)
    try:
        for start in range(0, len(text), _PIECE):
            parser.Parse(text[start : start + _PIECE], start + _PIECE >= len(text))
            yield from records.done
            records.done.clear()
    except DefusedXmlException:
        raise records.error(_NO_ENTITIES) from None
    except expat.ExpatError as error:
        message = f"the XML is not well formed: {expat.ErrorString(error.code)}."
        raise LexguessError(Origin(name, error.lineno).error(message)) from None
    if not records.line:
        message = "this XML is not a Kotus word list: it has no <st> records. Save it as a table."
        raise file_error(name, message)
