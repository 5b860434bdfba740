"""A readable name for every tag: the project's own, or else the one that its tag set gives it."""

import re
from collections.abc import Collection, Mapping

import tomlkit

from lexguess.building.layout import SETTINGS, Layout
from lexguess.faults import LexguessError
from lexguess.grammar.settings import read_settings
from lexguess.learning.tag_names import tag_name
from lexguess.operations.saving import Change, saving

# These have the tags that UniMorph and the Leipzig rules lack, or use in another sense.
_APERTIUM = """
np proper noun, vblex verb, vbser verb "to be", vbhaver verb "to have", vbmod modal verb,
vaux auxiliary verb, prn pronoun, pr preposition, post postposition, postadv postadverb,
preadv preadverb, ij interjection, cnjcoo coordinating conjunction, abbr abbreviation,
cnjsub subordinating conjunction, cnjadv adverbial conjunction, acr acronym, ord ordinal,
top place name, ant first name, cog surname, pat patronymic, org organization, al other name,
iv intransitive, tv transitive, p1 1st person, p2 2nd person, p3 3rd person, sp singular or plural,
nt neuter, ut common gender, mf masculine or feminine, mfn any gender, aa animate, nn inanimate,
an animate or inanimate, ma masculine animate, mi masculine inanimate, attr attributive,
subst as a noun, advl as an adverb, pers personal, ind indefinite, itg interrogative, qst question,
qnt quantifier, ref reflexive, recip reciprocal, pos possessive, pres present, past past,
ifi definite past, aor aorist, pri present indicative, prs present subjunctive, pp past participle,
pii imperfect, pis imperfect subjunctive, fti future indicative, fts future subjunctive,
cni conditional, pprs present participle, pret preterite, perf perfective, impf imperfective,
actv active, pasv passive, comp comparative, sup superlative, pst positive, sint synthetic,
evid evidential, coop cooperative, frm formal, ger verbal noun, gpr participle, gna converb,
prc participle, abst abstract, rsub subject, when "when", prp prepositional, ct count form,
dst distal, cmp compound, err_orth misspelt, abil ability, gnl general, barb foreign word,
sent end of sentence, cm comma, guio hyphen, apos apostrophe, lpar opening bracket,
rpar closing bracket, lquot opening quote, rquot closing quote
"""
_GIELLA = """
A adjective, Prop proper noun, Pron pronoun, Po postposition, Pr preposition, Pcle particle,
Interj interjection, CC coordinating conjunction, CS subordinating conjunction, IV intransitive,
TV transitive, Par partitive, Ine inessive, Ill illative, Ela elative, Ade adessive,
Tra translative, Abe abessive, Prt past, Imprt imperative, ConNeg after the negative verb,
PrfPrc past participle, PrsPrc present participle, Attr attributive, Comp comparative,
Superl superlative, Indef indefinite, Msc masculine, Neu neuter, Pss passive, Ger gerund
"""
_PLAIN = "UNINFL uninflected, PRES present, PAST past, INE inessive, ILL illative, ELA elative"
_PERSON = re.compile(r"(px)?(?:([123])(sg|du|pl|sp)|(sg|du|pl)([123]))", re.IGNORECASE)
_LONGEST = 100


def _glossary(text: str) -> dict[str, str]:
    return dict(item.strip().split(" ", 1) for item in text.split(","))


_BRACKETED, _MIXED_CASE, _ANY = map(_glossary, (_APERTIUM, _GIELLA, _PLAIN))


def usual_name(tag: str) -> str:
    """Return what a tag usually stands for, or "": `definite past` for `<ifi>`."""
    bare, own = tag.strip("+<>[]"), _BRACKETED if tag[:1] == "<" else _MIXED_CASE
    if name := own.get(bare) or _ANY.get(bare.upper()):
        return name
    if match := _PERSON.fullmatch(bare):
        possessor, person, number = match[1], match[2] or match[5], match[3] or match[4]
        parts = tag_name(person), tag_name(number), "possessor" if possessor else ""
        return " ".join(filter(None, parts))
    if "_" in bare and own is _BRACKETED:
        return " ".join(usual_name(f"<{part}>") or part for part in bare.split("_")[::-1])
    return tag_name(bare) or (bare.lower() if len(bare) > 3 and bare.istitle() else "")


def readable_names(tags: Collection[str], own: Mapping[str, str]) -> dict[str, str]:
    """Return the names that the settings give, and the usual ones for the other tags."""
    return {tag: name for tag in tags if (name := usual_name(tag))} | dict(own)


def rename_tags(layout: Layout, names: Mapping[str, str]) -> None:
    """Put names under `[tag_names]`. The rest of the settings stay as they are written."""
    for name in names.values():
        if len(name) > _LONGEST or not name.isprintable():
            raise LexguessError(f"A name is one line of {_LONGEST} characters at most.")
    with saving(layout):
        read_settings(layout.settings)  # A fault there is reported at its line.
        change = Change(layout, None)
        settings = tomlkit.parse(change.text(SETTINGS))
        settings.setdefault("tag_names", tomlkit.table()).update(names)
        change.write(SETTINGS, tomlkit.dumps(settings))
        change.commit()
