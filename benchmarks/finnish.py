"""The Finnish grammar against Kotus, Wiktionary, Voikko and a treebank, and what its builds cost.

`accuracy` stands for all parts but `cost`. `--sample` is the number of words in a row, 0 for all.
`--misses` shows that many of each row's words with most misses.
"""

import shutil
import sys
from collections import Counter, defaultdict
from functools import cache

from benchmarks.common import (
    KOTUS,
    data_folder,
    finnish_copy,
    measure,
    report,
    run_parts,
    work_folder,
)
from benchmarks.finnish_scores import (
    CLASSES,
    analyzed_lemmas,
    converted,
    entries_by_word,
    guessed_back,
    guessed_lemmas,
    made_up,
    of_kind,
    sample,
    treebank_tokens,
    voikko_acceptance,
    wiktionary_agreement,
    wiktionary_tables,
)

DOIT = [sys.executable, "-m", "doit"]


@cache
def finnish():
    return finnish_copy(work_folder("finnish"))


@cache
def kotus(year):
    return finnish().convert(data_folder() / KOTUS[year])


def by_list():
    """Yield the verbs and the nominals of each Kotus list."""
    for kind in CLASSES:
        for year in KOTUS:
            yield kind, year, of_kind(kotus(year), kind)


def codeless(year):
    return [conversion for conversion in kotus(year) if not conversion.code]


def conversion_scores():
    for kind, year, conversions in by_list():
        yield f"Kotus {year}, {kind}", converted(conversions)
    reverse = finnish().convert(data_folder() / "rdmsf/verbs.txt")
    yield "Reverse Dictionary, verbs", converted(reverse)
    for year in KOTUS:
        yield f"Kotus {year}, headwords without a code", converted(codeless(year))


def wiktionary_scores(size):
    for kind, year, conversions in by_list():
        for split in ("train", "dev"):
            tables = wiktionary_tables(data_folder() / f"wiktionary/fi-{kind}.{split}.tsv.gz")
            score = wiktionary_agreement(finnish(), conversions, tables, size)
            yield f"Kotus {year}, {kind}, {split}", score


def voikko_scores(size):
    import libvoikko

    judge = libvoikko.Voikko("fi")
    for kind, year, conversions in by_list():
        score = voikko_acceptance(finnish(), conversions, judge, size)
        yield f"Kotus {year}, {kind}", score
    score = voikko_acceptance(finnish(), codeless("2006"), judge, size)
    yield "Kotus 2006, headwords without a code", score


def round_trip_scores(size):
    styled = finnish_copy(work_folder("finnish-styled"), ["archaic", "rare"])
    for kind in CLASSES:
        listed = of_kind([c for year in KOTUS for c in kotus(year)], kind)
        listed = [c for c in listed if c.code not in ("50", "51")]
        by_code = defaultdict(set)
        for row in listed:
            by_code[row.code].add(row.headword)
        path = styled.folder / "made-up.txt"
        path.write_text("\n".join(made_up(by_code, size)), encoding="utf-8")
        invented = finnish().convert(path)
        yield f"Made-up {kind} that convert", converted(invented)
        for name, conversions in ((f"Kotus {kind}", listed), (f"Made-up {kind}", invented)):
            entries = sample(set().union(*entries_by_word(conversions).values()), size)
            yield f"{name}, both styles", guessed_back(styled, entries, 2)
            yield f"{name}, no style", guessed_back(finnish(), entries, 2)


def treebank_scores():
    tokens = treebank_tokens(data_folder())
    for year, name in KOTUS.items():
        whole = finnish_copy(work_folder(f"finnish-kotus-{year}"))
        source = data_folder() / name
        shutil.copy(source, whole.folder / f"csv/kotus-headwords{source.suffix}")
        listed = {row.headword for row in kotus(year)}
        known = Counter({token: n for token, n in tokens.items() if token[1] in listed})
        yield f"Kotus {year}: a listed lemma is analyzed", analyzed_lemmas(whole, known)
    yield "The lemma is among the candidates", guessed_lemmas(finnish(), tokens)
    yield "Shipped lexicon: the lemma is analyzed", analyzed_lemmas(finnish(), tokens)


def report_scores(title, scores, misses):
    """Print one measure's table, and for each row the `misses` words with the most misses."""
    results = list(scores)
    rows = ([row, f"{s.share:.2%}", f"{s.total:,}"] for row, s in results)
    report(title, ["Words", "Measured", "Cases"], rows)
    for row, score in results:
        worst = sorted(score.misses.items(), key=lambda item: -len(item[1]))[:misses]
        for word, cases in worst:
            print(f"{row}: {word}, {len(cases)}: {', '.join(list(dict.fromkeys(cases))[:3])}")


def tasks_run(folder):
    """Run doit, and return its cost and the tasks that were not up to date."""
    output = folder / "doit.txt"
    cost = measure(DOIT, folder, stdout=output)
    lines = output.read_text(encoding="utf-8").splitlines()
    return cost, [line.split()[1] for line in lines if line.startswith(". ")]


def cold_build(name, keep):
    """Build a new project with the lines of the 2024 list that `keep` accepts."""
    folder = finnish_copy(work_folder(name), built=False).folder
    header, *lines = (data_folder() / KOTUS["2024"]).read_text(encoding="utf-8").splitlines(True)
    text = header + "".join(filter(keep, lines))
    (folder / "csv/kotus-headwords.csv").write_text(text, encoding="utf-8")
    cost, tasks = tasks_run(folder)
    assert "rules" in tasks
    return folder, cost


def build_costs():
    def rows(name, cost):
        times = f"{cost.seconds:.0f} s ({cost.cpu_seconds:.0f} s of CPU)"
        yield f"Cold build with {name}", times
        yield "Its peak memory", f"{cost.megabytes:.0f} MB"

    folder, cost = cold_build(
        "finnish-verbs", lambda line: "verbi" in line.split("\t")[2].split(", ")
    )
    yield from rows("all Kotus verbs", cost)
    yield "Tasks that a second `doit` runs", ", ".join(tasks_run(folder)[1]) or "none"
    with (folder / "csv/clitic-affixes.csv").open("a", encoding="utf-8") as table:
        table.write("Clitic,#,k{aä}s,KO S,,,\n")
    tasks = tasks_run(folder)[1]
    assert "analyzer" in tasks
    yield "An edit of an affix row recompiles the rules", "yes" if "rules" in tasks else "no"
    folder, cost = cold_build("finnish-all", lambda line: True)
    yield from rows("all of Kotus", cost)
    size = (folder / "build/guesser.fst").stat().st_size
    yield "`guesser.fst`", f"{size / 1e6:.1f} MB"


def conversion(misses=0):
    report_scores("Inflections that convert", conversion_scores(), misses)


def wiktionary(sample=0, misses=0):
    title = "Wiktionary's forms generated under the right tags"
    report_scores(title, wiktionary_scores(sample), misses)


def voikko(sample=3000, misses=0):
    report_scores("Core forms that Voikko accepts", voikko_scores(sample), misses)


def round_trip(sample=1000, misses=0):
    report_scores("Forms guessed back to their entry", round_trip_scores(sample), misses)


def treebank(misses=0):
    report_scores("Treebank tokens that get the right lemma", treebank_scores(), misses)


def accuracy(sample=0, misses=0):
    """Without a `sample`, each measure takes its own."""
    sized = {"sample": sample} if sample else {}
    conversion(misses)
    for part in (wiktionary, voikko, round_trip):
        part(**sized, misses=misses)
    treebank(misses)


def cost():
    report("Builds", ["Measure", "Measured"], build_costs())


if __name__ == "__main__":
    measures = conversion, wiktionary, voikko, round_trip, treebank
    run_parts(__doc__, accuracy, cost, on_request=measures)
