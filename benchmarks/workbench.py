"""How long the workbench takes to answer, on Finnish with the whole Kotus list as its lexicon.

It needs the package wordfreq, whose words that the lexicon lacks are guessed and accepted.
"""

import html
import http.client
import json
import os
import random
import re
import shutil
import subprocess
import time
from collections import defaultdict
from contextlib import closing, contextmanager
from itertools import islice, product
from pathlib import Path

from benchmarks.asking import percentiles
from benchmarks.common import LEXGUESS, report, run_parts, work_folder
from benchmarks.speed import built_project
from lexguess import Project

WORDS = 100
QUEUE = 2000
COMMON_WORDS = 50_000
ENTRIES = 100_000
CORRECTIONS = 40


class Client:
    """Sends the requests that the pages send, and notes how long each kind takes."""

    def __init__(self, port, pid):
        self.port, self._pid = port, pid
        self.seconds, self.cpu_seconds = defaultdict(list), defaultdict(list)

    def _server_cpu(self):
        fields = Path(f"/proc/{self._pid}/stat").read_text().rpartition(")")[2].split()
        return (int(fields[11]) + int(fields[12])) / os.sysconf("SC_CLK_TCK")

    def call(self, kind, name, body=None, content_type="application/json"):
        start, cpu = time.perf_counter(), self._server_cpu()
        data = json.dumps(body) if isinstance(body, dict) else body
        with closing(http.client.HTTPConnection("127.0.0.1", self.port, timeout=600)) as link:
            method = "GET" if body is None else "POST"
            link.request(method, f"/api/{name}", data, {"Content-Type": content_type})
            response = link.getresponse()
            reply = json.load(response)
        if response.status != 200:
            raise SystemExit(f"{name} {body}: {reply['error']}")
        if kind:
            self.seconds[kind].append(time.perf_counter() - start)
            self.cpu_seconds[kind].append(self._server_cpu() - cpu)
        return reply

    def wait_for_build(self, after):
        """Return the number of the first good build that is later than `after`."""
        for _ in range(6000):
            status = self.call("", "status")
            if status["state"] == "ready" and status["version"] > after:
                return status["version"]
            time.sleep(0.1)
        raise SystemExit(f"No build came: {status}")


@contextmanager
def served(folder):
    command = [*LEXGUESS, "-C", folder, "serve", "--port", "0"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, encoding="utf-8") as process:
        try:
            yield Client(int(re.search(r":(\d+)/", process.stdout.readline())[1]), process.pid)
        finally:
            process.terminate()


def new_words(project):
    import wordfreq

    words = islice(wordfreq.iter_wordlist("fi"), COMMON_WORDS, None)
    return (w for w in words if w.isalpha() and not project.analyze(w) and project.guess(w, top=1))


def attribute(name, reply):
    found = re.search(rf'data-{name}="(.*?)"', reply["html"])
    return html.unescape(found[1])


def guess_and_answer(client, word):
    turn = client.call("A guess", "turn", {"word": word})
    if 'data-form="' not in turn["html"]:
        return  # The word is settled without a question.
    answer = {"verdict": "yes", "form": attribute("form", turn), "tags": attribute("tags", turn)}
    client.call("An answer", "turn", {"word": word, "answers": [answer]})


def review(client, words):
    """Accept each word's first candidate. Now and then, pause until the entries are read in."""
    head = '--B\r\nContent-Disposition: form-data; name="file"; filename="words.txt"\r\n\r\n'
    body = head + "\n".join(words) + "\r\n--B--\r\n"
    client.call("", "queue", body.encode(), "multipart/form-data; boundary=B")
    for number in range(1, WORDS + 1):
        word = client.call("The queue's next word", "queue")["next"]
        turn = client.call("A guess between accepted entries", "turn", word)
        entry = {"word": word["word"], "entry": attribute("entry", turn), "queued": True}
        client.call("Accepting an entry", "accept", entry)
        if number % 20 == 0:
            query = {"verb": "analyze", "query": word["word"]}
            if "Analyses of" not in client.call("Analyzing it at once", "lookup", query)["html"]:
                raise SystemExit(f"{entry} is not analyzed.")
        elif number % 10 == 0:
            time.sleep(2.3)


def rebuild(client, folder, words):
    """Guess and accept while a saved table is being built."""
    version = client.call("", "status")["version"]
    with (folder / "csv" / "verb-stem-affixes.csv").open("a", encoding="utf-8") as table:
        table.write("\n/v,#,xx,V PRES ACT 1SG\n")
    time.sleep(1)
    for word in words:
        if (status := client.call("", "status"))["state"] != "building":
            if status["state"] == "failed":
                raise SystemExit(client.call("", "findings")["html"])
            break
        turn = client.call("A guess during a rebuild", "turn", {"word": word})
        entry = {"word": word, "entry": attribute("entry", turn)}
        client.call("Accepting during a rebuild", "accept", entry)
        time.sleep(0.1)
    client.wait_for_build(version)


def cost():
    source, folder = built_project(), work_folder("workbench")
    shutil.copytree(source, folder, dirs_exist_ok=True)
    words = list(islice(new_words(Project(folder)), 2 * WORDS + QUEUE))
    with served(folder) as client:
        client.wait_for_build(1)  # The first one is served while the project is checked.
        for word in words[:WORDS]:
            guess_and_answer(client, word)
        review(client, words[2 * WORDS :])
        rebuild(client, folder, words[WORDS : 2 * WORDS])
    rows = ((kind, len(times), *percentiles(times)) for kind, times in client.seconds.items())
    header = ["Request", "Times", "Median", "95%", "Longest"]
    report("The workbench's answers", header, rows)


def large_project():
    """Return the Kotus project, filled up to `ENTRIES` with made-up nouns."""
    folder = work_folder("workbench")
    shutil.copytree(built_project(), folder, dirs_exist_ok=True)
    stems = map(
        "".join, product("zbg", "aou", "hjklmnprstv", "aou", "hjlmnrsv", "aou", "lmnr", "ou")
    )
    made_up = islice(stems, max(ENTRIES - len(Project(folder).entries()), 0))
    (folder / "lexc" / "made-up.lexc").write_text("".join(f"{stem} /n ;\n" for stem in made_up))
    return folder


def lexicon():
    """Search by a form and by two letters. Then correct a cell to a form that no class gives."""
    project = Project(large_project())
    entries, chance = project.entries(), random.Random(0)
    tables = [project.inflect(own.entry) for own in chance.sample(list(entries), WORDS)]
    new = list(islice(new_words(project), CORRECTIONS))
    with served(project.folder) as client:
        client.wait_for_build(1)
        client.call("", "lists")
        client.call("", "search", {"query": ""})
        for table in tables:
            query = {"query": chance.choice(table.forms).form}
            if table.entry not in client.call("A search by a form", "search", query)["entries"]:
                print(f"{table.entry} is not found by {query['query']}.")
            client.call("A search by two letters", "search", {"query": table.lemma[:2]})
        for table in tables[:CORRECTIONS]:
            tags, form = chance.choice(table.forms)
            client.call("Opening a word", "word", {"entry": table.entry})
            fixes = [{"tags": tags, "form": misspelt(form)}]
            client.call("A correction on Lexicon", "word", {"entry": table.entry, "fixes": fixes})
        for word in new:
            cells = re.findall(
                r'<td data-tags="(.*?)" data-text="([^",]+)',
                client.call("", "turn", {"word": word})["html"],
            )
            tags, form = map(html.unescape, chance.choice(cells))
            answers = [{"verdict": "fix", "tags": tags, "form": misspelt(form)}]
            client.call("A correction on Guess", "turn", {"word": word, "answers": answers})
    rows = (
        (kind, len(times), *percentiles(times), *percentiles(client.cpu_seconds[kind])[:2])
        for kind, times in client.seconds.items()
    )
    header = ["Request", "Times", "Median", "95%", "Longest", "Median CPU", "95% CPU"]
    report(f"Searching and correcting {len(entries):,} entries", header, rows)


def misspelt(form):
    return f"{form[:-2]}v{form[-2:]}"


if __name__ == "__main__":
    run_parts(__doc__, cost, lexicon)
