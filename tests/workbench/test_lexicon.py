"""The page Lexicon and the names of tags, on each kind of project."""

from lexguess import Project
from tests.workbench.acting import cell, click, correct, enter, expect, press, told


def test_any_one_change_is_undone_by_itself(toy, serve, open_page):
    server = serve(toy.folder)
    for word in "talo", "melo", "sumu":
        server.call("accept", {"word": word, "entry": f"{word} /n"})
    server.call("decide", {"word": "kumi", "verdict": "rejected"})
    page = open_page(server, "/lexicon")
    click(page, "Undo: Saved talo.")
    assert server.saved() == ["melo /n", "sumu /n"]

    enter(page, "query", "alussa")
    enter(page, "gloss", "start")
    correct(page, "+N+GEN", "alvun")
    click(page, "Save the table")
    told(page, "Saved alku in place of its earlier table.")
    enter(page, "query", "alvun")
    click(page, "Remove")
    told(page, "Removed alku.")
    assert not toy.analyze("alku")
    enter(page, "query", "kesä")
    click(page, "Remove")
    page.reload()
    click(page, "Undo: Removed alku.")
    assert (toy.generate("alku+N+GEN"), toy.entries("alku")[0].gloss) == (["alvun"], "start")
    click(page, "Undo: Saved alku")
    assert (toy.generate("alku+N+GEN"), toy.analyze("kesä")) == (["alun"], [])

    click(page, "Reopen kumi")
    expect(page.locator("#rejected summary")).to_have_text("Rejected words: 0")


def test_correcting_a_known_word_leaves_its_homonym_alone(toy, write, serve, open_page):
    write({"lexc/mine.lexc": "alku /n ;\n"})
    page = open_page(serve(toy.folder), "/?word=alussa")
    correct(page, "+N+GEN", "alvun")
    click(page, "Accept")
    told(page, "Saved alku in place of its earlier table.")
    assert sorted(toy.generate("alku+N+GEN")) == ["alkun", "alvun"]


def test_a_learned_word_is_corrected_by_keys_in_a_grid_of_named_cells(learned, serve, open_page):
    page = open_page(serve(learned), "/lexicon")
    enter(page, "query", "perujen")
    expect(page.locator("th[scope=col]")).to_have_text(["singular", "plural"])
    expect(page.locator("th[scope=row]")).to_have_text(["nominative", "genitive"])
    for key in "ArrowRight", "ArrowDown", "Enter":
        press(page, key)
    page.keyboard.type("pervun")
    press(page, "Enter")
    expect(cell(page, "+N+GEN+SG")).to_contain_class("changed")
    press(page, "Enter")
    told(page, "Saved peru")
    assert Project(learned).generate("peru+N+GEN+SG") == ["pervun"]

    # Its class goes with it, and comes back with it.
    click(page, "Remove")
    enter(page, "query", "talo")
    correct(page, "+N+NOM+PL", "taloset")
    click(page, "Save the table")
    click(page, "Undo: Removed peru.")
    told(page, "Put peru back.")
    assert Project(learned).generate("peru+N+GEN+SG") == ["pervun"]
    assert Project(learned).generate("talo+N+NOM+PL") == ["taloset"]


def test_an_adopted_grammar_is_asked_about_in_words_and_never_changed(adopted, serve, open_page):
    source = adopted.parent / "src"
    (lexc,) = source.glob("*.lexc")
    text = lexc.read_text(encoding="utf-8").replace("%<tv%> ", "%<tv%> %<iv%> ")
    text += "gel:gel V-IV ;\nkal:kal V-IV ;\n\nLEXICON V-IV\n%<v%>%<iv%>: TENSES ;\n"
    lexc.write_text(text, encoding="utf-8")
    adopted = Project.adopt(adopted.with_name("new"), [lexc], [source / "toy.twol"]).folder
    files = {path: path.read_bytes() for path in source.iterdir()}
    page = open_page(serve(adopted), "/")
    page.fill("[name=tags]", "verb")
    page.check("[name=lemma]")
    enter(page, "word", "dol")
    expect(page.locator(".asked h2")).to_have_text("What kind of word is dol?")
    click(page, "intransitive", ".asked")
    expect(page.locator(".sheet .kind")).to_contain_text("verb, intransitive")
    page.get_by_text("Rename the labels").click()
    enter(page, '.names [name="<v>"]', "işlik")
    expect(page.locator(".sheet .kind")).to_contain_text("işlik, intransitive")
    assert '"<v>" = "işlik"' in (adopted / "lexguess.toml").read_text(encoding="utf-8")

    page.get_by_role("link", name="Lexicon").click()
    page.locator(".chips button").first.click()
    lemma = page.inner_text(".sheet h2 .word")
    form = page.locator(".sheet .form").last.inner_text()
    click(page, "Remove")
    told(page, f"Removed {lemma}.")
    assert not Project(adopted).analyze(form)
    click(page, "Undo", "#notice")
    assert Project(adopted).analyze(form)
    assert {path: path.read_bytes() for path in source.iterdir()} == files
