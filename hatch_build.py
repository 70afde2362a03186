"""Build a wheel that installs one package, `textonic`.

A checkout has `app.py`, `server/` and the rest at its top level, where they would clash with other projects' modules
once installed. This hook copies them under `textonic/` and prefixes their imports of each other, in the wheel alone.
Strings are not rewritten, so code that names a module in a string must derive the name from `__package__`.
"""

import ast
import shutil
import tempfile
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from hatchling.builders.hooks.plugin.interface import BuildHookInterface

PACKAGE = "textonic"
CONTENTS = ("app.py", "assets", "components", "pages", "pipeline", "server")
OWN_MODULES = frozenset(Path(name).stem for name in CONTENTS)


class SinglePackageHook(BuildHookInterface):  # type: ignore[type-arg]
    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        self.staging = tempfile.TemporaryDirectory()
        if version == "editable":  # it runs the checkout as it is
            return
        package = Path(self.staging.name)
        copy_contents(Path(self.root), package)
        for path in package.rglob("*.py"):
            path.write_bytes(prefix_imports(path.read_bytes(), path.relative_to(package).as_posix()))
        (package / "__init__.py").write_text(f'"""{self.metadata.core.description}"""\n', encoding="utf-8")
        build_data["force_include"][str(package)] = PACKAGE
        scripts = self.metadata.core.scripts
        scripts.update({command: f"{PACKAGE}.{function}" for command, function in scripts.items()})

    def finalize(self, version: str, build_data: dict[str, Any], artifact_path: str) -> None:
        self.staging.cleanup()


def copy_contents(checkout: Path, package: Path) -> None:
    for name in CONTENTS:
        if (checkout / name).is_dir():
            shutil.copytree(checkout / name, package / name, ignore=shutil.ignore_patterns("__pycache__", ".*"))
        else:
            shutil.copy(checkout / name, package)


def prefix_imports(source: bytes, filename: str) -> bytes:
    """Return a module's source with `textonic.` before each import of our own modules. Line numbers do not change."""
    lines = source.splitlines(keepends=True)
    for line, column, name in sorted(_own_imports(source, filename), reverse=True):
        text = lines[line - 1]
        start = text.index(name.encode(), column)
        lines[line - 1] = text[:start] + f"{PACKAGE}.".encode() + text[start:]
    return b"".join(lines)


def _own_imports(source: bytes, filename: str) -> Iterator[tuple[int, int, str]]:
    """Yield, for each import of one of our modules, its line, the byte to search that line from, and the module."""
    for node in ast.walk(ast.parse(source, filename)):
        if isinstance(node, ast.ImportFrom) and node.module and not node.level and _is_own(node.module):
            yield node.lineno, node.col_offset, node.module
        elif isinstance(node, ast.Import):
            for alias in node.names:
                if not _is_own(alias.name):
                    continue
                if not alias.asname:  # with the prefix, it would bind the name `textonic` instead
                    raise ValueError(
                        f"{filename}:{alias.lineno}: `import {alias.name}` cannot be moved into the wheel. "
                        "Write `from … import …` or `import … as …`."
                    )
                yield alias.lineno, alias.col_offset, alias.name


def _is_own(module: str) -> bool:
    return module.partition(".")[0] in OWN_MODULES
