"""Builds and lookups on Finnish with the whole Kotus list, beside the HFST tools.

It needs Debian's hfst and the package wordfreq. Name parts to run only those.
"""

import statistics
import sys
from dataclasses import astuple
from itertools import islice

from benchmarks.common import (
    KOTUS,
    LEXGUESS,
    Cost,
    data_folder,
    finnish_copy,
    measure,
    need_hfst_tools,
    report,
    run_parts,
    work_folder,
)

DOIT = [sys.executable, "-m", "doit"]
WORDS = 200_000
LOOKUPS = {"analyze --json": ("analyzer", 5), "guess --json --top 3": ("guesser", 1)}
"""Each command's transducer, and how many times it is run."""
HEADER = ["Work", "Seconds", "Peer", "Its seconds", "Ratio", "In CPU time"]

# The same four transducers from the same LEXC and rules, one tool after another. The
# small transducers that word formation applies to the lexicon are lexguess's own, and cost nothing.
TOOLS = """
hfst-twolc -q ../twolc/finnish.twolc -o rules
hfst-lexc -q -E ../build/converter.lexc | hfst-fst2fst -w -o converter.fst
for name in analyzer guesser free-parts; do
    hfst-lexc -q -E ../build/$name.lexc -o lexicon
    hfst-compose-intersect -q --encode-weights lexicon rules -o joined
    hfst-substitute -f Ø -t @0@ joined -o joined-0
    hfst-minimize -E joined-0 -o $name
done
hfst-invert guesser -o inverse
hfst-fst2fst -w inverse -o guesser.fst
hfst-split -p frame- -e '' ../build/work/free-parts.hfst
chosen() { hfst-concatenate analyzer frame-$1 | hfst-compose frame-$2 - | hfst-compose - frame-$3; }
marker() { echo "\\"<<$1>>\\"" | hfst-regexp2fst; }
hfst-project -p input analyzer | hfst-compose - frame-7 >derived
hfst-project -p output derived | hfst-minimize -E >listed
chosen 1 2 3 | hfst-project -p output | hfst-minimize -E | hfst-subtract - listed >bases
chosen 4 5 6 >lasts
marker piece | hfst-concatenate - bases | hfst-disjunct - frame-8 | hfst-repeat -f 1 >pieces
marker ending | hfst-concatenate - lasts | hfst-disjunct - frame-9 >ends
hfst-concatenate pieces ends | hfst-compose - frame-11 | hfst-disjunct - analyzer >most
hfst-disjunct most frame-10 >whole
hfst-fst2fst -w whole -o generator.fst
hfst-invert whole | hfst-fst2fst -w -o analyzer.fst
"""


def kotus_lines():
    return (data_folder() / KOTUS["2024"]).read_text(encoding="utf-8").splitlines(keepends=True)


def kotus_project(name):
    """Return the folder of an unbuilt Finnish project with the 2024 list."""
    folder = finnish_copy(work_folder(name), built=False).folder
    header, *lines = kotus_lines()
    text = header + "".join(lines)
    (folder / "csv" / "kotus-headwords.csv").write_text(text, encoding="utf-8")
    return folder


def built_project():
    folder = work_folder("kotus", keep=True)
    if not (folder / "csv").is_dir():
        folder = kotus_project("kotus")
    measure(DOIT, folder)
    return folder


def medians(commands, folder, runs, **files):
    """Run the commands by turns, so that a slow spell of the machine falls on them all."""
    rounds = [[astuple(measure(one, folder, **files)) for one in commands] for _ in range(runs)]
    by_command = zip(*rounds, strict=True)
    return [Cost(*map(statistics.median, zip(*costs, strict=True))) for costs in by_command]


def compared(work, cost, peer, peer_cost):
    ratios = cost.seconds / peer_cost.seconds, cost.cpu_seconds / peer_cost.cpu_seconds
    figures = f"{cost.seconds:.2f}", peer, f"{peer_cost.seconds:.2f}"
    return work, *figures, *(f"{ratio:.2f}" for ratio in ratios)


def after_edit(folder, name, edit, *arguments):
    """Time a command after an edit of a built project, and return its output too."""
    measure(DOIT, folder)
    path, output = folder / name, folder / "build" / "output"
    before = path.read_text(encoding="utf-8")
    path.write_text(edit(before), encoding="utf-8")
    cost = measure([*LEXGUESS, *arguments], folder, stdout=output)
    path.write_text(before, encoding="utf-8")
    return cost, output.read_text(encoding="utf-8")


def edits(folder, cold):
    entry, cold_build = "pur{kØ}{aØe} /v", ("the cold build", cold)
    row = "\n/v,#,xx,V PRES ACT 1SG\n"
    cost, shown = after_edit(
        folder, "csv/verb-stem-affixes.csv", lambda text: text + row, "inflect", entry
    )
    assert "purkaxx" in shown
    yield compared("An edit of an affix row, until `inflect` shows it", cost, *cold_build)

    # The rule of harmony has the longest context, and so takes longest to compile.
    def forbid(text):
        rule = "==> AfterBack _ ;"
        assert rule in text
        return text.replace(rule, "==> AfterBack _ \\n ;")

    cost, shown = after_edit(folder, "twolc/finnish.twolc", forbid, "inflect", entry)
    assert "purkaa" in shown and "puretaan" not in shown
    yield compared("An edit of a rule, until `inflect` shows it", cost, *cold_build)
    line = "\nLEXICON Root\nblorf{ieØ} /n ;\n"
    cost, shown = after_edit(
        folder, "lexc/irregular.lexc", lambda text: text + line, "analyze", "blorfissa"
    )
    assert "blorf+N+SG+INE" in shown
    yield compared("A new entry, until `analyze` knows it", cost, *cold_build)


def builds():
    folder = kotus_project("kotus")
    cold = measure(DOIT, folder)
    (folder / "tools").mkdir()
    tools = measure(["bash", "-e", "-o", "pipefail", "-c", TOOLS], folder / "tools")
    first = compared("Cold `doit`", cold, "the HFST tools", tools)
    report("Rebuilding, with all of Kotus", HEADER, [first, *edits(folder, cold)])


def starts():
    folder = built_project()
    commands = [sys.executable, "-c", "import doit"], DOIT, [*LEXGUESS, "guess", "hakkeroiden"]
    peer, idle, guess = medians(commands, folder, 11)
    rows = [
        compared("`doit` with nothing to do", idle, "`import doit`", peer),
        compared("`guess WORD`", guess, "`import doit`", peer),
    ]
    report("Starting", HEADER, rows)


def commonest_words(folder, count):
    """Return a file of so many Finnish words."""
    from wordfreq import iter_wordlist

    path = folder / "build" / "words"
    path.write_text("\n".join(islice(filter(str.isalpha, iter_wordlist("fi")), count)), "utf-8")
    return path


def lookups():
    folder = built_project()
    words, rows = commonest_words(folder, WORDS), []
    for arguments, (name, runs) in LOOKUPS.items():
        commands = [*LEXGUESS, *arguments.split()], ["hfst-lookup", "-q", f"build/{name}.fst"]
        ours, peer = medians(commands, folder, runs, stdin=words)
        rows.append(compared(f"`{arguments}`", ours, "`hfst-lookup`", peer))
    report(f"Looking up {WORDS:,} words", HEADER, rows)


def memory(words=(WORDS // 10, WORDS, 3 * WORDS)):
    folder = built_project()

    def row(arguments):
        yield f"`{arguments}`"
        for count in words:
            listed = commonest_words(folder, count)
            yield f"{measure([*LEXGUESS, *arguments.split()], folder, listed).megabytes:.0f}"

    header = ["Work", *(f"{count:,} words" for count in words)]
    report("Peak MB of all processes", header, (list(row(arguments)) for arguments in LOOKUPS))


def scaling():
    folder = finnish_copy(work_folder("scaling")).folder
    measure(DOIT, folder)
    header, *lines = kotus_lines()
    lists = {
        "The list": [""],
        "Ten copies of it": [""] * 10,
        "It, and nine copies with a syllable in front": ["", *(f"{c}a" for c in "hjklmnprs")],
    }
    rows = []
    for name, starts in lists.items():
        text = header + "".join(start + line for start in starts for line in lines)
        (folder / "list.csv").write_text(text, encoding="utf-8")
        cost = measure([*LEXGUESS, "convert", "list.csv", "-o", "list.lexc"], folder)
        size = len(starts) * len(lines)
        rows.append((name, f"{size:,}", f"{cost.seconds:.1f}", f"{cost.megabytes:.0f}"))
    report("Converting", ["Input", "Headwords", "Seconds", "Peak MB"], rows)


if __name__ == "__main__":
    need_hfst_tools()
    run_parts(__doc__, builds, starts, lookups, memory, scaling)
