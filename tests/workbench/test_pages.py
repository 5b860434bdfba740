"""The four pages in a real browser."""

import itertools
import subprocess
import sys

import pytest

expect = pytest.importorskip("playwright.sync_api").expect

MARKUP = "<script>alert(1)</script><img src=x onerror=alert(2)>"


def press(page, key):
    """Press a key once the page is ready for one."""
    expect(page.locator("main")).not_to_have_attribute("aria-busy", "true")
    page.keyboard.press(key)


def upload(page, name, text):
    file = {"name": name, "mimeType": "text/plain", "buffer": text.encode()}
    page.set_input_files("input[type=file]", file)


def download(page, label):
    with page.expect_download() as started:
        page.get_by_text(label).click()
    return started.value.path().read_text(encoding="utf-8-sig")


def test_a_guessed_entry_is_accepted_by_keys_saved_and_analyzed(toy, write, serve, open_page):
    settings = '[tag_names]\n"+GEN" = "genitive"\n'
    write({"lexguess.toml": settings, "words.txt": "salku salku salku kala\n"})
    server = serve(toy.folder, "--corpus", "words.txt")
    page = open_page(server, "/")
    page.fill("[name=word]", "salku")
    press(page, "Enter")
    expect(page.locator(".card")).to_have_count(2)
    graded = page.locator('.card[data-entry="sal{kØ}u /n"]')
    assert graded.locator("th").all_inner_texts()[::2] == ["genitive", "NOM"]
    assert graded.locator("mark").all_inner_texts() == ["salun", "salussa"]
    expect(graded.locator('[data-form="salku"] .count')).to_have_text("3")

    graded.get_by_label("salun is wrong").click()
    expect(page.locator(".card")).to_have_count(1)
    expect(page.locator(".card")).to_have_attribute("data-entry", "salku /n")
    press(page, "u")
    expect(page.locator(".card")).to_have_count(2)
    press(page, "f")
    page.keyboard.type("kesän\n")
    expect(page.get_by_role("alert")).to_contain_text("No entry gives both")
    press(page, "Escape")
    press(page, "y" if page.inner_text(".asked .word") in ("salun", "salussa") else "n")
    expect(page.locator(".card")).to_have_count(1)

    for key, notice, saved in [("a", "Saved", 1), ("u", "", 0), ("a", "Saved", 1)]:
        press(page, key)
        expect(page.locator(".card")).to_have_count(1 - saved)
        expect(page.locator("#notice")).to_contain_text(notice)
        assert server.saved() == ["sal{kØ}u /n"] * saved

    page.get_by_role("link", name="Grammar").click()
    page.fill("[name=query]", "salussa")
    press(page, "Enter")
    expect(page.locator("#result code")).to_have_text("salku+N+INE")


def test_a_queue_is_reviewed_by_keys_and_survives_a_restart(toy, serve, open_page):
    words = "9 kalan\n8 talo\n7 talon\n6 melo\n5 rumpu\n4 kumi\n"
    server = serve(toy.folder)
    page = open_page(server, "/review")
    upload(page, "list.txt", words)
    page.get_by_role("button", name="Start").click()
    expect(page.locator("#evidence")).to_have_text("Seen 8 times.")
    for word, key in [("talo", "a"), ("melo", "s"), ("rumpu", "u"), ("melo", "r"), ("rumpu", "s")]:
        expect(page.locator("#word")).to_have_text(word)
        press(page, key)
    expect(page.locator("#done")).to_have_text("5 of 6")
    assert "talo /n ;" in download(page, "Download the new entries")
    page.close()
    server.kill()

    page = open_page(serve(toy.folder), "/review")
    expect(page.locator("#word")).to_have_text("kumi")
    expect(page.locator("#progress")).to_contain_text(
        "1 accepted · 1 rejected · 1 skipped · 2 known"
    )
    page.get_by_text("Start a new queue").click()
    upload(page, "other.txt", "melo\nrumpu\n")
    page.get_by_role("button", name="Start").click()
    page.get_by_text("Go through 1 skipped word").click()
    expect(page.locator("#word")).to_have_text("rumpu")


def test_a_headword_list_gives_its_entries_and_its_control_list(shared_server, open_page):
    page = open_page(shared_server, "/convert")
    upload(page, "nouns.csv", "headword,class\npelko,1*\ntalo,77\n")
    page.get_by_role("button", name="Convert").click()
    expect(page.locator("#result h2")).to_have_text("Converted 1 of 2 inflections")
    expect(page.locator("#control .reason")).to_contain_text("77")
    assert "pel{kØ}o /n ;" in download(page, "Download the entries")
    assert "3,talo,77" in download(page, "Download the control list")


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

    for word, place in [(MARKUP, "[role=alert]"), ("talo", ".card header")]:
        page.fill("[name=word]", word)
        press(page, "Enter")
        check(place)
    page.goto(f"{server.url}/review")
    upload(page, "<img src=x>", MARKUP)
    page.get_by_role("button", name="Start").click()
    check("#word")
    press(page, "r")
    check("#notice")
    page.goto(f"{server.url}/convert")
    upload(page, "<img src=x>", f"headword,class\n{MARKUP},1\n")
    page.get_by_role("button", name="Convert").click()
    check("#control")
    page.goto(f"{server.url}/grammar")
    page.fill("[name=query]", MARKUP)
    for verb in ("Analyze", "Generate", "Explain"):
        page.get_by_role("button", name=verb).click()
        check("#result")


def test_a_phone_needs_no_sideways_scrolling_and_words_keep_their_direction(
    shared_server, open_page
):
    page = open_page(shared_server, "/?word=salku")
    page.set_viewport_size({"width": 360, "height": 700})
    expect(page.locator(".card")).to_have_count(2)
    assert page.evaluate("document.documentElement.scrollWidth") == 360
    for path in ("/review", "/convert", "/grammar"):
        page.goto(shared_server.url + path)
        assert page.evaluate("document.documentElement.scrollWidth") == 360
    page.fill("[name=query]", "كتاب")
    press(page, "Enter")
    for place in ("[name=query]", "#result .word"):
        expect(page.locator(place)).to_have_css("direction", "rtl")


def test_two_tabs_and_the_command_line_accept_200_entries_at_once(toy, serve, open_page):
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
        added = (first + process.stdout.read()).count(b"Saved to")
    added += sum(tab.evaluate("window.done") for tab in tabs)
    assert sorted(server.saved()) == sorted(f"{stem} /v" for stem in stems)
    assert (added, process.returncode) == (len(stems), 0)
