"""What a harvest of wordfreq's Finnish list finds, and what it costs.

accuracy: the entries against the judge, and the plot. guessing: `guess --corpus` on held-out words.
cost: the whole command. scale: the same on a made-up corpus of --types words.
"""

import random
from collections import namedtuple
from itertools import islice

import libvoikko
import numpy as np
import wordfreq

from benchmarks.common import LEXGUESS, ROOT, data_folder, measure, report, run_parts, work_folder
from benchmarks.harvest_judge import Judge, half, is_verb, listed_entries
from benchmarks.held_out import held_out_project
from lexguess import Project
from lexguess.harvesting.baseline import unique_entries
from lexguess.harvesting.search import find_entries
from lexguess.operations.corpora import load_corpus
from lexguess.operations.harvesting import MIN_SCORE, looked_up
from lexguess.project import workspace_of
from lexguess.ranking.evidence import attested, is_decisive
from lexguess.workers import unmetered

CORPUS = "wordfreq:fi"
PLOT = ROOT / "docs" / "images" / "harvest.svg"
APPENDIX_A = {
    "ryöstäen": "ryöst{äØe} /v",
    "rakasti": "rakast{aØe} /v",
    "roihuaa": "roihu halu-A/v",
    "rikkoontuivat": "rikkoon{tn}u /v",
    "ryhtyvät": "ryh{td}y /v",
    "repeäisi": "re{pv}e katke-A/v",
    "rajasi": "raja sala-A/v",
}
APPENDIX_B = [
    "rakas{eØ} /v",
    "ranka sala-A/v",
    "ratk{aoe} /v",
    "rep{eiØ} /v",
    "risk{iØ} /v",
    "riv{iØ} /v",
    "rokot{aØe} /v",
]

Judged = namedtuple("Judged", "entry lemma score size right")
Trial = namedtuple("Trial", "half known alone first near sure")


def share(flags):
    flags = list(flags)
    return f"{sum(flags) / len(flags):.1%}" if flags else "-"


def make_judge(project):
    return Judge(project, listed_entries(project, data_folder()), libvoikko.Voikko("fi"))


def accuracy():
    project = Project(ROOT)
    workspace, judge = workspace_of(project), make_judge(project)
    corpus = load_corpus(workspace, CORPUS)

    def judged(one, score):
        entry = str(one.entry)
        return Judged(entry, one.lemma, score, len(one.forms), judge.is_right(entry, one.lemma))

    with looked_up(workspace, corpus, unmetered) as decoder:
        winners, scores, *_ = find_entries(corpus, decoder, unmetered)
        paper = list(unique_entries(corpus, decoder, unmetered))
    found = list(map(judged, winners, scores.tolist()))
    paper = [judged(one, one.score) for one in paper]
    taken = [one for one in found if one.score >= MIN_SCORE]
    sets = [("Harvest", taken), ("Test half", [x for x in taken if half(x.lemma)])]
    header = ["Entries", "Verbs", "Right", "Precision", "Listed nominals", "Right", "Precision"]
    header += ["All nominals", "Base forms for Voikko", "False entries of Appendix B"]
    rows = ((name, *totals(some, judge)) for name, some in [*sets, ("Baseline", paper)])
    report(f"New entries at the default threshold, {MIN_SCORE}", header, rows)
    rows = (
        (p, *totals([x for x in found if x.score >= p], judge)) for p in (0.5, 0.7, 0.8, 0.9, 0.95)
    )
    report("At other thresholds", ["From", *header[1:]], rows)
    header = ["Score", "Judged", "Right", "Verbs", "Right", "Listed nominals", "Right"]
    report("Calibration, on the test half", header, calibration(found))
    wrong = [x.lemma for x in taken if is_verb(x.entry) and not x.right]
    others = [x.lemma for x in taken if not is_verb(x.entry) and not judge.is_base_form(x.lemma)]
    samples = [("Verbs that the judge rejects", wrong), ("Nominals that Voikko lacks", others)]
    rows = ((name, " ".join(random.Random(0).sample(sorted(x), 50))) for name, x in samples)
    report("Random samples", ["Kind", "Lemmas"], rows)
    plot(found, paper)


def by_kind(found):
    """Return the verbs, and the nominals that can be judged."""
    nominals = [x for x in found if not is_verb(x.entry) and x.right is not None]
    return [x for x in found if is_verb(x.entry)], nominals


def totals(found, judge):
    for some in by_kind(found):
        yield from (f"{len(some):,}", f"{sum(x.right for x in some):,}")
        yield share(x.right for x in some)
    nominals = [x.lemma for x in found if not is_verb(x.entry)]
    yield from (f"{len(nominals):,}", share(map(judge.is_base_form, nominals)))
    yield sum(x.entry in APPENDIX_B for x in found)


def calibration(found):
    for low, high in (
        (0.15, 0.25),
        (0.35, 0.45),
        (0.55, 0.65),
        (0.75, 0.85),
        (0.85, 0.95),
        (0.95, 1),
    ):
        verbs, nominals = by_kind([x for x in found if half(x.lemma) and low <= x.score <= high])
        cells = [
            (f"{len(s):,}", share(x.right for x in s)) for s in (verbs + nominals, verbs, nominals)
        ]
        yield f"{low}-{high}", *(cell for pair in cells for cell in pair)


def plot(found, paper):
    import matplotlib.pyplot as plt

    plt.rcParams.update({"svg.fonttype": "none", "svg.hashsalt": "lexguess", "font.size": 9})
    figure, panels = plt.subplots(1, 2, figsize=(8, 3), sharey=True, layout="constrained")
    titles = "Verbs", "Nominals that Kotus lists"
    for panel, title, ours, theirs in zip(
        panels, titles, by_kind(found), by_kind(paper), strict=True
    ):
        ours = sorted(ours, key=lambda x: -x.score)
        theirs = sorted(theirs, key=lambda x: -x.size)
        for some, label in (ours, "harvest, by score"), (theirs, "baseline, by number of forms"):
            right = np.cumsum([x.right for x in some])
            ends = np.linspace(len(some) // 20, len(some) - 1, 80).astype(int)
            panel.plot(right[ends], 100 * right[ends] / (ends + 1), label=label)
        taken = [x.right for x in ours if x.score >= MIN_SCORE]
        panel.plot(sum(taken), 100 * np.mean(taken), "o", color="C0", label="default threshold")
        panel.set(title=title, xlabel="right entries")
        panel.grid(alpha=0.3)
    panels[0].set_ylabel("precision, %")
    panels[1].legend(loc="lower left")
    PLOT.parent.mkdir(exist_ok=True)
    figure.savefig(PLOT, metadata={"Date": None})


def guessing():
    project, words = held_out_project(work_folder("harvest-held-out"))
    workspace = workspace_of(project)
    guesser, corpus = workspace.guesser, load_corpus(workspace, CORPUS)

    def forms(entry):
        return {form for _, form in workspace.grammar.inflector.table(entry)}

    trials = []
    for word, lexemes in words.items():
        seen = sorted({form for x in lexemes for form in attested(corpus, x.entry)})
        if len(seen) >= 5:
            form, right = random.Random(word).choice(seen), [forms(x.entry) for x in lexemes]
            plain, weighed = (guesser.guess([form], top=3, corpus=c) for c in (None, corpus))
            hits = [forms(guess.entry) in right for guess in weighed]
            is_known = any(guess.known for guess in plain)
            alone = any(forms(guess.entry) in right for guess in plain[:1])
            sure = any(is_decisive(corpus, x.entry, x.probability) for x in weighed[:1])
            trials.append(Trial(half(word), is_known, alone, any(hits[:1]), any(hits), sure))

    def row(name, some):
        _, _, *columns = zip(*some, strict=True)
        return name, f"{len(some):,}", *map(share, columns), share(x.first for x in some if x.sure)

    header = ["Words", "Number", "First, no corpus", "First", "Top 3", "Decisive", "Right there"]
    rows = [
        row("All", trials),
        row("Test half", [x for x in trials if x.half]),
        row("No known entry has the form", [x for x in trials if not x.known]),
    ]
    report("Held-out words, from one attested form", header, rows)
    workspace = workspace_of(Project(ROOT))
    guesser, corpus = workspace.guesser, load_corpus(workspace, CORPUS)
    verb = guesser.parse_tags("+V")
    firsts = ((w, guesser.guess([w], tags=verb, top=1, corpus=corpus)[0]) for w in APPENDIX_A)
    rows = (
        (word, f"`{first.entry}`", str(first.entry) == APPENDIX_A[word], first.known)
        for word, first in firsts
    )
    report("Appendix A, with --tags +V", ["Word", "First", "The paper's", "In the lexicon"], rows)


def timed(title, corpus, types):
    project = Project(ROOT)
    project.guess("talo")
    project.analyze("talo")
    folder = work_folder("harvest-output")
    for index in (ROOT / "build" / "corpora").glob(f"{str(corpus).split('/')[-1][:8]}*.sqlite3"):
        index.unlink()
    cost = measure([*LEXGUESS, "-C", ROOT, "harvest", corpus, "-o", folder / "new.lexc"])
    entries = (folder / "new.lexc").read_text("utf-8").count(" ; ! ")
    figures = (types, entries, cost.seconds, cost.cpu_seconds, cost.cpu_seconds / types * 1e6)
    header = ["Types", "Entries", "Seconds", "CPU s", "CPU s per million types", "MB"]
    report(title, header, [[f"{figure:,.0f}" for figure in (*figures, cost.megabytes)]])


def cost():
    timed(
        "The command on wordfreq:fi, with its index", CORPUS, len(wordfreq.get_frequency_dict("fi"))
    )


def scale(types=10_000_000):
    """Each word of the list comes again and again, as the last part of new compounds."""
    frequencies = wordfreq.get_frequency_dict("fi")
    least = min(frequencies.values())
    firsts = ["", *(word for word in islice(frequencies, 5000, 6000) if word.isalpha())]
    lines = (
        f"{first}{word}\t{round(frequency / least)}\n"
        for first in firsts
        for word, frequency in sorted(frequencies.items())
    )
    path = work_folder("harvest-scale") / "compounds.tsv"
    with path.open("w", encoding="utf-8") as file:
        file.writelines(islice(lines, types))
    timed("The command on made-up compounds, with their index", path, types)
    path.unlink()


if __name__ == "__main__":
    run_parts(__doc__, accuracy, guessing, cost, scale)
