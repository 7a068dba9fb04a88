"""The folders of src/ import what the table in ARCHITECTURE.md says: no more, and no less.

The files of src/io, where it is easy to slip, import each other in no cycle.
"""

import re
import sys
from collections import defaultdict
from graphlib import CycleError, TopologicalSorter
from pathlib import Path

SOURCE = Path("src")
PUBLIC = "the public API"


def table() -> dict[str, set[str]]:
    """Each folder with what it imports, in the order of the rows."""
    text = Path("ARCHITECTURE.md").read_text()
    rows = re.findall(r"^\| `(\w+)/` \|.*\|(.*)\|$", text, re.MULTILINE)
    return {
        folder: set(re.findall(r"`(\w+)`", cell)) | ({PUBLIC} if PUBLIC in cell else set())
        for folder, cell in rows
    }


def code(path: Path) -> str:
    """A file without its comments and its tests."""
    text = "" if path.name == "tests.rs" else path.read_text()
    text = re.split(r"#\[cfg\(test\)\]\n(?:mod tests \{|#\[test\])", text)[0]
    return re.sub(r"//.*", "", text)


def roots(path: Path) -> set[str]:
    """The first name of each path that starts at the crate's root. `solve` is also a function."""
    depth = len(path.relative_to(SOURCE).parts) - (path.name == "mod.rs")
    start = rf"\b(?:crate::|(?<!::)(?:super::){{{depth}}})"
    paths = re.findall(start + r"(\w+|\{[^;]*\})", code(path).replace("::solve(", "::call("))
    return {name for text in paths for name in re.findall(r"(?:^|[{,]\s*)(\w+)", text)}


def module(path: Path) -> tuple[str, ...]:
    parts = path.relative_to(SOURCE).with_suffix("").parts
    return parts[:-1] if parts[-1] == "mod" else parts


def spelt_out(tree: str) -> list[str]:
    """The paths in `a::{b, c::{d, e}}`."""
    group = re.search(r"((?:\w+::)*)\{([^{}]*)\}", tree)
    if group is None:
        return re.findall(r"[\w:]+", tree)
    flat = ",".join(group[1] + item.strip() for item in group[2].split(",") if item.strip())
    return spelt_out(tree.replace(group[0], flat))


def cycle_in(folder: str) -> list[str]:
    """Some files of `folder` that import each other in a ring, if there are any."""
    texts = {module(path): code(path) for path in (SOURCE / folder).rglob("*.rs")}
    exports = re.findall(r"pub use ([^;]*);", texts[(folder,)])
    homes = {path.split("::")[-1]: path.split("::") for it in exports for path in spelt_out(it)}

    def resolve(owner: tuple[str, ...], path: str) -> tuple[str, ...]:
        found = list(owner)
        for part in path.split("::"):
            step = homes.get(part, [part]) if found == [folder] else [part]
            found = {"crate": [], "super": found[:-1], "self": found}.get(part, found + step)
        while found and tuple(found) not in texts:
            found.pop()
        return tuple(found)

    uses = {
        owner: {
            resolve(owner, path)
            for tree in re.findall(r"\buse ([^;]*);", text) + re.findall(r"super::[\w:]+\w\(", text)
            for path in spelt_out(tree)
        }
        - {owner, (folder,), ()}
        for owner, text in texts.items()
    }
    try:
        TopologicalSorter(uses).prepare()
    except CycleError as error:
        return ["a cycle: " + " <- ".join("/".join(name) for name in error.args[1])]
    return []


def faults() -> list[str]:
    stated = table()
    folders = {path.name for path in SOURCE.iterdir() if path.is_dir()}
    found = [f"{name}/ is not both in src/ and in the table" for name in folders ^ set(stated)]
    used: defaultdict[str, set[str]] = defaultdict(set)
    for folder in folders - {"bin", "testing"}:
        for path in (SOURCE / folder).rglob("*.rs"):
            used[folder] |= {name if name in folders else PUBLIC for name in roots(path)}
    above = {PUBLIC}
    for folder, imports in stated.items():
        found += [f"{folder}/ lists {name}, which is no row above it" for name in imports - above]
        if folder in used and used[folder] - {folder} != imports:
            found.append(f"{folder}/ imports {sorted(used[folder] - {folder})}")
        above.add(folder)
    engines = [path for path in (SOURCE / "engine").iterdir() if path.is_dir()]
    for engine in engines:
        others = "|".join(other.name for other in engines if other != engine)
        for path in engine.rglob("*.rs"):
            if re.search(rf"(engine|super)::(\{{[^;]*)?\b({others})::", code(path)):
                found.append(f"{path} imports another engine")
    return found + cycle_in("io")


if __name__ == "__main__":
    messages = faults()
    print("\n".join(messages) or "imports: the table holds")
    sys.exit(1 if messages else 0)
