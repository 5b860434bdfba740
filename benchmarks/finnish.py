"""The Finnish grammar against Kotus, Wiktionary, Voikko and a treebank, and what its builds cost.

    ./run python -m benchmarks.finnish [PART...] [--sample N] [--misses N]

The part `accuracy` stands for all parts but `cost`.
"""

import argparse
import shutil
import sys
from collections import Counter, defaultdict
from functools import cached_property

from benchmarks.common import KOTUS, data_folder, finnish_copy, measure, report, work_folder
from benchmarks.finnish_scores import (
    CLASSES,
    analyzed_lemmas,
    converted,
    entries_by_word,
    guessed_lemmas,
    made_up,
    of_kind,
    round_trip,
    sample,
    treebank_tokens,
    voikko_acceptance,
    wiktionary_agreement,
    wiktionary_tables,
)

DOIT = [sys.executable, "-m", "doit"]
ROUND_TRIPS = 1000
"""Entries per row of the round trip, unless --sample says otherwise."""


class Bench:
    """The projects and converted lists that the measures share. Each is made when first needed."""

    def __init__(self, size):
        self.data = data_folder()
        self.size = size

    @cached_property
    def project(self):
        return finnish_copy(work_folder("finnish"))

    @cached_property
    def lists(self):
        return {year: self.project.convert(self.data / name) for year, name in KOTUS.items()}

    def by_list(self):
        """Yield the verbs and the nominals of each Kotus list."""
        for kind in CLASSES:
            for year, conversions in self.lists.items():
                yield kind, year, of_kind(conversions, kind)

    def codeless(self, year):
        return [conversion for conversion in self.lists[year] if not conversion.code]


def measure_conversion(bench):
    for kind, year, conversions in bench.by_list():
        target = {"verbs": "99.5%", "nominals": "99%"}[kind]
        yield f"Kotus {year}, {kind}", target, converted(conversions)
    reverse = bench.project.convert(bench.data / "rdmsf/verbs.txt")
    yield "Reverse Dictionary, verbs", "100%", converted(reverse)
    for year, target in (("2024", ""), ("2006", "82%")):
        yield f"Kotus {year}, headwords without a code", target, converted(bench.codeless(year))


def measure_wiktionary(bench):
    for kind, year, conversions in bench.by_list():
        for split in ("train", "dev"):
            tables = wiktionary_tables(bench.data / f"wiktionary/fi-{kind}.{split}.tsv.gz")
            score = wiktionary_agreement(bench.project, conversions, tables, bench.size)
            target = {"verbs": "98.5%", "nominals": "98%"}[kind]
            yield f"Kotus {year}, {kind}, {split}", target, score


def measure_voikko(bench):
    import libvoikko

    judge = libvoikko.Voikko("fi")
    for kind, year, conversions in bench.by_list():
        score = voikko_acceptance(bench.project, conversions, judge, bench.size)
        yield f"Kotus {year}, {kind}", {"verbs": "97%", "nominals": "96%"}[kind], score
    score = voikko_acceptance(bench.project, bench.codeless("2006"), judge, bench.size)
    yield "Kotus 2006, headwords without a code", "95%", score


def measure_round_trip(bench):
    styled = finnish_copy(work_folder("finnish-styled"), ["archaic", "rare"])
    size = bench.size or ROUND_TRIPS
    for kind in CLASSES:
        listed = of_kind([c for year in KOTUS for c in bench.lists[year]], kind)
        listed = [c for c in listed if c.code not in ("50", "51")]
        by_code = defaultdict(set)
        for conversion in listed:
            by_code[conversion.code].add(conversion.headword)
        path = styled.folder / "made-up.txt"
        path.write_text("\n".join(made_up(by_code, size)), encoding="utf-8")
        invented = bench.project.convert(path)
        yield f"Made-up {kind} that convert", "", converted(invented)
        for name, conversions in ((f"Kotus {kind}", listed), (f"Made-up {kind}", invented)):
            entries = sample(set().union(*entries_by_word(conversions).values()), size)
            yield f"{name}, both styles", "100%", round_trip(styled, entries, 2)
            yield f"{name}, no style", "", round_trip(bench.project, entries, 2)


def measure_treebank(bench):
    tokens = treebank_tokens(bench.data)
    for year, name in KOTUS.items():
        whole = finnish_copy(work_folder(f"finnish-kotus-{year}"))
        source = bench.data / name
        shutil.copy(source, whole.folder / f"csv/kotus-headwords{source.suffix}")
        listed = {conversion.headword for conversion in bench.lists[year]}
        known = Counter({token: n for token, n in tokens.items() if token[1] in listed})
        yield f"Kotus {year}: a listed lemma is analyzed", "95%", analyzed_lemmas(whole, known)
    yield "The lemma is among the candidates", "95%", guessed_lemmas(bench.project, tokens)
    yield "Shipped lexicon: the lemma is analyzed", "", analyzed_lemmas(bench.project, tokens)


MEASURES = {
    "conversion": ("Inflections that convert", measure_conversion),
    "wiktionary": ("Wiktionary's forms generated under the right tags", measure_wiktionary),
    "voikko": ("Core forms that Voikko accepts", measure_voikko),
    "round-trip": ("Forms guessed back to their entry", measure_round_trip),
    "treebank": ("Treebank tokens that get the right lemma", measure_treebank),
}


def run(bench, name, misses):
    """Print one measure's table, and for each row the `misses` words with the most misses."""
    title, scores = MEASURES[name]
    results = list(scores(bench))
    rows = ([row, target, f"{s.share:.2%}", f"{s.total:,}"] for row, target, s in results)
    report(title, ["Words", "Target", "Measured", "Cases"], rows)
    for row, _, score in results:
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
    def rows(name, cost, seconds, megabytes):
        times = f"{cost.seconds:.0f} s ({cost.cpu_seconds:.0f} s of CPU)"
        yield f"Cold build with {name}", f"about {seconds} s", times
        yield "Its peak memory", f"under {megabytes:,} MB", f"{cost.megabytes:.0f} MB"

    folder, cost = cold_build(
        "finnish-verbs", lambda line: "verbi" in line.split("\t")[2].split(", ")
    )
    yield from rows("all Kotus verbs", cost, 30, 1000)
    yield "Tasks that a second `doit` runs", "none", ", ".join(tasks_run(folder)[1]) or "none"
    with (folder / "csv/clitic-affixes.csv").open("a", encoding="utf-8") as table:
        table.write("Clitic,#,k{aä}s,KO S,,,\n")
    tasks = tasks_run(folder)[1]
    assert "analyzer" in tasks
    yield "An edit of an affix row recompiles the rules", "no", "yes" if "rules" in tasks else "no"
    folder, cost = cold_build("finnish-all", lambda line: True)
    yield from rows("all of Kotus", cost, 120, 2000)
    size = (folder / "build/guesser.fst").stat().st_size
    yield "`guesser.fst`", "under 50 MB", f"{size / 1e6:.1f} MB"


def main():
    known = ["accuracy", "cost", *MEASURES]
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("parts", nargs="*", help=f"any of {', '.join(known)}; default all")
    parser.add_argument("--sample", type=int, help="words per row; default all")
    parser.add_argument("--misses", type=int, default=0, help="words with most misses to show")
    arguments = parser.parse_args()
    if unknown := set(arguments.parts) - set(known):
        parser.error(f"no part is called {', '.join(sorted(unknown))}")
    bench = Bench(arguments.sample)
    for part in arguments.parts or ["accuracy", "cost"]:
        if part == "cost":
            report("Builds", ["Measure", "Target", "Measured"], build_costs())
        else:
            for name in MEASURES if part == "accuracy" else [part]:
                run(bench, name, arguments.misses)


if __name__ == "__main__":
    main()
