"""Release builds of the working tree and of earlier revisions."""

import json
import subprocess
from pathlib import Path

from .process import BenchmarkError
from .settings import ROOT, Settings


def build(source: Path, *options: str | Path) -> Path:
    command = ["cargo", "build", "--release", "--locked", "--bin", "secdom", *options]
    command.append("--message-format=json-render-diagnostics")
    messages = subprocess.run(command, cwd=source, check=True, stdout=subprocess.PIPE).stdout
    return Path(
        next(filter(None, (json.loads(m).get("executable") for m in messages.splitlines())))
    )


def build_revision(settings: Settings) -> Path:
    """Builds --revision from a copy, so that the working tree and its build stay as they are."""
    if settings.baseline:
        return settings.baseline.resolve()
    source, archive = settings.scratch / "revision", settings.scratch / "revision.tar"
    source.mkdir(exist_ok=True)
    try:
        subprocess.run(["git", "archive", "-o", archive, settings.revision], cwd=ROOT, check=True)
        # With the files' old dates, cargo would take another revision's build for this one's.
        subprocess.run(["tar", "-xmf", archive, "-C", source], check=True)
        return build(source, "--target-dir", ROOT / "target/revision")
    except subprocess.CalledProcessError as error:
        raise BenchmarkError(f"cannot build revision {settings.revision}") from error
