"""The command that serves the workbench."""

from pathlib import Path

import click

from lexguess.building.layout import is_project
from lexguess.cli import options
from lexguess.cli.inputs import current_project
from lexguess.cli.output import note
from lexguess.faults import LexguessError
from lexguess.operations.templates import NO_PROJECT, is_stand_in, require_unused
from lexguess.project import Project, workspace_of


@click.command()
@click.option(
    "--port",
    metavar="N",
    type=click.IntRange(0, 65535),
    default=8765,
    help="The port (8765); 0 for any free one.",
)
@click.option("--corpus", metavar="FILE", help="Weigh the candidates by a corpus, and show counts.")
@click.option(
    "--new",
    metavar="DIR",
    type=click.Path(file_okay=False, path_type=Path),
    help="Start from nothing, and make the project in this folder.",
)
@options.encoding
def serve(port: int, corpus: str | None, new: Path | None, encoding: str | None) -> None:
    """Serve the workbench to a browser on this machine, until Ctrl-C.

    \b
    Examples:
      lexguess serve --corpus novel.txt
      lexguess serve --new gagauz
    """
    if corpus == "-":
        raise click.UsageError("The corpus is read more than once. Name a file.")
    try:
        from lexguess.web.app import ADDRESS, listen
    except ModuleNotFoundError as error:
        if (error.name or "").partition(".")[0] not in ("flask", "werkzeug"):
            raise
        raise LexguessError(
            "the workbench needs Flask. Install lexguess with its extra `web`, "
            "or run `pip install flask`."
        ) from None
    from lexguess.web.bench import Bench

    project = _project_in(new) if new else current_project()
    bench = Bench(project.folder if project else Path(new or "").resolve(), corpus, encoding)
    with listen(bench, port) as server:
        if project and corpus:
            from lexguess.cli.corpora import open_corpus

            open_corpus(workspace_of(project), corpus, encoding)
        if project:
            bench.start(note)
        if is_stand_in(bench.layout.root):
            note(NO_PROJECT)
        for fault in bench.status.findings or ():
            note(str(fault))
        click.echo(f"The workbench is at http://{ADDRESS}:{server.port}/ until you press Ctrl-C.")
        server.serve_forever()


def _project_in(folder: Path) -> Project | None:
    """Return the project that an earlier `--new` has made. Any other files there are refused."""
    if is_project(folder):
        return Project(folder, progress=note)
    require_unused(folder)
    return None
