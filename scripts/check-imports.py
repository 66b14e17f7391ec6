"""Refuses an import that points up or makes a circle, in the extension and in the command.

Among the files and folders of one folder, imports may form no circle. At the top of the extension
they must also follow the order of src/lib.rs. A folder's mod.rs holds what its files share, so they
may import from it.
"""

import graphlib
import re
import sys
from collections import defaultdict
from collections.abc import Iterator
from pathlib import Path

Module = tuple[str, ...]
# For each folder: which of its members imports which, and one file that does so.
Imports = dict[Module, dict[tuple[str, str], Path]]

COMMENT_OR_STRING = re.compile(r"""//[^\n]*|r#".*?"#|'(?:\\.|")'|"(?:\\.|[^"\\])*\"""", re.S)
INLINE_TESTS = re.compile(r"^#\[cfg\(test\)\]\nmod \w+ \{.*?^\}", re.S | re.M)
PATH_START = re.compile(r"(?<![\w:])(?:crate|super)::")
TOKEN = re.compile(r"\s*(\w+|::|\S)")


def module_of(root: Path, file: Path) -> Module:
    parts = file.relative_to(root).with_suffix("").parts
    return parts[:-1] if parts[-1] in ("mod", "lib", "main") else parts


def paths_at(code: str, start: int) -> Iterator[Module]:
    """The paths that begin there, with braces expanded."""
    prefixes: list[Module] = []
    path: Module = ()
    follows_name = False
    for match in TOKEN.finditer(code, start):
        token = match[1]
        is_name = token.isidentifier()
        if is_name and not follows_name:
            path += (token,)
        elif token == "{" and not follows_name:
            prefixes.append(path)
        elif token != "::":
            yield path
            if token == "}" and prefixes:
                prefixes.pop()
            if not prefixes:
                return
            path = prefixes[-1]
        follows_name = is_name or token == "}"


def absolute(module: Module, path: Module) -> Module:
    for name in path:
        module = {"crate": (), "super": module[:-1], "self": module}.get(name, (*module, name))
    return module


def imports_below(root: Path) -> Imports:
    files = {module_of(root, file): file for file in sorted(root.rglob("*.rs"))}
    imports: Imports = defaultdict(dict)
    for module, file in files.items():
        if any(name.endswith("tests") for name in module):
            continue
        code = INLINE_TESTS.sub("", COMMENT_OR_STRING.sub("", file.read_text()))
        for match in PATH_START.finditer(code):
            for target in (absolute(module, path) for path in paths_at(code, match.start())):
                for depth, (own, other) in enumerate(zip(module, target)):
                    if own != other:
                        if target[: depth + 1] in files:
                            imports[module[:depth]][own, other] = file
                        break
    return imports


def circles(root: Path, imports: Imports) -> Iterator[str]:
    for folder, edges in imports.items():
        graph: graphlib.TopologicalSorter[str] = graphlib.TopologicalSorter()
        for own, other in edges:
            graph.add(own, other)
        try:
            graph.prepare()
        except graphlib.CycleError as error:
            circle = " -> ".join(reversed(error.args[1]))
            yield f"{root.joinpath(*folder)}: imports make a circle: {circle}"


def upward(layers: Path, imports: Imports) -> Iterator[str]:
    order = re.findall(r"^mod (\w+);", layers.read_text(), re.M)
    for (own, other), file in imports[()].items():
        if order.index(other) < order.index(own):
            yield f"{file}: imports {other}, which is above {own} in {layers}"


def main() -> None:
    faults: list[str] = []
    for root in map(Path, sys.argv[1:]):
        imports = imports_below(root)
        if not imports:
            faults.append(f"{root}: no imports were found")
        faults += circles(root, imports)
        if (root / "lib.rs").exists():
            faults += upward(root / "lib.rs", imports)
    sys.exit("\n".join(faults) or None)


if __name__ == "__main__":
    main()
