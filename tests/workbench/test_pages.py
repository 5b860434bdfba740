"""Guess, Review, Convert and Grammar in a real browser."""

import itertools
import subprocess
import sys

from tests.workbench.acting import (
    cell,
    click,
    correct,
    download,
    downloaded_text,
    enter,
    expect,
    press,
    refused,
    start_queue,
    told,
    upload,
)

MARKUP = "<script>alert(1)</script><img src=x onerror=alert(2)>"


def test_a_guessed_entry_is_accepted_by_keys_saved_and_analyzed(toy, write, serve, open_page):
    settings = '[tag_names]\n"+GEN" = "of it"\n"+N+GEN" = "tämän …"\n'
    write({"lexguess.toml": settings, "words.txt": "salku salku salku kala\n"})
    server = serve(toy.folder, "--corpus", "words.txt")
    page = open_page(server, "/")
    enter(page, "word", "salku")
    expect(page.locator(".card")).to_have_count(2)
    expect(page.locator(".grid th")).to_have_text(["nominative", "of it", "inessive"])
    expect(cell(page, "+N+NOM").locator(".count")).to_have_text("3")
    expect(cell(page, "+N+GEN")).to_contain_text("tämän sal")

    click(page, "is wrong", ".rivals")
    expect(page.locator(".card")).to_have_count(1)
    press(page, "Control+z")
    expect(page.locator(".card")).to_have_count(2)
    enter(page, "form", "kesän")
    refused(page, 'No table has both "salku" and "kesän"')
    expect(page.locator("[name=form]")).to_have_value("kesän")
    press(page, "Escape")
    press(page, "1" if page.inner_text(".asked .word") in ("salun", "salussa") else "2")
    page.reload()
    expect(page.locator(".card")).to_have_attribute("data-entry", "sal{kØ}u /n")

    press(page, "Enter")
    assert server.saved() == ["sal{kØ}u /n"]
    press(page, "Escape")
    press(page, "Control+z")
    told(page, "Took salku out.")
    assert server.saved() == []
    click(page, "Redo")
    told(page, "Put salku back.")

    page.get_by_role("link", name="Grammar").click()
    enter(page, "query", "salussa")
    expect(page.locator("#result code")).to_have_text("salku+N+INE")


def test_a_queue_is_reviewed_by_keys_and_survives_a_restart(toy, serve, open_page):
    words = "9 kalan\n8 talo\n7 talon\n6 melo\n5 rumpu\n4 kumi\n"
    server = serve(toy.folder)
    page = open_page(server, "/review")
    upload(page, "list.txt", words)
    click(page, "Start")
    expect(page.locator("#evidence")).to_have_text("Seen 8 times.")
    keys = "Enter", "Alt+s", "Control+z", "Alt+r", "Alt+s"
    for word, key in zip(["talo", "melo", "rumpu", "melo", "rumpu"], keys, strict=True):
        expect(page.locator("#word")).to_have_text(word)
        press(page, key)
    expect(page.locator("#done")).to_have_text("5 of 6")
    assert "talo /n ;" in downloaded_text(page, "Download the new entries")
    page.close()
    server.kill()

    page = open_page(serve(toy.folder), "/review")
    expect(page.locator("#word")).to_have_text("kumi")
    expect(page.locator("#progress")).to_contain_text(
        "1 accepted · 1 rejected · 1 skipped · 2 known"
    )
    click(page, "Go through 1 skipped word")
    expect(page.locator("#word")).to_have_text("rumpu")
    start_queue(page, "melo\nsumu\n")
    expect(page.locator("#word")).to_have_text("sumu")


def test_a_word_is_corrected_in_place_or_does_not_inflect(toy, serve, open_page):
    page = open_page(serve(toy.folder), "/review")
    start_queue(page, "niin\nsalku\nsalvun\nmelo\nkumi\n")
    page.fill("[name=gloss]", "so")
    click(page, "It does not inflect")
    expect(page.locator("#word")).to_have_text("salku")
    correct(page, "+N+GEN", "salun")
    correct(page, "+N+GEN", "salkun")
    expect(page.locator(".changed .form")).to_have_text(["salkun", "salkussa"])
    correct(page, "+N+GEN", "salvun")
    page.fill("[name=note]", "odd")
    page.reload()
    click(page, "Accept")
    expect(page.locator("#word")).to_have_text("melo")
    enter(page, "form", "melvon")
    page.fill("[name=note]", "ask again")
    click(page, "Skip")

    assert toy.generate("salku+N+GEN") == ["salvun"]
    assert toy.analyze("niin") == ["niin+UNINFL"]
    assert [x.gloss + x.note for x in toy.entries(["niin", "salku"])] == ["so", "odd"]
    page.get_by_role("link", name="Lexicon").click()
    expect(page.locator("#skipped li")).to_contain_text("melo ask again melvon")
    expect(page.locator("#exceptional li")).to_contain_text("salku salvun")


def test_a_conversion_marks_what_is_known_and_adds_the_rest(toy, serve, open_page):
    server = serve(toy.folder)
    page = open_page(server, "/convert")
    names = set()
    for rows in "melo,1\n", "pelko,1*,fear\nsumu,1\ntalo,77\nkala,1\nalku,1\n":
        upload(page, "nouns.csv", f"headword,class,gloss\n{rows}")
        click(page, "Convert")
        names.add(download(page, "Download the entries").suggested_filename)
    assert len(names) == 2
    page.reload()
    expect(page.locator("#result h2")).to_have_text("Converted 4 of 5 inflections")
    expect(page.locator("#control .reason")).to_contain_text("77")
    for group, words in ("known", ["kala"]), ("other", ["alku"]), ("new", ["pelko", "sumu"]):
        expect(page.locator(f"#{group} .word")).to_have_text(words)
    entries = downloaded_text(page, "Download the entries")
    assert "pel{kØ}o /n ;" in entries and "alku /n" not in entries
    assert "4,talo,77" in downloaded_text(page, "Download the control list")

    click(page, "Add to the lexicon")
    told(page, "Added 2 words from nouns.csv.")
    expect(page.locator("#known .word")).to_have_text(["pelko", "sumu", "kala"])
    assert toy.entries("pelko")[0].gloss == "fear"
    click(page, "Undo")
    told(page, "Took out the 2 words")
    assert server.saved() == []


def test_a_saved_table_is_rebuilt_while_the_last_good_build_is_served(toy, serve, open_page):
    table = toy.folder / "csv" / "affixes.csv"
    rows = table.read_text(encoding="utf-8")
    page = open_page(serve(toy.folder), "/grammar")
    expect(page.locator("#findings h2")).to_have_text("The build is up to date")

    table.write_text(rows.replace("/v,Person", "/v,Persn"), encoding="utf-8")
    expect(page.locator("#findings h2")).to_have_text("The build failed")
    expect(page.locator(".faults li").first).to_contain_text("csv/affixes.csv:6")
    for query, verb, shown in [
        ("sanon", "Analyze", "sanoa+V+1SG"),
        ("alun", "Explain", "csv/affixes.csv:4"),
        ("alku+N+GEN", "Generate", "alun"),
    ]:
        page.fill("[name=query]", query)
        page.get_by_role("button", name=verb).click()
        expect(page.locator("#result")).to_contain_text(shown)

    table.write_text(rows.replace(",#,n,GEN", ",#,ns,GEN"), encoding="utf-8")
    expect(page.locator("#result code")).to_have_text("aluns")
    expect(page.locator("#status")).to_have_text("Up to date")


def test_markup_in_words_and_file_names_stays_text(toy, write, serve, open_page):
    write({"lexguess.toml": f'[tag_names]\n"+N" = "{MARKUP}"\n'})
    server = serve(toy.folder)
    page = open_page(server, "/")

    def check(place):
        expect(page.locator(place)).to_contain_text(MARKUP)
        expect(page.locator("main script, main img")).to_have_count(0)

    for word, place in [(MARKUP, ".asked"), ("talo", ".card header")]:
        enter(page, "word", word)
        check(place)
    page.fill("[name=gloss]", MARKUP)
    click(page, "Accept")
    page.goto(f"{server.url}/lexicon?query=talo")
    check("#found")
    page.goto(f"{server.url}/review")
    upload(page, "<img src=x>", MARKUP)
    click(page, "Start")
    check("#word")
    press(page, "Alt+r")
    check("#notice")
    page.goto(f"{server.url}/lexicon")
    check("#changes")
    check("#rejected")
    page.goto(f"{server.url}/convert")
    upload(page, "<img src=x>", f"headword,class\n{MARKUP},1\n")
    page.get_by_role("button", name="Convert").click()
    check("#control")
    page.goto(f"{server.url}/grammar")
    page.fill("[name=query]", MARKUP)
    for verb in ("Analyze", "Generate", "Explain"):
        click(page, verb)
        check("#result")


def test_200_entries_are_accepted_at_once_among_corrections_and_removals(toy, serve, open_page):
    letters = itertools.product("klmnprt", "aou", "lmnrs", "ou")
    stems = ["".join(stem) for stem in letters][:200]
    server = serve(toy.folder)
    tabs = [open_page(server, "/") for _ in range(2)]
    # Each entry is accepted by two of the three.
    shares = [[stem for n, stem in enumerate(stems) if n % 3 != left] for left in range(3)]
    command = [sys.executable, "-m", "lexguess", "ask", "--lemma", "--tags", "+V"]
    lemmas = [f"{stem}a" for stem in shares[2]]
    with subprocess.Popen([*command, *lemmas], cwd=toy.folder, stdout=subprocess.PIPE) as process:
        first = process.stdout.readline()
        for tab, share in zip(tabs, shares, strict=False):
            tab.evaluate(
                """stems => { window.done = (async () => {
                    const { call } = await import("/static/page.js");
                    let added = 0;
                    for (const stem of stems) {
                        const request = { word: stem + "a", entry: stem + " /v" };
                        added += (await call("accept", request)).new;
                    }
                    return added;
                })(); }""",
                share,
            )
        for lemma, entry in ("kala", "kala /n"), ("kesä", "kesä /n"), ("sumu", ""):
            forms = [{"tags": "+N+NOM", "form": lemma}, {"tags": "+N+GEN", "form": f"{lemma}ten"}]
            table = {"word": lemma, "lemma": lemma, "forms": forms, "replaces": entry}
            assert server.call("teach", table)["status"] == 200
        for entry in "al{kØ}u /n", "sumu /n":
            assert server.call("remove", {"entry": entry})["status"] == 200
        added = (first + process.stdout.read()).count(b"Saved to")
    added += sum(tab.evaluate("window.done") for tab in tabs)
    assert sorted(server.saved()) == sorted(f"{stem} /v" for stem in stems)
    assert (added, process.returncode) == (len(stems), 0)
    words = "kalaten", "kesäten", "kalan", "sumuten", "alku"
    assert [bool(toy.analyze(word)) for word in words] == [True, True, False, False, False]
