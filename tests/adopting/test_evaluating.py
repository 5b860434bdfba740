def test_new_entries_in_lexc_measure_an_adopted_grammar(giella, tmp_path):
    path = tmp_path / "new.lexc"
    path.write_text("LEXICON Noun\nmatto:matto N_EVEN ;\nkukka:kukka N_EVEN ;\n")
    result = giella.evaluate(path)
    assert (result.words, result.hidden, result.lemma_first, result.settled) == (2, 0, 1, 1)


def test_lemmas_with_their_classes_train_an_adopted_grammar(giella, tmp_path):
    path = tmp_path / "list.txt"
    path.write_text("matto N_EVEN\nxq N_EVEN\n")
    done = giella.train(path)
    assert (done.entries, [warning.line for warning in done.warnings]) == (1, [2])
    assert "\nending,^matto,^matto,N_EVEN," in (giella.folder / done.file).read_text()
