"""Readable names for UniMorph's features and the abbreviations of the Leipzig Glossing Rules."""

import json
import re
from collections.abc import Iterable

from lexguess.grammar.symbols import split_tags

_LISTED = """
N noun, PROPN proper noun, ADJ adjective, V verb, ADV adverb, PRO pronoun, DET determiner,
ART article, NUM numeral, ADP adposition, AUX auxiliary, CLF classifier, COMP complementizer,
CONJ conjunction, PART particle, INTJ interjection, COP copula, DEM demonstrative,
PTCP participle, V.PTCP participle, CVB converb, V.CVB converb, MSDR verbal noun,
V.MSDR verbal noun, NMLZ nominalization, NFIN non-finite, INF infinitive, FIN finite, SUP supine,
GER gerund, SG singular, PL plural, DU dual, TRI trial, PAUC paucal, GRPL greater plural,
GPAUC greater paucal, INVN inverse number, 0 zero person, 1 1st person, 2 2nd person, 3 3rd person,
4 4th person, INCL inclusive, EXCL exclusive, OBV obviative, PRX proximate, MASC masculine,
M masculine, FEM feminine, F feminine, NEUT neuter, ANIM animate, INAN inanimate, HUM human,
NHUM non-human, NOM nominative, ACC accusative, ERG ergative, ABS absolutive, NOMS subject case,
DAT dative, GEN genitive, BEN benefactive, PRP purposive, PURP purposive, REL relative,
PRT partitive, INS instrumental, INST instrumental, COM comitative, VOC vocative, LOC locative,
COMPV comparative case, EQTV equative, PRIV privative, PROPR proprietive, AVR aversive,
FRML formal case, TRANS translative, BYWAY essive-modal, OBL oblique, ESS essive, ALL allative,
ABL ablative, TERM terminative, APPRX approximative, IN in, AT at, ON on, INTER among, POST behind,
CIRC near, ANTE in front, APUD next to, SUB under, IN_ESS inessive, IN_ALL illative,
IN_ABL elative, AT_ESS adessive, AT_ALL allative, AT_ABL ablative, ON_ESS superessive,
ON_ALL sublative, ON_ABL delative, DEF definite, INDF indefinite, NDEF indefinite, SPEC specific,
NSPEC non-specific, PROX proximal, MED medial, REMT remote, DIST distal, CMPR comparative,
SPRL superlative, AB absolute, RL relative, EQT equative, PRS present, PST past, FUT future,
NPST non-past, IMMED immediate, HOD today, RCT recent, RMT remote, IPFV imperfective,
PFV perfective, PRF perfect, PROG progressive, PROSP prospective, ITER iterative, HAB habitual,
DUR durative, COMPL completive, RES resultative, IND indicative, SBJV subjunctive, REAL realis,
IRR irrealis, IMP imperative, COND conditional, INTEN intentive, POT potential, LKLY likely,
ADM admirative, OBLIG obligative, DEB debitive, PERM permissive, DED deductive, SIM simulative,
OPT optative, PROH prohibitive, JUS jussive, ACT active, MID middle, PASS passive,
ANTIP antipassive, DIR direct, INV inverse, APPL applicative, CAUS causative, RECP reciprocal,
REFL reflexive, IMPRS impersonal, INTR intransitive, TR transitive, DITR ditransitive,
POS positive, NEG negative, DECL declarative, INT interrogative, Q question, FH firsthand,
NFH non-firsthand, QUOT quotative, RPRT reported, HRSY hearsay, INFER inferred, INFM informal,
FORM formal, POL polite, ELEV elevating, HUMB humbling, COL colloquial, LIT literary, FOC focus,
TOP topic, POSS possessive, PSSD possessed, ALN alienable, NALN inalienable, PRED predicative,
DISTR distributive, SBJ subject, OBJ object, AGR agreement, SS same subject, DS different subject
"""
_NAMES = dict(item.strip().split(" ", 1) for item in _LISTED.split(","))

_PERSON = re.compile(r"(PSS|ARG(?:NO|AC|ABS|AB|ER|DA|BE|IO)?)?([1-4])(SG?|PL?|DU?)?([IE])?([MF])?")
_PARTS = {"S": "singular", "P": "plural", "D": "dual", "I": "inclusive", "E": "exclusive"}
_ROLES = {
    "PSS": "possessor",
    "ARG": "argument",
    "ARGNO": "subject",
    "ARGAC": "object",
    "ARGAB": "absolutive argument",
    "ARGABS": "absolutive argument",
    "ARGER": "ergative argument",
    "ARGDA": "dative argument",
    "ARGIO": "indirect object",
    "ARGBE": "beneficiary",
}


def tag_name(tag: str) -> str:
    """Return a tag's name, or "": `1st person plural possessor` for `+PSS1P`."""
    feature = tag.strip("+<>").upper()
    if feature in _NAMES:
        return _NAMES[feature]
    if match := _PERSON.fullmatch(feature):
        role, person, number, clusivity, gender = match.groups("")
        words = _PARTS.get(number[:1]), _PARTS.get(clusivity), _NAMES.get(gender), _ROLES.get(role)
        return " ".join([_NAMES[person], *filter(None, words)])
    for sign, joint in ("/", " or "), (".", " "), ("_", " "):
        if sign in feature and all(names := list(map(tag_name, feature.split(sign)))):
            return joint.join(names)
    return ""


def tag_names_section(cells: Iterable[str]) -> str:
    """Return the section `[tag_names]` for some tag strings, or "" if no tag is a known one."""
    spelt = list(map(split_tags, cells))
    names = {tag: name for tags in spelt for tag in tags if (name := tag_name(tag))}
    # N is UniMorph's noun, but Leipzig's neuter where it stands for a gender.
    if "+N" in names and "+M" in names and not any(tags[:1] == ("+N",) for tags in spelt):
        names["+N"] = "neuter"
    lines = (f'{json.dumps(tag, ensure_ascii=False)} = "{name}"\n' for tag, name in names.items())
    return "\n[tag_names]\n" + "".join(lines) if names else ""
