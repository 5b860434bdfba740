"""All that a release offered to programs is still there, and the check notices when it is not."""

import copy
import dataclasses
import types

import click
import pytest

import lexguess
from tests.compatibility.command_line import commands, json_fields, root_command
from tests.compatibility.comparing import losses
from tests.compatibility.driving import run_json
from tests.compatibility.interface import PARTS, is_setting
from tests.compatibility.python_names import exported_names


@pytest.mark.parametrize("part", PARTS)
def test_the_released_interface_is_still_there(recorded, release, part):
    assert recorded[part]
    lost = losses(recorded[part], PARTS[part](release))
    assert not lost, "\n".join(lost)


def test_an_error_holds_its_faults(tmp_path):
    """An attribute of the instance, which no description of the class shows."""
    with pytest.raises(lexguess.LexguessError) as raised:
        lexguess.Project(tmp_path)
    assert [type(fault) for fault in raised.value.faults] == [lexguess.Fault]


@pytest.fixture
def guess_losses(recorded, monkeypatch):
    """Replace some flags of the real `guess` with others, and return what the check says."""
    root = root_command()
    guess = root.get_command(click.Context(root), "guess")

    def check(without, *added):
        kept = [parameter for parameter in guess.params if without not in parameter.opts]
        monkeypatch.setattr(guess, "params", [*kept, *added])
        return losses(recorded["commands"], commands(root))

    return check


@pytest.mark.parametrize(
    ("without", "added", "complaints"),
    [
        ("--same", [], ["guess --same: is gone"]),
        ("--same", [click.Option(["--same"])], ["guess --same values: was 0, and is 1"]),
        ("--not", [click.Option(["--not"])], ["guess --not repeats: was True, and is False"]),
        ("--top", [click.Option(["--top"], default=5)], ["guess --top default: was 10, and is 5"]),
        (
            "--corpus",
            [click.Option(["--corpus"], required=True)],
            ["guess --corpus: is now required"],
        ),
        (
            None,
            [click.Option(["--brand-new"], required=True)],
            ["guess --brand-new: is new and required"],
        ),
        (None, [click.Option(["--brand-new"])], []),
    ],
)
def test_a_changed_flag_is_noticed_and_an_added_one_passes(
    guess_losses, without, added, complaints
):
    assert guess_losses(without, *added) == complaints


def test_a_changed_json_field_is_noticed_and_an_added_one_passes(recorded, release):
    printed = run_json(release / "written" / "project", "guess", "sorvan")

    def complaints(change):
        (line,) = copy.deepcopy(printed)
        change(line["candidates"])
        return losses(recorded["json"]["guess"], json_fields([line]))

    assert complaints(lambda all_: [one.update(brand_new=1) for one in all_]) == []
    assert complaints(lambda all_: [one.pop("known") for one in all_]) == [
        "candidates[].known: is gone"
    ]
    assert complaints(lambda all_: all_[0].pop("lemma")) == [
        "candidates[].lemma types: was ['string'], and is ['absent', 'string']"
    ]
    assert complaints(lambda all_: [one.update(weight="0.5") for one in all_]) == [
        "candidates[].weight types: was ['number'], and is ['string']"
    ]


@pytest.mark.parametrize(
    ("method", "complaints"),
    [
        (lambda self, entry: 0, ["all: is gone"]),
        (lambda self, entry, *, all=True: 0, ["all default: was 'False', and is 'True'"]),
        (lambda self, text, *, all=False: 0, ["entry: is gone", "text: is new and required"]),
        (lambda self, *, entry, all=False: 0, ["entry place: is gone"]),
        (lambda self, new=0, entry="", *, all=False: 0, ["entry place: was 1, and is 2"]),
        (lambda self, entry, *, all=False, new: 0, ["new: is new and required"]),
        (lambda self, entry="", all=False, *, new=0: 0, []),
    ],
)
def test_a_changed_parameter_is_noticed_and_an_optional_one_passes(
    recorded, monkeypatch, method, complaints
):
    method.__annotations__["return"] = lexguess.Inflection
    monkeypatch.setattr(lexguess.Project, "inflect", method)
    place = "Project members inflect() parameters"
    assert losses(recorded["python"], exported_names(lexguess)) == [
        f"{place} {complaint}" for complaint in complaints
    ]


def test_a_field_that_is_gone_from_a_result_is_noticed(recorded):
    kept = [f.name for f in dataclasses.fields(lexguess.UnknownWord) if f.name != "lemma"]
    fewer = dataclasses.make_dataclass("UnknownWord", [(name, str) for name in kept])
    package = types.SimpleNamespace(__name__="lexguess", __all__=["UnknownWord"], UnknownWord=fewer)
    lost = losses(recorded["python"]["UnknownWord"], exported_names(package)["UnknownWord"])
    assert "members lemma: is gone" in lost


def test_a_key_that_is_no_setting_is_noticed(tmp_path):
    keys = "zero", "zerro", "compounds.shortest", "compounds.longest"
    assert [is_setting(tmp_path, key) for key in keys] == [True, False, True, False]
