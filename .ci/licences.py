"""`licences.py TARGET [PACKAGE]`: prints the licences of the crates that go into the program for that target."""

import json
import subprocess
import sys
from collections import defaultdict
from pathlib import Path

NAMES = ("licen", "copying", "notice", "copyright", "unlicense")


def cargo(*arguments: str) -> str:
    return subprocess.run(["cargo", *arguments, "--locked"], check=True, stdout=subprocess.PIPE, text=True).stdout


def texts_in(folder: Path) -> set[str]:
    """The licence files of a crate, and of the fonts in it."""
    named = (file for file in [*folder.glob("*"), *folder.glob("assets/*/*")] if file.name.lower().startswith(NAMES))
    files = [*named, *folder.glob("fonts/*.txt"), *folder.glob("LICENSES/*")]
    return {file.read_text(encoding="utf-8", errors="replace").strip() for file in files if file.is_file()}


def main(target: str, root: str = "llp-tower") -> None:
    tree = cargo("tree", "--package", root, "--target", target, "--edges", "normal,no-proc-macro", "--prefix", "none")
    linked = {tuple(line.split()[:2]) for line in tree.splitlines()}
    packages = json.loads(cargo("metadata", "--format-version", "1", "--filter-platform", target))["packages"]
    users: dict[str, list[str]] = defaultdict(list)
    print("llp-tower is built with the Rust standard library (MIT OR Apache-2.0), and with these crates.\n")
    for package in packages:
        if package["source"] and (package["name"], f"v{package['version']}") in linked:
            print(f"{package['name']} {package['version']}: {package['license']}  {package['repository'] or ''}")
            for text in sorted(texts_in(Path(package["manifest_path"]).parent)):
                users[text].append(package["name"])
    for text, names in users.items():
        print(f"\n{'=' * 79}\n{', '.join(names)}\n\n{text}")


if __name__ == "__main__":
    main(*sys.argv[1:])
