"""Hold a sitting in a process of its own. It forks workers, which threads cannot do safely."""

import signal
import subprocess
import sys
from contextlib import suppress
from multiprocessing.connection import Connection, Pipe
from pathlib import Path
from typing import Any

from lexguess.faults import LexguessError
from lexguess.web.commands import PYTHON


class SittingProcess:
    """Passes calls on to a `Sitting`, one at a time. The process ends with this one."""

    def __init__(self, folder: Path, corpus: str, encoding: str | None) -> None:
        self._link, there = Pipe()
        with there:
            command = [*PYTHON, __name__, str(there.fileno())]
            nothing = subprocess.DEVNULL
            self._process = subprocess.Popen(
                command, stdin=nothing, stdout=nothing, pass_fds=[there.fileno()]
            )
        self.call("", folder, corpus, encoding)

    @property
    def is_open(self) -> bool:
        """It can take calls."""
        return not self._link.closed

    def call(self, method: str, *arguments: object) -> Any:
        """Return what a method of the sitting returns, or raise its error."""
        try:
            self._link.send((method, arguments))
            result, error = self._link.recv()
        except (EOFError, OSError):
            self.close()
            raise LexguessError("The sitting has stopped. Reload the page to go on.") from None
        if error:
            raise error
        return result

    def close(self) -> None:
        """End the sitting. All that it has confirmed is on the disk."""
        self._link.close()
        self._process.wait()


def _serve(link: Connection) -> None:
    from lexguess.operations.growing import Sitting
    from lexguess.operations.workspace import Workspace

    _, (folder, corpus, encoding) = link.recv()
    try:
        sitting = Sitting(Workspace(folder, lambda _: None).refresh(), corpus, encoding=encoding)
    except LexguessError as error:
        return link.send((None, error))
    with sitting:
        link.send((None, None))
        while True:
            method, arguments = link.recv()
            try:
                link.send((getattr(sitting, method)(*arguments), None))
            except LexguessError as error:
                link.send((None, error))


if __name__ == "__main__":
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    with suppress(EOFError, ConnectionError):
        _serve(Connection(int(sys.argv[1])))
