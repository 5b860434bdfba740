"""What a person does on a page."""

import pytest

expect = pytest.importorskip("playwright.sync_api").expect

_UNHURRIED = 320
"""So many milliseconds after a letter or an Enter, another Enter is no longer taken for a slip."""


def ready(page):
    # A page that a link has led to looks idle until its script runs, and is then busy at once.
    page.wait_for_load_state()
    expect(page.locator("main")).not_to_have_attribute("aria-busy", "true")


def press(page, key):
    """Press a key once the page is ready for one, and wait until it has been obeyed."""
    ready(page)
    if key == "Enter" and page.evaluate("document.activeElement.id") == "turn":
        page.wait_for_timeout(_UNHURRIED)
    page.keyboard.press(key)
    ready(page)


def click(page, name, within="body"):
    ready(page)
    page.locator(within).get_by_role("button", name=name).first.click()
    ready(page)


def enter(page, box, text):
    ready(page)
    page.fill(box if box[0] in ".#" else f"[name={box}]", text)
    press(page, "Enter")


def cell(page, tags):
    return page.locator(f'.sheet td[data-tags="{tags}"]')


def correct(page, tags, form):
    ready(page)
    cell(page, tags).get_by_role("button").click()
    page.keyboard.type(form)
    press(page, "Enter")


def upload(page, name, content, box="file"):
    ready(page)
    data = content.encode() if isinstance(content, str) else content
    page.set_input_files(f"[name={box}]", {"name": name, "mimeType": "text/plain", "buffer": data})


def start_queue(page, words):
    ready(page)
    if not page.locator("#source").is_visible():
        page.get_by_text("Start a new queue").click()
    page.fill("[name=text]", words)
    click(page, "Start")


def download(page, label):
    ready(page)
    with page.expect_download() as started:
        page.get_by_text(label).click()
    return started.value


def downloaded_text(page, label):
    return download(page, label).path().read_text(encoding="utf-8-sig")


def told(page, text):
    expect(page.locator("#notice")).to_contain_text(text)


def refused(page, text):
    expect(page.locator("#problem")).to_contain_text(text)
    expect(page.locator("#problem")).to_be_in_viewport()
