"""The rules for imports: down the layers only, between topics by a short list, in no circle."""

import ast
import graphlib
from pathlib import Path

import pytest

import pdmtp

PACKAGE = Path(pdmtp.__file__).parent
MODULES = {
    ".".join(path.relative_to(PACKAGE.parent).with_suffix("").parts).removesuffix(".__init__"): path
    for path in PACKAGE.rglob("*.py")
}
TOPICS = {path.parent.name for path in PACKAGE.glob("procedures/*/__init__.py")}
LAYERS = ["errors", "extras", "kernels", "table", "catalogue", "procedures"]  # then the edges
BORROWS = {
    "comparisons": {"correlation", "intervals"},
    "families": {"discrete"},
    "gatekeeping": {"graphs"},
    "intervals": {"correlation", "gatekeeping", "graphs", "selection"},
    "screens": {"correlation", "families", "intervals"},
    "safety": {"discrete"},
    "selection": {"gatekeeping"},
    "sequential": {"graphs", "intervals"},
}


def imports(module, typing_too=True):
    """The modules that a module imports, inside its functions too."""
    nodes = [ast.parse(MODULES[module].read_text(encoding="utf-8"))]
    while nodes:
        node = nodes.pop()
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            assert not node.level, f"{module} has a relative import"
            for alias in node.names:
                whole = f"{node.module}.{alias.name}"
                yield whole if whole in MODULES else node.module
        elif typing_too or not (
            isinstance(node, ast.If) and "TYPE_CHECKING" in ast.dump(node.test)
        ):
            nodes += ast.iter_child_nodes(node)


def own_imports(module, **options):
    return {name for name in imports(module, **options) if name in MODULES}


def layer(module):
    name = [*module.split("."), ""][1]
    return LAYERS.index(name) if name in LAYERS else len(LAYERS)


def topic(module):
    parts = module.split(".")
    return parts[2] if parts[1:2] == ["procedures"] and TOPICS & set(parts[2:3]) else None


def is_kernel(module):
    return "kernels" in module.split(".")


def test_imports_point_down():
    upwards = [(a, b) for a in MODULES for b in own_imports(a) if layer(b) > layer(a)]
    assert not upwards


@pytest.mark.parametrize("module", list(filter(is_kernel, MODULES)))
def test_kernels_know_only_arrays(module):
    assert not [name for name in imports(module) if name.startswith(("pandas", "pandera"))]
    assert all(is_kernel(name) or name == "pdmtp.errors" for name in own_imports(module))


def test_topics_import_each_other_by_the_list():
    found = {}
    for module in filter(topic, MODULES):
        if others := set(map(topic, own_imports(module))) - {None, topic(module)}:
            found.setdefault(topic(module), set()).update(others)
    assert found == BORROWS


def test_no_imports_in_a_circle():
    graph = {module: own_imports(module, typing_too=False) - {"pdmtp"} for module in MODULES}
    for edges in (graph, BORROWS):
        assert set(graphlib.TopologicalSorter(edges).static_order()) >= set(edges)
