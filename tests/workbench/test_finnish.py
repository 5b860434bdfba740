"""Finnish and English words that the pages once got wrong. Nothing here changes a project."""

from tests.workbench.acting import cell, click, enter, expect, upload


def test_finnish_words_are_known_asked_about_corrected_and_explained(finnish, serve, open_page):
    server = serve(finnish.folder)
    page = open_page(server, "/")
    for word in "minua", "eivät", "kaksikymmentä":
        enter(page, "word", word)
        expect(page.locator("#turn h2")).to_have_text(f"{word} is in the lexicon")
    enter(page, "word", "FaceTubessa")
    enter(page, "form", "FaceTube")
    expect(page.locator(".sheet")).to_have_attribute("data-entry", "FaceTube /n")
    enter(page, "word", "tviittasi")
    expect(cell(page, "+V+IMPV+ACT+NEG")).to_contain_text("älkää tviitatko")
    enter(page, "word", "Kangasalan")
    enter(page, "form", "Kangasalla")
    expect(cell(page, "+N+SG+ADE")).to_have_attribute("data-text", "Kangasalla")
    expect(page.locator(".grid").first.locator("th[scope=col]")).to_have_text(
        ["singular", "plural"]
    )

    page.goto(f"{server.url}/grammar")
    for query, form, shown in [
        ("talo+N+Pl+Ine", "", 'Did you mean "+PL+INE"?'),
        ("sanoa+V+PAST+ACT+SG1", "", '+1SG"?'),
        ("katto", "katon", "katto+N+SG+GEN → katon"),
        ("koira+N+PL+GEN", "koirain", 'its style "archaic" is off'),
    ]:
        page.fill("[name=query]", query)
        enter(page, "form", form)
        expect(page.locator("#result")).to_contain_text(shown)

    page.goto(f"{server.url}/convert")
    upload(page, "rows.tsv", "sumea\t\tadjektiivi\t15\nsumu\t\tsubstantiivi\t1\n")
    page.get_by_text("If the file is misread").click()
    page.fill("[name=headword_column]", "1")
    enter(page, "class_column", "4")
    expect(page.locator(".converted li", has_text="sumea")).to_contain_text("/a")


def test_an_irregular_english_word_is_not_converted_anew(english, serve, open_page):
    server = serve(english.folder)
    page = open_page(server, "/convert")
    upload(page, "nouns.csv", "headword,class\nchild,N\nblick,N\n")
    click(page, "Convert")
    expect(page.locator("#other .word")).to_have_text(["child"])
    expect(page.locator("#new .word")).to_have_text(["blick"])
    reply = server.call("lookup", {"verb": "explain", "query": "NEG+foo+Adj"})
    assert "lemma &#34;foo&#34;" in reply["html"]


def test_an_unknown_lemma_is_told_from_its_bracketed_tags(adopted, serve):
    server = serve(adopted)
    reply = server.call("lookup", {"verb": "explain", "query": "sokuk<n><nom>"})
    assert "lemma &#34;sokuk&#34;. Did you mean &#34;sokak&#34;" in reply["html"]
