"""Edit each kind of output at random, run its command again, and find the edit on the disk."""

import random

import pytest

INPUTS = {
    "words.txt": "talo 1\npelko 1*\npuro 1\nkalat 1\nkulat 1\n",
    "text.txt": "talo talo talon talossa melon melossa puro puron purossa\n",
    "tables.csv": "lemma,N;SG,N;PL\nkana,kana,kanat\ntalo,talo,talot\nkala,kala,\n",
    "root.lexc": "Multichar_Symbols +N +Sg +Pl\nLEXICON Root\nNoun ;\n"
    "LEXICON N1\n+N+Sg: # ;\n+N+Pl:t # ;\nLEXICON Noun\nkana N1 ;\ntalo N1 ;\nsala N1 ;\n",
}
OUTPUTS = {
    "lexc/new.lexc": "convert words.txt -o lexc/new.lexc",
    "converted.lexc": "convert words.txt -o converted.lexc",
    "control.csv": "convert words.txt --report control.csv",
    "lexc/found.lexc": "harvest text.txt -o lexc/found.lexc",
    "found.lexc": "harvest text.txt -o found.lexc",
    "review.csv": "harvest text.txt --review review.csv",
    "csv/weights.csv": "train words.txt",
    "filled.csv": "complete tables.csv -o filled.csv",
    "learned/csv/affixes.csv": "learn tables.csv -o learned --force",
    "adopted/csv/patterns.csv": "-C adopted adopt --again",
}


def edited(name, text, mark, rng):
    """Return a text with a mark in it, edited so that the project still builds."""
    lines = text.splitlines()
    at = rng.randrange(1, len(lines))
    if name.endswith(".lexc"):
        edits = [(at, f"{lines[at]} ! {mark}"), (0, f"{lines[0]} {mark}")]
        edits += [(len(lines) - 1, f"{lines[-1]}\n{mark} /n ;")]
    elif "csv/" in name:
        edits = [(at, f"{lines[at]}\n! {mark}")]
    else:
        cells = lines[at].split(",")
        cells[rng.choice([0, 1, 2, 4]) % len(cells)] += mark
        edits = [(at, ",".join(cells)), (at, f"{lines[at]}\n! {mark}"), (0, f"{lines[0]},{mark}")]
    place, line = rng.choice(edits)
    lines[place] = line
    return rng.choice(["\n", "\r\n"]).join([*lines, ""])


@pytest.mark.parametrize("name", OUTPUTS)
def test_an_edit_outlives_the_next_run(toy, write, call, read, forget, name):
    def files():
        paths = (path for path in toy.folder.rglob("*") if "build" not in path.parts)
        return {path: path.read_bytes() for path in paths if path.is_file()}

    rng, command, marks = random.Random(name), OUTPUTS[name].split(), []
    write(INPUTS)
    if "adopt" in command:
        call("adopt", "--lexc", "root.lexc", "-o", "adopted")
    call(*command)
    before = files()
    call(*command)
    assert files() == before
    for turn in range(5):
        marks.append("".join(rng.choice("klmnprst") + rng.choice("aiou") for _ in range(5)))
        text = edited(name, read(name), marks[-1], rng)
        (toy.folder / name).write_bytes(text.encode(rng.choice(["utf-8", "utf-8-sig"])))
        if turn == 3:
            forget()
        before = files()
        said = call(*command).stderr
        after = files()
        assert [mark for mark in marks if mark.encode() not in b"".join(after.values())] == []
        for path in after.keys() - before.keys():
            assert path.name in said if path.suffix == ".old" else "replaced-" in said
    call(*command)
    assert files().keys() == after.keys()
