"""The commands on a page of the manual print and draw what the page shows.

Usage: manual.py PAGE...

A page's `sh` blocks run in turn, in a scratch folder that has a copy of instances/. A `text` block
right after one is its standard output, in which `...` stands for the rest of a line and times may
differ. An SVG picture on the page must equal the file of its name that the commands wrote.
"""

import re
import shutil
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path

INSTANCES = Path(__file__).resolve().parent.parent / "instances"
BLOCKS = re.compile(r"^```sh\n(.*?)^```\n(?:\s*^```text\n(.*?)^```$)?", re.MULTILINE | re.DOTALL)
PICTURES = re.compile(r'(?:\]\(|src=")([^)"]+\.svg)')
TIME = re.compile(r"\d+\.\d+ s\b")
REJECTED_SET = 1


def matches(shown: str, printed: str) -> bool:
    pattern = ".*".join(map(re.escape, TIME.sub("", shown).split("...")))
    return re.fullmatch(pattern, TIME.sub("", printed)) is not None


def faults(page: Path, scratch: Path) -> Iterator[str]:
    text = page.read_text()
    shutil.copytree(INSTANCES, scratch / "instances")
    # A block starts in the folder where the last one ended.
    folder = scratch / ".folder"
    folder.write_text(str(scratch))
    blocks = BLOCKS.findall(text)
    if not blocks:
        yield "it has no commands"
    for commands, shown in blocks:
        shell = ["bash", "-ec", f"trap 'pwd >\"$0\"' EXIT\n{commands}", str(folder)]
        run = subprocess.run(shell, cwd=folder.read_text().strip(), capture_output=True, text=True)
        if run.returncode not in ((0, REJECTED_SET) if shown else (0,)):
            yield f"{commands}ended with status {run.returncode}:\n{run.stderr}"
        elif shown and not matches(shown, run.stdout):
            yield f"{commands}printed\n{run.stdout}{run.stderr}and the page shows\n{shown}"
    for link in PICTURES.findall(text):
        written = [path.read_bytes() for path in scratch.rglob(Path(link).name)]
        if written != [(page.parent / link).read_bytes()]:
            yield f"{link} is not what the commands draw; run them, and commit their picture"


def main(pages: list[str]) -> int:
    if not pages:
        sys.exit(__doc__)
    failed = 0
    for page in pages:
        with tempfile.TemporaryDirectory() as scratch:
            found = list(faults(Path(page), Path(scratch)))
        failed += bool(found)
        for fault in found:
            print(f"{page}: {fault}")
    print(f"manual: {len(pages) - failed} passed, {failed} failed")
    return 1 if failed else 0


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
