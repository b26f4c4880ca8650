"""Lists what an installed tcb offers to its users: flags, JSON keys and Python names.

Run as a script by a release's Python, it prints `tests/compatibility/released.txt`.
"""

import argparse
import ast
import json
import os
import subprocess
import sys
import tempfile
from functools import cache
from importlib import import_module
from pathlib import Path
from types import ModuleType

PACKAGE = "typecheck_build"
PUBLIC_MODULES = [
    PACKAGE,
    *(f"{PACKAGE}.{name}" for name in ("api.terms", "api.types", "frontend")),
]
# Public signatures mention these, but only tcb itself calls their methods.
INTERNAL_CLASSES = {"Files", "Instantiation", "Lowering", "Outcome", "Unifier"}
ELM_HOME = Path(__file__).parents[2] / "examples" / "elm-home"
SAMPLE = {
    "rows/tcb.toml": "",
    "rows/Main.tcb": """\
type alias Twice a = a -> a

left : (left : a) + s ~ r => {r} -> a
left record = record.left

main : Twice (List Int)
main = let get = \\record -> left record in \\xs -> get { left = xs, right = 2 }
""",
    "wrong/elm.json": (ELM_HOME.parent / "elm" / "elm.json").read_text(encoding="utf-8"),
    "wrong/src/Main.elm": "module Main exposing (..)\n\nx : Int\nx = True\n\ny = xx\n",
    "broken/elm.json": "{",
}
# A name, the project, the arguments, and the stream or the file that holds the JSON.
JSON_OUTPUTS = [
    ("check", "wrong", "check --explain --output-format json", "stdout"),
    ("sarif", "wrong", "check --output-format sarif", "stdout"),
    ("elm", "wrong", "check --output-format elm", "stderr"),
    ("elm-failure", "broken", "check --output-format elm", "stderr"),
    ("trace", "rows", "check --trace trace.json", "trace.json"),
    ("graph", "rows", "graph --items --output-format json", "stdout"),
    ("impact", "rows", "impact Main.left --output-format json", "stdout"),
    ("show", "rows", "show Main.main --output-format json", "stdout"),
]


def flags():
    from typecheck_build.cli.main import COMMANDS

    for name in COMMANDS:
        parser = argparse.ArgumentParser()
        import_module(f"{PACKAGE}.cli.{name}").configure(parser)
        yield f"tcb {name}"
        for action in parser._actions:
            for flag in action.option_strings or [""]:
                usual = ["VALUE" if flag else action.metavar] if action.nargs != 0 else [""]
                for value in action.choices or usual:
                    yield " ".join(filter(None, ["tcb", name, flag, value]))
    for flag in ("-h", "--help", "-V", "--version"):
        if _tcb(".", flag).returncode == 0:
            yield f"tcb {flag}"


def json_keys():
    with tempfile.TemporaryDirectory() as top:
        for path, text in SAMPLE.items():
            Path(top, path).parent.mkdir(parents=True, exist_ok=True)
            Path(top, path).write_text(text, encoding="utf-8")
        for name, project, arguments, where in JSON_OUTPUTS:
            run = _tcb(Path(top, project), *arguments.split(), "--no-cache")
            text = getattr(run, where, None) or Path(top, project, where).read_bytes()
            yield from (f"json {name} {key}" for key in _keys(json.loads(text), ""))


def _tcb(folder, *arguments):
    command = [sys.executable, "-P", "-m", PACKAGE, *arguments]
    variables = {**os.environ, "ELM_HOME": str(ELM_HOME)}
    return subprocess.run(command, cwd=folder, env=variables, capture_output=True, check=False)


def _keys(value, path):
    """A tree's nodes count as one, at whatever depth they are."""
    if isinstance(value, list):
        for each in value:
            yield from _keys(each, path)
    elif isinstance(value, dict):
        for key, each in value.items():
            yield f"{path}.{key}"
            yield from _keys(each, path if key == "children" else f"{path}.{key}")


def python_names():
    """Read from the source, since a compiled class and a plain one show different things."""
    classes = set()
    for name in PUBLIC_MODULES:
        yield from _module_names(import_module(name), name, classes)
    # Users also hold instances of the classes that public signatures mention.
    pending = list(classes)
    while pending:
        kind = pending.pop()
        for name, (module, member) in _public_members(kind).items():
            yield f"class {kind.__name__}.{name}{_parameters(member)}"
            mentioned = set(_mentioned(member, module)) - classes
            pending += [each for each in mentioned if each.__name__ not in INTERNAL_CLASSES]
            classes.update(pending)


def _module_names(module, path, classes):
    defined = [name for name, _ in _members(_source(module.__name__)) if not name.startswith("_")]
    for name in getattr(module, "__all__", defined):
        value = getattr(module, name)
        is_ours = getattr(value, "__module__", "").startswith(PACKAGE)
        if isinstance(value, ModuleType):
            yield f"python {path}.{name}"
            if value.__name__ not in PUBLIC_MODULES:
                yield from _module_names(value, f"{path}.{name}", classes)
        elif is_ours and isinstance(value, type):
            classes.add(value)
            yield f"python {path}.{name}"
        elif is_ours and callable(value):
            yield f"python {path}.{name}{_parameters(_definition(value))}"
        else:
            yield f"python {path}.{name}"


@cache
def _source(module):
    path = Path(sys.modules[PACKAGE].__file__).parents[1].joinpath(*module.split("."))
    file = path / "__init__.py" if path.is_dir() else path.with_suffix(".py")
    return ast.parse(file.read_bytes())


def _definition(value):
    return dict(_members(_source(value.__module__)))[value.__name__]


def _public_members(kind):
    return {
        name: (owner.__module__, member)
        for owner in reversed(kind.__mro__)
        if owner.__module__.startswith(PACKAGE)
        for name, member in _members(_definition(owner))
        if name == "__init__" or not name.startswith("_")
    }


def _members(definition):
    """What a module or a class defines, with the attributes that `__init__` sets."""
    for node in definition.body:
        if isinstance(node, ast.FunctionDef | ast.ClassDef):
            yield node.name, node
            for each in ast.walk(node) if node.name == "__init__" else []:
                yield from ((n.attr, each) for n in _targets(each) if isinstance(n, ast.Attribute))
        else:
            yield from ((n.id, node) for n in _targets(node) if isinstance(n, ast.Name))


def _targets(node):
    if isinstance(node, ast.Assign | ast.AnnAssign):
        for target in getattr(node, "targets", None) or [node.target]:
            yield from getattr(target, "elts", [target])


def _parameters(node):
    if not isinstance(node, ast.FunctionDef):
        return ""
    if any("property" in ast.unparse(each) for each in node.decorator_list):
        return ""
    parameters = ast.parse(f"def f({ast.unparse(node.args)}): pass").body[0].args
    for each in ast.walk(parameters):
        if isinstance(each, ast.arg):
            each.annotation = None
    parameters.defaults = [ast.Constant(...) for _ in parameters.defaults]
    parameters.kw_defaults = [each and ast.Constant(...) for each in parameters.kw_defaults]
    return f"({ast.unparse(parameters)})"


def _mentioned(member, module):
    parts = [member.args, member.returns] if isinstance(member, ast.FunctionDef) else [member]
    for node in [each for part in parts if part for each in ast.walk(part)]:
        value = getattr(sys.modules[module], getattr(node, "id", ""), None)
        if isinstance(value, type) and value.__module__.startswith(PACKAGE):
            yield value


if __name__ == "__main__":
    print(*sorted({*flags(), *json_keys(), *python_names()}), sep="\n")
