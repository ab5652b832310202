"""Imports point one way: core, then files and views, then the course."""

import ast
import subprocess
import sys

import pytest
from outside import ROOT

ABOVE = {
    "_core": {"_files", "_views", "_course", "charts", "explore", "book", "exercises"},
    "_files": {"_views", "_course", "charts", "explore", "book", "exercises"},
    "_views": {"_course", "book", "exercises"},
}


def imports(node):
    """Yield each import, but for those in the plot and to_excel shortcuts that results offer."""
    for child in ast.iter_child_nodes(node):
        if isinstance(child, ast.Import | ast.ImportFrom):
            yield child
        elif getattr(child, "name", None) not in ("plot", "to_excel"):
            yield from imports(child)


@pytest.mark.parametrize("layer", ABOVE)
def test_no_layer_imports_one_above_it(layer):
    for path in (ROOT / "esteach" / layer).rglob("*.py"):
        for node in imports(ast.parse(path.read_text(encoding="utf-8"))):
            module = getattr(node, "module", None) or node.names[0].name
            assert not ABOVE[layer] & set(module.split(".")[:2]), f"{path.name} imports {module}"
            if layer == "_core" and not getattr(node, "level", 0):
                assert module.split(".")[0] in {"numpy", "pandas", *sys.stdlib_module_names}


def test_importing_esteach_loads_no_plotting_or_widgets():
    code = "import sys, esteach; print({'matplotlib', 'ipywidgets', 'IPython'} & set(sys.modules))"
    assert subprocess.check_output([sys.executable, "-c", code], text=True).strip() == "set()"
