from lexguess.grammar.entries import Entry
from lexguess.harvesting.novelty import Novelty
from lexguess.project import workspace_of


def test_a_form_confirms_the_cells_that_follow_from_it_in_every_known_word(toy):
    workspace = workspace_of(toy)
    novelty = Novelty(workspace.grammar.lexemes, workspace.grammar.inflector)
    table = workspace.grammar.inflector.table(Entry("sano", "/v"))
    assert novelty.probability(table, []) > 0
    assert novelty.probability(table, ["sanon"]) == 0


def test_a_cell_that_known_words_form_in_two_ways_needs_its_own_evidence(toy):
    workspace = workspace_of(toy)
    novelty = Novelty(workspace.grammar.lexemes, workspace.grammar.inflector)
    table = workspace.grammar.inflector.table(Entry("talo", "/n"))
    shown = ["talo", "talon", "talossa"]
    chances = [novelty.probability(table, shown[:size]) for size in range(4)]
    assert chances[0] > chances[1] > chances[2] > chances[3] == 0
