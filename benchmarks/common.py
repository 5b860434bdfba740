"""What the benchmarks share: their data, their work folders, a stopwatch and the report's form."""

import argparse
import inspect
import os
import shutil
import subprocess
import sys
import tempfile
import time
from collections import defaultdict
from dataclasses import dataclass
from pathlib import Path

from lexguess import Project

ROOT = Path(__file__).resolve().parents[1]
KOTUS = {"2024": "kotus/nykysuomensanalista2024.csv", "2006": "kotus/kotus-sanalista_v1.xml"}
LEXGUESS = [sys.executable, "-m", "lexguess"]


def run_parts(description, *parts, on_request=()):
    """Run the functions that the command line names, or else all of `parts`.

    A function's parameters are its options: `def voikko(sample=3000)` takes `--sample N`. A default
    that is a list takes several values, and a list of names takes any of those names. A
    default of False makes a switch.
    """
    named = {part.__name__.replace("_", "-"): part for part in (*parts, *on_request)}
    usual = list(named)[: len(parts)]
    parser = argparse.ArgumentParser(
        description=description, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    default = ", ".join(usual) if on_request else "all"
    parser.add_argument("parts", nargs="*", help=f"any of {', '.join(named)}; by default {default}")
    options = {name: inspect.signature(part).parameters for name, part in named.items()}
    defaults = defaultdict(dict)
    for name in named:
        for option in options[name].values():
            defaults[option.name][name] = option.default
    for option, by_part in defaults.items():
        _add_option(parser, option, by_part)
    given = vars(parser.parse_args())
    chosen = given.pop("parts") or usual
    if unknown := set(chosen) - named.keys():
        parser.error(f"no part is called {min(unknown)}")
    if unused := given.keys() - {option for name in chosen for option in options[name]}:
        parser.error(f"--{min(unused)} is for {', '.join(defaults[min(unused)])}")
    for name in chosen:
        named[name](**{option: given[option] for option in given.keys() & options[name].keys()})


def _add_option(parser, option, defaults):
    """Add the flag for a parameter, given its default in each part that has it."""
    if all(default is False for default in defaults.values()):
        parser.add_argument(f"--{option}", action="store_true", default=argparse.SUPPRESS)
        return
    several = isinstance(next(iter(defaults.values())), list | tuple)
    values = [v for default in defaults.values() for v in (default if several else [default])]
    are_names = several and isinstance(values[0], str)
    parser.add_argument(
        f"--{option}",
        type=type(values[0]),
        nargs="+" if several else None,
        choices=list(dict.fromkeys(values)) if are_names else None,
        default=argparse.SUPPRESS,
        help="; ".join(f"{name}: {'all' if are_names else d}" for name, d in defaults.items()),
    )


def need_hfst_tools():
    if not shutil.which("hfst-lookup"):
        sys.exit("Install the HFST command-line tools (Debian: hfst).")


def data_folder():
    folder = os.environ.get("LEXGUESS_DATA")
    if not folder or not Path(folder).is_dir():
        sys.exit("Set LEXGUESS_DATA to the folder of public data sets: see docs/credits.md.")
    return Path(folder).resolve()


def work_folder(name, keep=False):
    """Return a folder under build/. It is emptied, unless the last run's work is worth `keep`."""
    folder = ROOT / "build" / "benchmarks" / name
    if not keep:
        shutil.rmtree(folder, ignore_errors=True)
    folder.mkdir(parents=True, exist_ok=True)
    return folder


def finnish_copy(folder, styles=(), built=True):
    """Return a copy of the Finnish project in `folder`, with the checkout's build if `built`."""
    shutil.rmtree(folder, ignore_errors=True)
    project = Project.init(folder, "finnish", styles=styles)
    if built and (ROOT / "build" / "work").is_dir():
        others = shutil.ignore_patterns("benchmarks")
        shutil.copytree(ROOT / "build", folder / "build", ignore=others, dirs_exist_ok=True)
    return project


@dataclass(frozen=True)
class Cost:
    seconds: float
    cpu_seconds: float
    megabytes: float
    """The peak of all the command's processes together, with shared pages counted once."""


def measure(command, folder=None, stdin=os.devnull, stdout=os.devnull):
    """Run a command that must succeed, with files as its input and output, and return its cost."""
    with (
        Path(stdin).open("rb") as source,
        Path(stdout).open("wb") as target,
        tempfile.TemporaryFile() as messages,
    ):
        start = time.perf_counter()
        process = subprocess.Popen(
            list(map(str, command)), cwd=folder, stdin=source, stdout=target, stderr=messages
        )
        peak, sampled = 0, start
        while not (ended := os.wait4(process.pid, os.WNOHANG))[0]:
            # Watching takes time from a command that uses all the cores, so it is done sparingly.
            so_far = time.perf_counter() - start
            time.sleep(min(max(so_far / 500, 0.001), 0.1))
            if time.perf_counter() - sampled > min(max(so_far / 10, 0.5), 2):
                peak, sampled = max(peak, kilobytes(process.pid)), time.perf_counter()
        seconds = time.perf_counter() - start
        _, status, usage = ended
        process.returncode = os.waitstatus_to_exitcode(status)
        if process.returncode:
            messages.seek(0)
            sys.exit(f"{command} failed:\n{messages.read().decode(errors='replace')[-2000:]}")
    return Cost(seconds, usage.ru_utime + usage.ru_stime, max(peak, usage.ru_maxrss) / 1024)


def kilobytes(pid):
    try:
        lines = Path(f"/proc/{pid}/smaps_rollup").read_text().splitlines()
        tasks = Path(f"/proc/{pid}/task").iterdir()
        children = [child for task in tasks for child in (task / "children").read_text().split()]
    except OSError:  # The process has just ended.
        return 0
    own = sum(int(line.split()[1]) for line in lines if line.startswith("Pss:"))
    return own + sum(map(kilobytes, children))


def report(title, header, rows):
    """Print a table in Markdown, as docs/results.md has it. Each row shows when it is ready."""
    print(f"\n### {title}\n\n| {' | '.join(header)} |\n|{'---|' * len(header)}", flush=True)
    for row in rows:
        print(f"| {' | '.join(map(str, row))} |", flush=True)
