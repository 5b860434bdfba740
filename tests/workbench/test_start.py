"""From an empty folder, through Start and Grow, to a spell checker."""

import re
import shutil
import subprocess
import zipfile
from pathlib import Path

import pytest

from lexguess import Project
from lexguess.reading.inflection_tables import read_inflection_tables
from tests.workbench.acting import (
    cell,
    click,
    correct,
    download,
    expect,
    press,
    ready,
    refused,
    told,
    upload,
)

ENDINGS = "", "n", "ssa", "t", "jen", "issa"
STEMS = ["talo", "valo", "koulu", "sumu"]
NEW = [f"{a}{b}" for a in ("pel", "kum", "sar", "lat", "hir", "vas") for b in ("ko", "mu", "vo")]
TEXT = "".join(f"Se on {stem}{ending} nyt.\n" for stem in NEW for ending in ENDINGS * 3)
SAVED_BY_LIBREOFFICE = Path(__file__).with_name("libreoffice")


def paste(box, text):
    box.evaluate(
        """(box, text) => {
            const clipboardData = new DataTransfer();
            clipboardData.setData("text/plain", text);
            box.dispatchEvent(new ClipboardEvent("paste", { clipboardData, bubbles: true }));
        }""",
        text,
    )


def test_a_speaker_gets_from_an_empty_folder_to_a_spell_checker(tmp_path, serve, open_page):
    if not shutil.which("hunspell"):
        pytest.skip("Hunspell is not installed (Debian: hunspell)")
    server = serve(tmp_path, "--new", "kieli")
    page = open_page(server, "/lexicon")
    assert page.url.endswith("/start")
    page.fill("[name=language]", "Kieli")
    click(page, "Make the lexicon")
    refused(page, "Type the forms of a few words first")
    click(page, "In my own words")
    layout = {"name": "nimisana", "rows": "nimentö, omanto, sisä olento", "columns": "yksi, moni"}
    for key, text in layout.items():
        page.fill(f"[data-layout={key}]", text)
    rows = ("\t".join(stem + ending for ending in ENDINGS) for stem in STEMS)
    paste(page.get_by_label("Word 1: nimentö, yksi"), "\n".join(rows))
    page.get_by_label("Word 5: nimentö, yksi").fill("peru")
    page.get_by_label("Word 5: gloss").fill("heritage")
    page.reload()
    proposed = page.get_by_label("Word 5: sisä olento, moni")
    expect(proposed).to_have_attribute("placeholder", "peruissa")
    page.fill("[name=text]", TEXT)
    page.get_by_role("button", name="Make the lexicon").click()

    expect(page.locator("#word")).to_be_visible()
    assert page.url.endswith("/grow")
    project = Project(tmp_path / "kieli")
    assert project.entries("peru")[0].gloss == "heritage"
    assert project.analyze("peruissa") == ["peru+NIMISANA+SISÄ_OLENTO+MONI"]
    expect(page.locator("blockquote mark")).to_have_text(re.compile(page.inner_text("#word"), re.I))
    expect(page.locator("#reason")).not_to_be_empty()
    expect(page.locator("figcaption span")).to_have_text(
        ["Sure words", "Estimated precision", "Coverage"]
    )
    while (word := page.inner_text("#word").lower()) in ("se", "on", "nyt"):
        press(page, "Alt+i")
        told(page, "Saved")
    expect(page.locator("th[scope=col]")).to_have_text(["yksi", "moni"])
    stale = open_page(server, "/grow")
    press(page, "Enter")
    assert project.analyze(word)
    press(stale, "Alt+r")
    refused(stale, "has been answered meanwhile")
    press(page, "Control+z")
    expect(page.locator("#word")).to_have_text(word)
    assert not project.analyze(word)
    correct(page, "+NIMISANA+OMANTO+MONI", f"{word[:5]}iden")
    expect(cell(page, "+NIMISANA+OMANTO+MONI")).to_contain_class("changed")
    press(page, "Control+z")
    press(page, "Enter")

    before = len(project.entries())
    click(page, "Add the sure words")
    told(page, "Added")
    assert len(project.entries()) > before + 10
    click(page, "Undo", "#notice")
    assert len(project.entries()) == before
    click(page, "Redo")

    page.get_by_role("link", name="Lexicon").click()
    saved = download(page, "A spell checker for Hunspell")
    assert saved.suggested_filename == "Kieli.zip"
    zipfile.ZipFile(saved.path()).extractall(tmp_path)
    words = "peruissa talossa sarvojen peruisa sarvojn"
    command = ["hunspell", "-i", "utf-8", "-d", tmp_path / "Kieli", "-l"]
    done = subprocess.run(command, input=words, capture_output=True, text=True, check=True)
    assert done.stdout.split() == ["peruisa", "sarvojn"]


def test_uploaded_tables_start_a_project_and_a_faulty_file_is_named(tmp_path, serve, open_page):
    page = open_page(serve(tmp_path, "--new", "new"), "/")
    page.fill("[name=language]", "Suomi")
    upload(page, "mine.csv", "N;SG,N;PL\n", "tables")
    click(page, "Make the lexicon")
    refused(page, "mine.csv")
    upload(page, "nouns.ods", (SAVED_BY_LIBREOFFICE / "nouns.ods").read_bytes(), "tables")
    page.get_by_role("button", name="Make the lexicon").click()
    expect(page.get_by_role("heading", name="Grow the lexicon from a text")).to_be_visible()
    assert Project(tmp_path / "new").analyze("kylän") == ["kylä+N+GEN+SG"]
    ready(page)
    page.fill("[name=text]", "123 456")
    click(page, "Use this text")
    refused(page, "Pasted text: the corpus has no words")


@pytest.mark.parametrize("name", ["nouns.csv", "nouns-windows.csv", "nouns.xlsx", "nouns.ods"])
def test_tables_that_libreoffice_saved_are_read(name):
    tables = read_inflection_tables(SAVED_BY_LIBREOFFICE / name)
    assert [table.name for table in tables] == ["talo", "kylä", "šakki", "omena"]
    assert tables[1].cells[1] == ("N;GEN;SG", "kylän")
    assert [form for _, form in tables[3].cells[-2:]] == ["omenien", "omenoiden"]


@pytest.mark.parametrize("ending", ["csv", "xlsx", "ods"])
def test_headwords_that_libreoffice_saved_are_converted(ending, shared_server, open_page):
    page = open_page(shared_server, "/convert")
    page.set_input_files("[name=file]", SAVED_BY_LIBREOFFICE / f"headwords.{ending}")
    click(page, "Convert")
    expect(page.locator("#new .word")).to_have_text(["pelko", "pesä", "kutoa"])


def test_a_folder_with_other_files_is_refused(tmp_path, run):
    (tmp_path / "notes.txt").write_text("mine")
    done = run(tmp_path, "serve", "--new", ".", "--port", 0, timeout=120)
    assert (done.returncode, "has files in it already" in done.stderr) == (1, True)
