"""The command that serves the workbench."""

import click

from lexguess.cli import options
from lexguess.cli.inputs import current_project
from lexguess.cli.output import note
from lexguess.faults import LexguessError
from lexguess.project import workspace_of


@click.command()
@click.option(
    "--port",
    metavar="N",
    type=click.IntRange(0, 65535),
    default=8765,
    help="The port (8765); 0 for any free one.",
)
@click.option("--corpus", metavar="FILE", help="Weigh the candidates by a corpus, and show counts.")
@options.encoding
def serve(port: int, corpus: str | None, encoding: str | None) -> None:
    """Serve the workbench to a browser on this machine, until Ctrl-C.

    \b
    Example:
      lexguess serve --corpus novel.txt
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
    from lexguess.operations.templates import NO_PROJECT, is_stand_in
    from lexguess.web.bench import Bench

    project = current_project()
    bench = Bench(project.folder, corpus, encoding)
    with listen(bench, port) as server:
        if corpus:
            from lexguess.cli.corpora import open_corpus

            open_corpus(workspace_of(project), corpus, encoding)
        bench.start(note)
        if is_stand_in(project.folder):
            note(NO_PROJECT)
        for fault in bench.status.findings or ():
            note(str(fault))
        click.echo(f"The workbench is at http://{ADDRESS}:{server.port}/ until you press Ctrl-C.")
        server.serve_forever()
