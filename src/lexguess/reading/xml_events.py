"""Parse XML as a stream of events with line numbers, refusing entities and endless nesting."""

import re
from collections.abc import Callable, Mapping
from xml.parsers import expat

from defusedxml import DefusedXmlException
from defusedxml.ElementTree import DefusedXMLParser

from lexguess.faults import LexguessError, Origin

DEPTH = 100
"""Elements inside one another."""

NO_ENTITIES = "XML entities are not allowed. Write out the characters that they stand for."


def parse_xml(
    xml: str | bytes,
    name: str,
    start: Callable[[str, Mapping[str, str], int], None],
    text: Callable[[str], None],
    end: Callable[[str], None],
) -> None:
    """Call `start` with each element's name, attributes and line, then `text` and `end`.

    Names come without their namespaces.
    """
    # ElementTree has no line numbers, so take the events from the expat parser that it guards.
    parser: expat.XMLParserType = DefusedXMLParser().parser
    depth = 0

    def error(message: str) -> LexguessError:
        return LexguessError(Origin(name, parser.CurrentLineNumber).error(message))

    def enter(tag: str, attributes: dict[str, str]) -> None:
        nonlocal depth
        depth += 1
        if depth > DEPTH:
            raise error(f"XML elements are nested deeper than the limit of {DEPTH}.")
        if attributes:
            attributes = {key.rpartition("}")[2]: value for key, value in attributes.items()}
        start(tag.rpartition("}")[2], attributes, parser.CurrentLineNumber)

    def leave(tag: str) -> None:
        nonlocal depth
        depth -= 1
        end(tag.rpartition("}")[2])

    def refuse_entity(*_: object) -> None:
        raise error(NO_ENTITIES)

    parser.ordered_attributes = False
    parser.StartElementHandler = enter
    parser.EndElementHandler = leave
    parser.CharacterDataHandler = text
    parser.SkippedEntityHandler = refuse_entity
    parser.DefaultHandlerExpand = parser.CommentHandler = None
    parser.ProcessingInstructionHandler = None
    if isinstance(xml, str):
        # XML allows nothing before its declaration, but editors leave empty lines there.
        xml = re.sub(r"\A(\s+)(<\?xml[^>]*>)", r"\2\1", xml, count=1)
    try:
        parser.Parse(xml, True)
    except DefusedXmlException:
        raise error(NO_ENTITIES) from None
    except expat.ExpatError as fault:
        raise error(f"the XML is not well formed: {expat.ErrorString(fault.code)}.") from None
