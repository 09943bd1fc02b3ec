"""Write the stubs that editors and type checkers read: ``python -m tools.stubs``.

Accessor methods and the shared parts of docstrings come into being on import, where an editor
cannot see them. ``_signatures.pyi`` spells them out, and ``__init__.pyi`` exports them. The first
has no module beside it, since jedi would prefer that module's docstrings.
"""

import ast
import copy
import functools
import inspect
import sys
import textwrap
from pathlib import Path

import pdmtp
from pdmtp.accessor import SeriesAccessor
from pdmtp.binding import Bound

PACKAGE = Path(pdmtp.__file__).parent
HEADER = "# Written by `make stubs`. Do not edit.\n# ruff: noqa\n# fmt: off\n"


@functools.cache
def syntax(module):
    return ast.parse(inspect.getsource(sys.modules[module]))


@functools.cache
def origins(module):
    """For each name that a module imports, the statement that imports it, less its ``as``."""
    found = {}
    for statement in syntax(module).body:
        for node in ast.walk(statement) if isinstance(statement, ast.If) else [statement]:
            if isinstance(node, ast.Import | ast.ImportFrom):
                start = f"from {node.module} " if isinstance(node, ast.ImportFrom) else ""
                for alias in node.names:
                    found[alias.asname or alias.name] = f"{start}import {alias.name}"
    return found


def definitions(function):
    """A function's definition in the source, after its overloads if it has any."""
    body = inspect.unwrap(function)
    nodes = [
        node
        for node in syntax(body.__module__).body
        if isinstance(node, ast.FunctionDef) and node.name == body.__name__
    ]
    if not nodes:
        raise LookupError(f"{body.__qualname__} must be defined at the top of {body.__module__}.")
    return nodes


def takes_bare_p_values(function):
    return getattr(SeriesAccessor, function.__name__, None) is function


def quoted(docstring):
    return '"""' + docstring.replace("\\", "\\\\").replace('"""', r"\"\"\"") + '\n"""'


class Signatures:
    """Declares functions, and collects the imports that their annotations need."""

    def __init__(self):
        self.imports = {}

    def imported(self, name, module):
        """The stub's name for a module's name: two modules may mean different things by one."""
        if name in origins(module):
            statement = origins(module)[name]
        elif name in vars(sys.modules[module]):
            statement = f"from {module} import {name}"
        else:
            return name
        while self.imports.setdefault(name, statement) != statement:
            name += "_"
        return name

    def annotation(self, node, module):
        node = copy.deepcopy(node)
        for part in ast.walk(node):
            if isinstance(part, ast.Name):
                part.id = self.imported(part.id, module)
        return ast.unparse(node)

    def parameters(self, function, node, method):
        module = inspect.unwrap(function).__module__
        values = inspect.signature(function).parameters
        given = node.args

        def written(argument, default=None, stars=""):
            text = f"{stars}{argument.arg}: {self.annotation(argument.annotation, module)}"
            if default is None:
                return text
            if isinstance(default, ast.Name | ast.Attribute):
                value = values[argument.arg].default
                return f"{text} = {repr(value) if type(value) in (int, float, str) else '...'}"
            plain = not any(isinstance(part, ast.Name) for part in ast.walk(default))
            return f"{text} = {ast.unparse(default) if plain else '...'}"

        positional = given.posonlyargs + given.args
        defaults = [None] * (len(positional) - len(given.defaults)) + given.defaults
        parts = list(map(written, positional, defaults))
        if method:
            parts[0] = "self"
        elif takes_bare_p_values(function):
            parts[0] = f"df: {self.imported('TableOrP', 'pdmtp.table.frames')}"
        if given.posonlyargs:
            parts.insert(len(given.posonlyargs), "/")
        if given.vararg:
            parts.append(written(given.vararg, stars="*"))
        elif given.kwonlyargs:
            parts.append("*")
        parts += map(written, given.kwonlyargs, given.kw_defaults)
        if given.kwarg:
            parts.append(written(given.kwarg, stars="**"))
        return ", ".join(parts)

    def declared(self, name, function, method=False):
        module = inspect.unwrap(function).__module__
        *overloads, implementation = definitions(function)
        text = ""
        for node in overloads or [implementation]:
            if overloads:
                text += f"@{self.imported('overload', module)}\n"
            returns = self.annotation(node.returns, module)
            text += f"def {name}({self.parameters(function, node, method)}) -> {returns}:\n"
            text += textwrap.indent(quoted(inspect.getdoc(function) or ""), "    ") + "\n"
        return text

    def import_lines(self):
        return sorted(
            statement if statement.endswith(f" {name}") else f"{statement} as {name}"
            for name, statement in self.imports.items()
        )


def accessors():
    """Each class with bound functions, and those functions. Dask's frames have no types."""
    for path in sorted(PACKAGE.rglob("*.py")):
        parts = path.relative_to(PACKAGE.parent).with_suffix("").parts
        if "dask" in parts or "pdmtp.binding" not in path.read_text(encoding="utf-8"):
            continue
        module = __import__(".".join(parts).removesuffix(".__init__"), fromlist=["_"])
        for _, owner in inspect.getmembers(module, inspect.isclass):
            names = sorted(name for name, value in vars(owner).items() if isinstance(value, Bound))
            if names and owner.__module__ == module.__name__:
                yield owner.__name__, {name: getattr(owner, name) for name in names}


def is_completed_on_import(value):
    if not inspect.isfunction(value):
        return False
    if takes_bare_p_values(value):
        return True
    return (inspect.getdoc(value) or "") != (ast.get_docstring(definitions(value)[-1]) or "")


def home(name, value):
    """The module that a public name is exported from."""
    if inspect.ismodule(value):
        return value.__name__.rpartition(".")[0]
    if inspect.isfunction(value) or inspect.isclass(value):
        return value.__module__
    return min(
        module
        for module, loaded in sys.modules.items()
        if module.startswith("pdmtp.") and name in getattr(loaded, "__all__", ())
    )


def stubs():
    """The text of each stub, by its path."""
    signatures, blocks = Signatures(), []
    exports = ["from pdmtp import schemas as schemas"]
    names = sorted(pdmtp.__all__)
    for name in names:
        value = getattr(pdmtp, name)
        if is_completed_on_import(value):
            blocks.append(signatures.declared(name, value))
            exports.append(f"from pdmtp._signatures import {name} as {name}")
        else:
            exports.append(f"from {home(name, value)} import {name} as {name}")
    for owner, functions in accessors():
        methods = [signatures.declared(*item, method=True) for item in functions.items()]
        blocks.append(f"class {owner}Methods:\n" + textwrap.indent("\n".join(methods), "    "))
    listed = "".join(f'    "{name}",\n' for name in names)
    package = [
        f'"""{pdmtp.__doc__}"""',
        *exports,
        "",
        "__version__: str",
        f"__all__ = [\n{listed}]",
    ]
    return {
        PACKAGE / "__init__.pyi": HEADER + "\n".join(package) + "\n",
        PACKAGE / "_signatures.pyi": HEADER + "\n".join([*signatures.import_lines(), "", *blocks]),
    }


if __name__ == "__main__":
    for path, text in stubs().items():
        path.write_text(text, encoding="utf-8", newline="\n")
