"""The XML word list of the Institute for the Languages of Finland (Kotus).

A record is `<st><s>word</s><t><tn>class</tn><av>gradation</av></t></st>`.
"""

from collections.abc import Mapping

from lexguess.reading.text import compose, file_error
from lexguess.reading.xml_events import parse_xml


class _Records:
    """Collects each record's line, headword and codes from the parser's events."""

    def __init__(self) -> None:
        self.done: list[tuple[int, str, str]] = []
        self.text: list[str] = []
        self.codes: list[str] = []
        self.word = self.number = self.gradation = ""
        self.line = 0
        self.is_optional = False

    def start(self, tag: str, attributes: Mapping[str, str], line: int) -> None:
        if tag == "st":
            self.line, self.word, self.codes = line, "", []
        elif tag in ("s", "tn", "av"):
            self.text.clear()
            self.is_optional = attributes.get("astevaihtelu") == "valinnainen"

    def end(self, tag: str) -> None:
        if tag == "s":
            self.word = compose(self._take_text())
        elif tag == "tn":
            self.number = self._take_text()
        elif tag == "av" and (letter := self._take_text()):
            self.gradation = f"*({letter})" if self.is_optional else f"*{letter}"
        elif tag == "t":
            self.codes.append(self.number + self.gradation)
            self.number = self.gradation = ""
        elif tag == "st":
            self.done.append((self.line, self.word, ",".join(self.codes)))
            self.codes = []

    def _take_text(self) -> str:
        text = "".join(self.text).strip()
        self.text.clear()
        return text


def read_kotus_xml(text: str, name: str) -> list[tuple[int, str, str]]:
    """Return each record's line, its headword, and its codes as the newer list writes them."""
    records = _Records()
    parse_xml(text, name, records.start, records.text.append, records.end)
    if not records.done:
        message = "this XML is not a Kotus word list: it has no <st> records. Save it as a table."
        raise file_error(name, message)
    return records.done
