"""Every page on a phone, in both colour schemes and right to left, as axe-core judges it."""

import pytest

from tests.workbench.acting import click, correct, enter, expect, ready, start_queue, upload

Axe = pytest.importorskip("axe_playwright_python.sync_playwright").Axe

PHONE, WIDE = {"width": 360, "height": 700}, {"width": 1200, "height": 800}
CUT_PLACEHOLDERS = """() => {
    const pen = document.createElement("canvas").getContext("2d");
    return [...document.querySelectorAll("input[placeholder]")].filter((box) => {
        const { font, paddingLeft } = getComputedStyle(box);
        pen.font = font;
        const room = box.clientWidth - 2 * parseFloat(paddingLeft);
        return box.clientWidth && pen.measureText(box.placeholder).width > room;
    }).map((box) => box.placeholder);
}"""


def judge(page):
    ready(page)
    page.evaluate("document.querySelectorAll('details').forEach((it) => (it.open = true))")
    for size, scheme in (WIDE, "light"), (PHONE, "dark"):
        page.set_viewport_size(size)
        page.emulate_media(color_scheme=scheme)
        ready(page)
        faults = Axe().run(page).response["violations"]
        grave = [x for x in faults if x["impact"] in ("serious", "critical")]
        assert [(x["id"], x["nodes"][0]["html"]) for x in grave] == []
        assert page.evaluate("document.documentElement.scrollWidth") == size["width"]
        assert page.evaluate(CUT_PLACEHOLDERS) == []


def test_no_page_has_a_serious_fault_or_is_wider_than_a_phone(toy, write, serve, open_page):
    write({"text.txt": "melo melon melossa sumu sumun sumussa ja se on niin.\n" * 5})
    server = serve(toy.folder, "--corpus", "text.txt")
    page = open_page(server, "/review")
    start_queue(page, "kumi\nsalku\n")
    click(page, "Skip")
    judge(page)
    size = page.locator(".rivals [data-action=no]").first.bounding_box()
    assert min(size["width"], size["height"]) >= 44

    page.goto(f"{server.url}/?word=talo")
    correct(page, "+N+GEN", "talo" * 20)
    enter(page, "form", "-talo")
    judge(page)
    click(page, "Accept")

    page.goto(f"{server.url}/lexicon?query=talo")
    judge(page)
    page.goto(f"{server.url}/convert")
    upload(page, "nouns.csv", "headword,class\npelko,1*\ntalo,77\n")
    click(page, "Convert")
    judge(page)
    reason = page.locator(".reason").bounding_box()
    assert reason["x"] + reason["width"] <= PHONE["width"]
    page.goto(f"{server.url}/grammar")
    page.fill("[name=query]", "alkun")
    click(page, "Explain")
    judge(page)
    page.goto(f"{server.url}/grow")
    expect(page.locator("#word")).to_be_visible()
    judge(page)


def test_a_language_that_is_written_from_right_to_left_is_started(tmp_path, serve, open_page):
    page = open_page(serve(tmp_path, "--new", "new"), "/start")
    page.fill("[name=language]", "עברית")
    click(page, "Nouns by number")
    for number, word in enumerate(["ספר", "דגל", "כלב"], 1):
        page.get_by_label(f"Word {number}: singular").fill(word)
        page.get_by_label(f"Word {number}: plural").fill(f"{word}ים")
    judge(page)
    page.get_by_role("button", name="Make the lexicon").click()
    page.get_by_role("link", name="Lexicon").click()
    enter(page, "query", "דגלים")
    expect(page.locator(".sheet .form")).to_have_text(["דגל", "דגלים"])
    for place in "[name=query]", ".sheet h2 .word", ".grid":
        expect(page.locator(place)).to_have_css("direction", "rtl")
