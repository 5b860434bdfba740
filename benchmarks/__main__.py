"""Give every figure of docs/results.md, and draw its plots.

Each benchmark also runs alone, and then takes the names of its parts: python -m benchmarks.speed -h
"""

import os
import platform
import re
import subprocess
import sys
from contextlib import suppress
from pathlib import Path

from benchmarks.common import ROOT, data_folder, need_hfst_tools

BENCHMARKS = [
    "finnish",
    "running_text",
    "ranking",
    "asking",
    "teaching",
    "harvest",
    "growing",
    "paradigms",
    "completion",
    "learning",
    "few_tables",
    "adopting",
    "monodix",
    "exporting",
    "workbench",
    "speed",
    "reading",
]


def machine():
    processor = platform.machine()
    with suppress(OSError, TypeError):
        processor = re.search(r"model name\s*: (.*)", Path("/proc/cpuinfo").read_text())[1]
    memory = os.sysconf("SC_PAGE_SIZE") * os.sysconf("SC_PHYS_PAGES") / 2**30
    return (
        f"{processor}, {os.cpu_count()} cores, {memory:.0f} GB, Python {platform.python_version()}"
    )


def main():
    if sys.argv[1:]:
        sys.exit(__doc__)
    data_folder()
    need_hfst_tools()
    print(f"Machine: {machine()}")
    failed = []
    for name in BENCHMARKS:
        print(f"\n## benchmarks.{name}", flush=True)
        if subprocess.run([sys.executable, "-m", f"benchmarks.{name}"], cwd=ROOT).returncode:
            failed.append(name)
    if failed:
        sys.exit(f"Failed: {', '.join(failed)}")


if __name__ == "__main__":
    main()
