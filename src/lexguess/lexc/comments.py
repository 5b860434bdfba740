"""The comment after an entry: `kukl /n ; ! kukla 'doll' 0.97: kukly kuklu -- a note`."""

import re
from typing import NamedTuple

from lexguess.reading.annotations import NO_ANNOTATION, Annotation

_START = re.compile(r'(?:%.|"[^"]*"|[^!%])*!')
_NOTE = " -- "
_TITLE = re.compile(r"(.*?)(?: '(.*)')?( [01]\.\d\d: .*)?$")


class Comment(NamedTuple):
    """Its parts. Where a person has written it, `lemma` is all that comes before a gloss."""

    lemma: str = ""
    annotation: Annotation = NO_ANNOTATION
    evidence: str = ""
    """A harvest's score and forms, with the space before them."""

    def __str__(self) -> str:
        gloss, note = map(_one_line, self.annotation)
        title = self.lemma + f" '{gloss.replace(_NOTE, ' - ')}'" * bool(gloss)
        return title + self.evidence + (_NOTE + note) * bool(note)


def split_comment(line: str) -> tuple[str, Comment]:
    """Return a line of LEXC without its comment, and the comment."""
    if not (start := _START.match(line)):
        return line.rstrip(), Comment()
    title, _, note = f" {line[start.end() :].strip()}".partition(_NOTE)
    lemma, gloss, evidence = _TITLE.findall(title)[0]
    return start[0][:-1].rstrip(), Comment(lemma.strip(), Annotation(gloss, note.strip()), evidence)


def without_evidence(comment: str, lemma: str) -> str:
    """Return a comment without the score and the forms that a harvest has put after the lemma."""
    title = rf"(! {re.escape(lemma)}(?: '.*?')?)"
    return re.sub(rf"{title} [01]\.\d\d: .*?(?={_NOTE}|\s!|$)", r"\1", comment, count=1)


def glossed(lemma: str, gloss: str) -> str:
    """Return a lemma and its gloss, if it has one, as they can stand in a comment."""
    return str(Comment(lemma, Annotation(gloss)))


def _one_line(text: str) -> str:
    return " ".join("".join(sign if sign.isprintable() else " " for sign in text).split())
