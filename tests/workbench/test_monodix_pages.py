"""The workbench on a project that has adopted a monodix."""

import html
import re
import shutil
from pathlib import Path

from lexguess import Project

CITY = '<e lm="city"><i>cit</i><par n="bab/y__n"/></e>'


def shown(reply):
    return html.unescape(re.sub("<[^>]*>", "", reply["html"]))


def test_the_pages_show_elements_and_save_entries(serve, tmp_path):
    dix = shutil.copy(Path(__file__).parents[1] / "monodix" / "toy.dix", tmp_path)
    project = Project.adopt(tmp_path / "p", dix=dix)
    server = serve(project.folder)
    assert CITY in shown(server.call("turn", {"word": "cities"}))
    converted = server.upload("convert", "headword,class\ncity,bab/y__n\n", "list.csv")
    assert CITY in shown(converted)
    name, text = converted["downloads"]["entries"]
    assert (name[-4:], CITY in text) == (".xml", True)
    assert server.call("accept", {"word": "cities", "entry": "city:cit bab/y__n"})["new"]
    assert "city<n><pl>" in shown(server.call("lookup", {"verb": "analyze", "query": "cities"}))
    assert CITY in shown(server.call("word", {"entry": "city:cit bab/y__n", "fixes": []}))
    assert "toy.dix:20" in shown(server.call("lookup", {"verb": "explain", "query": "cities"}))
