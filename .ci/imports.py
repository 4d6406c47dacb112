"""`imports.py SRC`: fails if files of the crate import each other in a circle, or a folder imports from one above it.

A name counts as an import of the file that defines it, however many re-exports lie between. `mod` and `pub use` are not
imports, and neither is anything in a file of tests.
"""

import re
import sys
from collections.abc import Iterator
from graphlib import CycleError, TopologicalSorter
from pathlib import Path

Module = tuple[str, ...]
LAYERS = [
    "platform",
    "base",
    "plants",
    "symbolic",
    "analysis",
    "supervisors",
    "formats",
    "explain",
    "sim",
    "practice",
    "scenario",
    "experiment",
    "gui",
    "cli",
    "scripting",
    "api",
]
USE = re.compile(r"^\s*(pub(?:\(\w+\))?\s+)?use\s+([^;]+);", re.MULTILINE)


def paths_in(tree: str) -> Iterator[Module]:
    """`a::{b, c::{d, e}}` as a::b, a::c::d and a::c::e."""
    prefixes: list[list[str]] = [[]]
    current: list[str] = []
    for token in [*re.findall(r"\w+|[{},*]", re.sub(r"\s+as\s+\w+", "", tree)), ","]:
        if token == "{":
            prefixes.append(prefixes[-1] + current)
            current = []
        elif token in ",}":
            if current:
                yield tuple(name for name in prefixes[-1] + current if name not in ("self", "*"))
            current = []
            if token == "}":
                prefixes.pop()
        else:
            current.append(token)


class Crate:
    def __init__(self, source: Path) -> None:
        self.text: dict[Module, str] = {}
        for file in source.rglob("*.rs"):
            parts = file.relative_to(source).with_suffix("").parts
            if not parts[-1].endswith(("tests", "testing", "main")) and "tests" not in parts:
                module = parts[:-1] if parts[-1] in ("mod", "lib") else parts
                self.text[module] = re.sub(r"//.*", "", file.read_text(encoding="utf-8"))

    def uses(self, module: Module, public: bool) -> Iterator[Module]:
        for visibility, tree in USE.findall(self.text[module]):
            if bool(visibility) == public:
                yield from paths_in(tree)

    def home(self, module: Module, path: Module) -> Module | None:
        """The file that defines `path` as `module` writes it. None for another crate's."""
        if path[0] == "crate":
            module, path = (), path[1:]
        elif path[0] != "super" and (*module, path[0]) not in self.text:
            return None
        for name in path:
            if name == "super":
                module = module[:-1]
            elif (*module, name) in self.text:
                module = (*module, name)
            else:
                exported = (use for use in self.uses(module, public=True) if use[-1] == name and len(use) > 1)
                return next((self.home(module, use) for use in exported), module)
        return module

    def imports(self, module: Module) -> set[Module]:
        spelled_out = re.findall(r"(?<![$\w:])((?:crate|super)(?:::\w+)+)", USE.sub("", self.text[module]))
        children = re.findall(r"(?<![\w:])(\w+(?:::\w+)+)", USE.sub("", self.text[module]))
        paths = [*self.uses(module, public=False), *(tuple(path.split("::")) for path in spelled_out + children)]
        return {home for path in paths if (home := self.home(module, path)) is not None and home != module}


def main(source: Path) -> int:
    crate = Crate(source)
    graph = {module: crate.imports(module) for module in crate.text}
    try:
        TopologicalSorter(graph).prepare()
    except CycleError as error:
        print("import circle:", " <- ".join("::".join(module) for module in error.args[1]))
        return 1
    for module, imported in graph.items():
        for other in imported:
            if module and other and LAYERS.index(other[0]) > LAYERS.index(module[0]):
                print(f"{'::'.join(module)} imports {'::'.join(other)}, which is in a layer above it")
                return 1
    print(f"imports: {sum(map(len, graph.values()))} among {len(graph)} files, and no circle")
    return 0


if __name__ == "__main__":
    sys.exit(main(Path(sys.argv[1])))
