"""No slip of the hand, stale tab or lost connection costs work, or decides a word unseen."""

from tests.workbench.acting import (
    cell,
    click,
    enter,
    expect,
    press,
    ready,
    refused,
    start_queue,
    told,
    upload,
)

TEXT = "Se oli suuri talo järven rannalla. Talon katto oli punainen ja uusi.\n" * 3


def test_typing_decides_nothing_wherever_the_focus_is(toy, serve, open_page):
    server = serve(toy.folder)
    page = open_page(server, "/")
    page.check("[name=lemma]")
    page.fill("[name=tags]", "noun")
    for word in "talo", "melo":
        enter(page, "word", word)
        click(page, "Accept")
    expect(page.locator("[name=lemma]")).not_to_be_checked()
    expect(page.locator("[name=tags]")).to_have_value("")
    press(page, "Escape")
    page.keyboard.type("juutuubi")
    expect(page.locator("[name=word]")).to_have_value("juutuubi")

    page = open_page(server, "/review")
    start_queue(page, "sumu\nkumi\n")
    page.keyboard.type("rausa\n")
    refused(page, "rausa")
    expect(page.locator("#word")).to_have_text("sumu")
    expect(page.locator("#done")).to_have_text("0 of 2")
    assert server.saved() == ["talo /n", "melo /n"]


def test_a_second_click_or_a_stale_tab_decides_nothing_more(toy, serve, open_page):
    server = serve(toy.folder)
    page = open_page(server, "/review")
    start_queue(page, "talo\nmelo\nsumu\nsalku\nkumi\n")
    for action, following in ("accept", "melo"), ("rejected", "sumu"):
        page.evaluate(
            """async (action) => {
                const click = () => document.querySelector(`[data-action=${action}]`)
                    .dispatchEvent(new MouseEvent("click", { bubbles: true, detail: 1 }));
                click();
                await new Promise((done) => setTimeout(done, 250));
                click();
            }""",
            action,
        )
        ready(page)
        expect(page.locator("#word")).to_have_text(following)

    stale = open_page(server, "/review")
    click(page, "Accept")
    click(stale, "Reject")
    refused(stale, '"sumu" has been decided meanwhile: Saved sumu.')
    click(stale, "Show this table")
    click(page, "Accept")
    click(stale, "Accept")
    refused(stale, "Saved salku.")
    expect(stale.locator("#word")).to_have_text("kumi")
    assert len(server.saved()) == 3


def test_an_open_correction_is_not_lost_to_a_click_on_accept(shared_server, open_page):
    page = open_page(shared_server, "/?word=talo")
    cell(page, "+N+GEN").get_by_role("button").click()
    page.keyboard.type("talvon")
    click(page, "Accept")
    expect(cell(page, "+N+GEN")).to_have_attribute("data-text", "talvon")
    assert shared_server.saved() == []


def test_an_undo_waits_for_a_server_that_is_down(toy, serve, open_page):
    server = serve(toy.folder)
    page = open_page(server, "/?word=talo")
    click(page, "Accept")
    server.kill()
    click(page, "Undo")
    refused(page, "does not answer")
    serve(toy.folder, "--port", server.port)
    expect(page.locator("#problem")).to_be_empty()
    click(page, "Undo")
    told(page, "Took talo out.")
    assert server.saved() == []


def test_a_text_is_not_taken_for_a_list_and_is_remembered_as_a_corpus(toy, serve, open_page):
    server = serve(toy.folder)
    page = open_page(server, "/review")
    start_queue(page, "sumu\n")
    page.get_by_text("Start a new queue").click()
    upload(page, "novel.txt", TEXT)
    click(page, "Start")
    refused(page, "novel.txt is a running text")
    assert server.call("queue")["next"]["word"] == "sumu"
    page.check("[value=coverage]")
    click(page, "Start")
    expect(page.locator("#word")).to_have_text("oli")
    server.kill()

    page = open_page(serve(toy.folder), "/review")
    expect(page.locator("blockquote")).to_have_text("Se oli suuri talo järven rannalla.")


def test_a_word_that_was_taken_back_on_another_page_is_offered_again(toy, serve, open_page):
    server = serve(toy.folder)
    server.upload("queue", "talon\nmelo\n")
    guess = open_page(server, "/?word=talo")
    click(guess, "Accept")
    review = open_page(server, "/review")
    expect(review.locator("#word")).to_have_text("melo")
    click(guess, "Undo")
    review.reload()
    expect(review.locator("#word")).to_have_text("talon")


def test_a_lookup_is_there_after_a_reload_and_enter_explains_an_expected_form(
    shared_server, open_page
):
    page = open_page(shared_server, "/grammar")
    page.fill("[name=query]", "alku")
    click(page, "Generate")
    click(page, "+N+GEN")
    expect(page.locator("#result code")).to_have_text("alun")
    enter(page, "form", "alkun")
    page.reload()
    expect(page.locator("#result")).to_contain_text("Weak grade")
    expect(page.locator("[name=form]")).to_have_value("alkun")


def test_a_message_names_the_boxes_of_the_page(shared_server, open_page):
    page = open_page(shared_server, "/convert")
    upload(page, "odd.csv", "a,b,c\ntalo,x,1\n")
    click(page, "Convert")
    refused(page, 'the box "Headword column"')


def test_the_corner_never_claims_a_failed_build_to_be_up_to_date(toy, write, serve):
    write({"lexc/mine.lexc": "talo /n\n"})
    assert "Up to date" not in serve(toy.folder).request("GET", "/").text
