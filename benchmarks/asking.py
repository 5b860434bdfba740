"""The dialogue against a scripted speaker, on Kotus words that the weights have never seen."""

import json
import random
import statistics
import subprocess
import time
from collections import Counter
from functools import cache

from benchmarks.common import LEXGUESS, finnish_copy, report, run_parts, work_folder
from benchmarks.held_out import held_out_project
from lexguess.guessing.scoring import scripted_questions
from lexguess.project import workspace_of

TIMED_WORDS = 200


@cache
def held_out():
    project, words = held_out_project(work_folder("asking"))
    return project, workspace_of(project).guesser, words


def cases(guesser, words):
    """Yield each word's lexemes, and one of them at random with its table and one of its forms."""
    for word, lexemes in words.items():
        chance = random.Random(word)
        lexeme = chance.choice(lexemes)
        table = guesser.inflector.table(lexeme.entry)
        yield lexemes, lexeme, table, chance.choice(sorted(table))


def score(guesser, words, from_lemma):
    """Return how many dialogues ended right, and how many questions each took."""
    right, questions = 0, []
    for _, lexeme, table, (tags, form) in cases(guesser, words):
        if from_lemma:
            hint = guesser.parse_tags(tags.split("+")[1])
            result, asked = scripted_questions(guesser, lexeme.lemma, table, True, hint)
        else:
            result, asked = scripted_questions(guesser, form, table)
        questions.append(asked)
        if result and result.lemma == lexeme.lemma:
            right += set(guesser.inflector.table(result.entry)) == set(table)
    return right, questions


def accuracy():
    _, guesser, words = held_out()

    def row(title, from_lemma):
        right, questions = score(guesser, words, from_lemma)
        spread = Counter(min(asked, 3) for asked in questions)
        shares = (f"{spread[asked] / len(words):.0%}" for asked in range(4))
        mean = f"{statistics.mean(questions):.2f}"
        return title, f"{right / len(words):.2%}", mean, *shares, max(questions)

    starts = ("One random core form", False), ("The lemma and its part of speech", True)
    header = ["Given", "Right entry", "Questions", "None", "One", "Two", "More", "Most"]
    report(f"A scripted speaker, {len(words):,} words", header, (row(*start) for start in starts))


def paper():
    project = finnish_copy(work_folder("asking-archaic"), ["archaic"])
    done = subprocess.run(
        [*LEXGUESS, "-C", project.folder, "ask", "brassata", "--json", "--no-save"],
        input="brassasin\n-brassajaa\n",
        capture_output=True,
        encoding="utf-8",
        check=True,
    )
    *turns, last = map(json.loads, done.stdout.splitlines())
    counts = ", ".join(str(len(turn["candidates"])) for turn in turns)
    row = counts, f"`{last['result']}`"
    report("brassata, brassasin, -brassajaa", ["Candidates by turn", "Result"], [row])


def cost():
    """Time the command through its pipes, from each line that is sent to the line that comes."""
    project, guesser, words = held_out()
    sample = dict(random.Random(0).sample(sorted(words.items()), TIMED_WORDS))
    waits = {"A word's first question": [], "The next question": [], "The entry, saved": []}
    first, following, saved = waits.values()
    command = [*LEXGUESS, "-C", project.folder, "ask", "--json"]
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "encoding": "utf-8"}
    with subprocess.Popen(command, **pipes) as process:

        def send(line, is_word):
            start = time.perf_counter()
            print(line, file=process.stdin, flush=True)
            turn = json.loads(process.stdout.readline())
            times = first if is_word else saved if "result" in turn else following
            times.append(time.perf_counter() - start)
            return turn

        for _, _, table, (_, form) in cases(guesser, sample):
            turn = send(form, is_word=True)
            while "result" not in turn:
                question = turn["question"]
                is_right = question and (question["tags"], question["form"]) in table
                turn = send("y" if is_right else "n" if question else ":skip", is_word=False)
    (project.folder / "lexc" / "accepted.lexc").unlink()
    rows = [("From the command's start to its first question", 1, f"{first.pop(0):.2f} s", "", "")]
    rows += [(title, len(times), *percentiles(times)) for title, times in waits.items()]
    report("The wait", ["For", "Times", "Median", "95%", "Longest"], rows)


def percentiles(seconds):
    """Return the median, the 95th percentile and the longest."""
    cuts = statistics.quantiles(seconds, n=20, method="inclusive")
    return [f"{value:.3f} s" for value in (cuts[9], cuts[18], max(seconds))]


if __name__ == "__main__":
    run_parts(__doc__, accuracy, paper, cost)
