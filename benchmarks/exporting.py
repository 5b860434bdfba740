"""The exports: how good the spellers are, and what each format costs.

It needs Debian's hunspell and hfst-ospell. `libreoffice` runs only on request, and needs
libreoffice-writer and python3-uno.
"""

import json
import os
import subprocess
from pathlib import Path

from benchmarks.common import (
    KOTUS,
    LEXGUESS,
    data_folder,
    finnish_copy,
    measure,
    report,
    run_parts,
    work_folder,
)
from benchmarks.speller_judges import (
    Hunspell,
    Ospell,
    forms_in,
    judge,
    russian_project,
    slips,
    tables_in,
)
from lexguess import Project

OUTPUTS = [
    ("forms", "forms.tsv"),
    ("dictionary", "words.csv"),
    ("dictionary", "words.xlsx"),
    ("dictionary", "words.html"),
    ("hunspell", "fi.oxt", "--language", "fi-FI"),
    ("zhfst", "fi.zhfst"),
]
NEAR_MISSES = 2000


def gagauz(folder):
    grammar = data_folder() / "grammars/gag"
    return Project.adopt(folder / "project", [grammar], list(grammar.glob("*.twol")))


def pite_sami(folder):
    grammar = data_folder() / "grammars/sje"
    return Project.adopt(folder / "project", [grammar], [grammar / "phonology.twolc"])


PROJECTS = {
    "russian": lambda folder: russian_project(data_folder(), folder),
    "finnish": lambda folder: finnish_copy(folder / "project"),
    "sje": pite_sami,
    "gag": gagauz,
}


def speller_row(name, suggested):
    folder = work_folder(f"exporting-{name}")
    project = PROJECTS[name](folder)
    words = project.export("forms", folder / "forms.tsv").words
    project.export("hunspell", folder / "speller")
    project.export("zhfst", folder / "speller.zhfst")
    forms = forms_in(folder / "forms.tsv")
    near_misses = slips(project, forms, NEAR_MISSES)
    judges = Hunspell(folder / "speller"), Ospell(folder / "speller.zhfst")
    verdicts = [judge(speller, forms, near_misses, suggested) for speller in judges]
    lines = len((folder / "speller.dic").read_bytes().splitlines()) - 1
    return [
        name,
        f"{words:,}",
        f"{len(forms):,}",
        f"{lines / len(forms):.3f}",
        ", ".join(str(len(verdict.refused)) for verdict in verdicts),
        ", ".join(str(len(verdict.missed)) for verdict in verdicts),
        ", ".join(f"{verdict.mended:.1%}" for verdict in verdicts),
    ]


def spellers(projects=tuple(PROJECTS), suggested=500):
    header = ["Lexicon", "Words", "Different forms", "`.dic` lines for each", "Forms flagged"]
    header += ["Near misses passed", "Right word among five"]
    rows = (speller_row(name, suggested) for name in projects)
    report("Spellers: hunspell, hfst-ospell", header, rows)


def round_trip_row(name):
    folder = work_folder(f"exporting-{name}")
    PROJECTS[name](folder).export("forms", folder / "forms.tsv")
    Project.learn(folder / "again", folder / "forms.tsv").export("forms", folder / "again.tsv")
    given, back = tables_in(folder / "forms.tsv"), tables_in(folder / "again.tsv")
    return name, f"{len(given):,}", f"{len(given & back):,}", len(back - given)


def round_trip(projects=("russian", "finnish", "sje")):
    header = ["Lexicon", "Tables", "The same after `learn`", "Others"]
    report("Forms that are learned back", header, map(round_trip_row, projects))


def kotus_project(every):
    """Return a built project with each nth line of the 2024 list, and its number of entries."""
    project = finnish_copy(work_folder(f"exporting-kotus-{every}"))
    header, *lines = (data_folder() / KOTUS["2024"]).read_text(encoding="utf-8").splitlines(True)
    for own in project.folder.glob("csv/*-headwords.csv"):
        if every > 1:
            own.unlink()
    (project.folder / "csv/kotus-headwords.csv").write_text(
        header + "".join(lines[::every]), encoding="utf-8"
    )
    for expected in project.folder.glob("csv/*-forms.csv"):
        expected.unlink()
    project.analyze("talo")
    return project.folder, len(project.to_frame())


def cost():
    (small, few), (large, many) = kotus_project(10), kotus_project(1)

    def row(name, file, *flags):
        command = [*LEXGUESS, "export", name, "-o", file, *flags]
        tenth, whole = measure(command, small), measure(command, large)
        return [
            f"`{name}`, `{Path(file).suffix}`",
            f"{whole.seconds:.0f} s",
            f"{whole.cpu_seconds:.0f} s",
            f"{whole.megabytes:.0f} MB",
            f"{(large / file).stat().st_size / 1e6:.1f} MB",
            f"{whole.cpu_seconds / tenth.cpu_seconds:.1f}",
        ]

    header = ["Format", "Time", "CPU", "Memory", "File", f"CPU over that for {few:,} words"]
    report(f"Finnish with Kotus, {many:,} words", header, (row(*output) for output in OUTPUTS))


def libreoffice():
    """Install the Finnish extension in a new profile, and ask LibreOffice about two words."""
    folder = work_folder("exporting-libreoffice")
    finnish_copy(folder / "project").export("hunspell", folder / "fi.oxt", language="fi-FI")
    profile = f"-env:UserInstallation={(folder / 'profile').as_uri()}"
    # For root, unopkg installs only for all users.
    options = [profile, *["--shared"] * (os.getuid() == 0)]
    subprocess.run(["unopkg", "add", *options, folder / "fi.oxt"], check=True)
    asking = ["/usr/bin/python3", Path(__file__).with_name("libreoffice_spelling.py"), profile]
    try:
        answers = subprocess.check_output([*asking, "fi-FI", "kaupassa", "kauppassa"], text=True)
    finally:
        subprocess.run(["unopkg", "remove", *options, "lexguess.speller.fi-FI"], check=True)
    rows = ((word, *verdict) for word, verdict in json.loads(answers).items())
    report("LibreOffice, headless", ["Word", "Accepted", "Suggestions"], rows)


if __name__ == "__main__":
    run_parts(__doc__, spellers, round_trip, cost, on_request=[libreoffice])
