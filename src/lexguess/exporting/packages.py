"""The archives that spell checkers come in: LibreOffice's `.oxt`, and hfst-ospell's `.zhfst`."""

import re
import zipfile
from collections.abc import Mapping
from datetime import UTC, datetime
from typing import BinaryIO
from xml.sax.saxutils import escape

from lexguess.faults import LexguessError

ACCEPTOR, ERROR_MODEL = "acceptor.default.hfst", "errmodel.default.hfst"

_LANGUAGE_TAG = re.compile(r"[a-z]{2,3}(?:-[a-z0-9]{1,8})*", re.IGNORECASE | re.ASCII)
_DECLARATION = '<?xml version="1.0" encoding="UTF-8"?>\n'

_MANIFEST = """\
<manifest:manifest xmlns:manifest="http://openoffice.org/2001/manifest">
  <manifest:file-entry manifest:full-path="dictionaries.xcu"
    manifest:media-type="application/vnd.sun.star.configuration-data"/>
</manifest:manifest>
"""
_DESCRIPTION = """\
<description xmlns="http://openoffice.org/extensions/description/2006">
  <identifier value="lexguess.speller.{language}"/>
  <version value="{version}"/>
  <platform value="all"/>
  <display-name><name lang="en">Spelling for {language}: {title}</name></display-name>
</description>
"""
_DICTIONARIES = """\
<oor:component-data xmlns:oor="http://openoffice.org/2001/registry"
    xmlns:xs="http://www.w3.org/2001/XMLSchema"
    oor:package="org.openoffice.Office" oor:name="Linguistic">
  <node oor:name="ServiceManager">
    <node oor:name="Dictionaries">
      <node oor:name="HunSpellDic_lexguess_{language}" oor:op="fuse">
        <prop oor:name="Locations" oor:type="oor:string-list">
          <value>%origin%/{language}.aff %origin%/{language}.dic</value>
        </prop>
        <prop oor:name="Format" oor:type="xs:string"><value>DICT_SPELL</value></prop>
        <prop oor:name="Locales" oor:type="oor:string-list"><value>{language}</value></prop>
      </node>
    </node>
  </node>
</oor:component-data>
"""
_INDEX = """\
<hfstspeller dtdversion="1.0" hfstversion="3">
  <info>
    <locale>{language}</locale>
    <title>{title}</title>
    <description>A speller from the lexicon of {title}.</description>
    <producer>lexguess</producer>
  </info>
  <acceptor type="general" id="{acceptor}">
    <title>{title}</title>
    <description>The words that the analyzer knows.</description>
  </acceptor>
  <errmodel id="{error_model}">
    <title>Edit distance</title>
    <description>Up to two letters added, dropped, replaced or swapped.</description>
    <type type="default"/>
    <model>{error_model}</model>
  </errmodel>
</hfstspeller>
"""


def language_tag(text: str) -> str:
    """Return a BCP 47 tag in its usual spelling, which LibreOffice needs: `fi_fi` is `fi-FI`."""
    if not _LANGUAGE_TAG.fullmatch(tag := text.strip().replace("_", "-")):
        raise LexguessError(
            f'--language: "{text}" is no language tag. Give the language\'s code of two or three '
            "letters, with its country if it has one: fi-FI, sje-SE."
        )
    parts = tag.lower().split("-")
    for place, part in enumerate(parts[1:], 1):
        if len(part) == 1:
            break
        parts[place] = {2: part.upper(), 4: part.capitalize()}.get(len(part), part)
    return "-".join(parts)


def write_extension(stream: BinaryIO, aff: str, dic: str, title: str, language: str) -> None:
    """Write an `.oxt`. Its version is the time, so that a later export is an update."""
    version = datetime.now(UTC).strftime("%Y.%m.%d.%H%M")
    fields = {"title": _text(title), "language": language, "version": version}
    members = {
        "META-INF/manifest.xml": _DECLARATION + _MANIFEST,
        "description.xml": _DECLARATION + _DESCRIPTION.format(**fields),
        "dictionaries.xcu": _DECLARATION + _DICTIONARIES.format(**fields),
    }
    _write_zip(stream, members | {f"{language}.aff": aff, f"{language}.dic": dic})


def write_zhfst(
    stream: BinaryIO, acceptor: bytes, error_model: bytes, title: str, language: str
) -> None:
    """Write a `.zhfst`."""
    names = {"acceptor": ACCEPTOR, "error_model": ERROR_MODEL}
    index = _DECLARATION + _INDEX.format(title=_text(title), language=language or "und", **names)
    members: dict[str, str | bytes] = {"index.xml": index, ACCEPTOR: acceptor}
    _write_zip(stream, members | {ERROR_MODEL: error_model})


def _text(title: str) -> str:
    return escape("".join(filter(str.isprintable, title)))


def _write_zip(stream: BinaryIO, members: Mapping[str, str | bytes]) -> None:
    with zipfile.ZipFile(stream, "w") as archive:
        for name, content in members.items():
            member = zipfile.ZipInfo(name)  # Without a date, the same lexicon gives the same file.
            member.external_attr = 0o100644 << 16
            archive.writestr(member, content, zipfile.ZIP_DEFLATED)
