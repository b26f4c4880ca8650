"""The typed tree, as text for people and as JSON for a later stage of a compiler."""

from __future__ import annotations

import json
from collections.abc import Callable

from typecheck_build.checker.kinds import ROW, show_kind
from typecheck_build.checker.rows.agreement import places
from typecheck_build.checker.rows.givens import Given
from typecheck_build.checker.rows.proofs import Proof
from typecheck_build.checker.typed_tree import Node, Use
from typecheck_build.checker.types import (
    Alias,
    App,
    Con,
    Evidence,
    Fun,
    Row,
    Scheme,
    Type,
    Var,
    rows_of,
)
from typecheck_build.engine.diagnostics import Region
from typecheck_build.report.printable import printable
from typecheck_build.report.types.text import TypePrinter, show_scheme

Locate = Callable[[Node], Region]
_Json = dict[str, object]

_MOST_INDENTS = 60  # deeper lines print their depth, so the output stays linear in size
_PLACES = ("left", "right", "goal")


class _Names:
    """Prints the types of one tree, with consistent names for constructors and variables."""

    def __init__(self, root: Node, suffix: str) -> None:
        self.suffix = suffix
        rows = rows_of([proof.equation for node in root.walk() for proof in node.proofs])
        self.printer = TypePrinter([node.type for node in root.walk()] + rows, suffix)
        # Variables keep their written names, even if two signatures use the same one.
        self.printer.names.variables.update(
            (variable, variable.name)
            for node in root.walk()
            for variable in (node.scheme.variables if node.scheme else [])
        )
        self.shown: dict[Type, str] = {}
        self.owners = {node.scheme: node for node in root.walk() if node.scheme}

    def type(self, type: Type) -> str:
        if type not in self.shown:
            self.shown[type] = self.printer.show(type)
        return self.shown[type]

    def scheme(self, scheme: Scheme) -> str:
        return show_scheme(scheme, self.suffix, forall=True)

    def given(self, given: Given) -> str:
        owner = self.owners.get(given.scheme)
        return f"given {given.index + 1}" + (f" of {owner.text}" if owner else "")


def tree_text(root: Node, suffix: str = ".tcb") -> str:
    names = _Names(root, suffix)
    lines: list[str] = []
    stack = [(root, 0)]
    while stack:
        node, depth = stack.pop()
        indent = "  " * min(depth, _MOST_INDENTS) + (f"[{depth}] " if depth > _MOST_INDENTS else "")
        head = f"{node.kind} {node.text}" if node.text else node.kind
        type = names.scheme(node.scheme) if node.scheme else names.type(node.type)
        lines.append(f"{indent}{head} : {type}")
        lines += [f"{indent}  | {line}" for line in _details(node, names)]
        stack.extend((child, depth + 1) for child in reversed(node.children))
    return "".join(f"{printable(line)}\n" for line in lines)


def _details(node: Node, names: _Names) -> list[str]:
    lines = [
        f"where {names.type(each.variable)} is {names.type(each.row)} "
        f"without {', '.join(sorted(each.labels))}"
        for each in node.remainders
    ]
    if (use := node.use) is not None:
        lines.append(f"{use.item or node.text} : {names.scheme(use.scheme)}")
        pairs = zip(use.scheme.variables, use.arguments, strict=True)
        if use.arguments:
            lines.append("at " + ", ".join(f"{each.name} = {names.type(at)}" for each, at in pairs))
    for proof in node.proofs:
        lines += [f"with {names.printer.evidence(proof.equation)}", f"  {_reason(proof, names)}"]
    return lines


def _reason(proof: Proof, names: _Names) -> str:
    if proof.rule == "closed":
        return "by its labels"
    if proof.rule == "empty":
        return "by its empty side"
    if proof.given is not None:
        return f"by {names.given(proof.given)}" + (", commuted" if proof.is_commuted else "")
    used = [step.given for steps in proof.routes.values() for step in steps] + proof.link
    return f"by a {proof.rule} of {' and '.join(map(names.given, dict.fromkeys(used)))}"


def tree_json(
    root: Node, item: str | None, path: str | None, locate: Locate | None, suffix: str
) -> str:
    """Uses a loop, since a tree can be deeper than the recursion limit of `json`."""
    encoder = _Encoder(_Names(root, suffix), locate)
    pieces = [json.dumps({"item": item, "path": path})[:-1], ', "tree": ']
    stack: list[Node | str] = [root]
    while stack:
        node = stack.pop()
        if isinstance(node, str):
            pieces.append(node)
            continue
        pieces += [json.dumps(encoder.node(node))[:-1], ', "children": [']
        stack.append("]}")
        for index, child in enumerate(reversed(node.children)):
            stack += [", ", child] if index else [child]
    return "".join([*pieces, f', "types": {json.dumps(encoder.table)}}}\n'])


class _Encoder:
    """Encodes nodes as JSON. A type is given as text, and as an index into a table of types."""

    def __init__(self, names: _Names, locate: Locate | None) -> None:
        self.names = names
        self.locate = locate
        self.table: list[_Json] = []
        self.indices: dict[Type, int] = {}
        self.ids: dict[Node, int] = {}

    def node(self, node: Node) -> _Json:
        record: _Json = {"kind": node.kind, "text": node.text}
        if self.locate is not None:
            region = self.locate(node)
            record |= {"line": region.line, "column": region.column}
            record |= {"end_line": region.end_line, "end_column": region.end_column}
        record |= self.typed(node.type)
        if node.kind == "binder":
            record["id"] = self.id(node)
        if node.binder is not None:
            record["binder"] = self.id(node.binder)
        if node.scheme is not None:
            record["scheme"] = self.names.scheme(node.scheme)
            record["variables"] = [self.index(variable) for variable in node.scheme.variables]
            record["givens"] = [self.evidence(equation) for equation in node.scheme.evidence]
        if node.use is not None:
            record["instantiation"] = self.use(node.use)
        if node.proofs:
            record["proofs"] = [self.proof(proof) for proof in node.proofs]
        if node.remainders:
            record["remainders"] = [
                {
                    "variable": self.index(each.variable),
                    "row": self.index(each.row),
                    "without": sorted(each.labels),
                }
                for each in node.remainders
            ]
        return record

    def id(self, binder: Node) -> int:
        return self.ids.setdefault(binder, len(self.ids))

    def proof(self, proof: Proof) -> _Json:
        record: _Json = {"rule": proof.rule, **self.evidence(proof.equation)}
        record["commuted"] = proof.is_commuted
        record["labels"] = {
            place: sorted(row.fields)
            for place, row in zip(_PLACES, places(proof.equation), strict=True)
            if isinstance(row, Row)
        }
        if proof.given is not None:
            record["given"] = self.given(proof.given)
        if proof.row is not None:
            record["row"] = self.index(proof.row)
            record["routes"] = {
                label: [
                    {
                        **self.given(step.given),
                        "from": _PLACES[step.source],
                        "to": _PLACES[step.target],
                    }
                    for step in steps
                ]
                for label, steps in proof.routes.items()
            }
            record["link"] = [self.given(given) for given in proof.link]
        return record

    def given(self, given: Given) -> _Json:
        owner = self.names.owners.get(given.scheme)
        return {"binder": owner and self.id(owner), "index": given.index}

    def use(self, use: Use) -> _Json:
        types: list[_Json] = []
        rows: list[_Json] = []
        for variable, argument in zip(use.scheme.variables, use.arguments, strict=True):
            entry = {"variable": variable.name, **self.typed(argument)}
            (rows if variable.kind is ROW else types).append(entry)
        return {
            "item": use.item or None,
            "scheme": self.names.scheme(use.scheme),
            "types": types,
            "rows": rows,
            "evidence": [self.evidence(equation) for equation in use.evidence],
        }

    def evidence(self, equation: Evidence) -> _Json:
        return {
            "equation": self.names.printer.evidence(equation),
            "left": self.index(equation.left),
            "right": self.index(equation.right),
            "goal": self.index(equation.goal),
        }

    def typed(self, type: Type) -> _Json:
        return {"type": self.names.type(type), "type_index": self.index(type)}

    def index(self, type: Type) -> int:
        if type not in self.indices:
            self.table.append(self.structure(type))
            self.indices[type] = len(self.table) - 1
        return self.indices[type]

    def structure(self, type: Type) -> _Json:
        index = self.index
        if isinstance(type, Fun):
            return {"is": "function", "from": index(type.parameter), "to": index(type.result)}
        if isinstance(type, App):
            return {"is": "application", "head": index(type.head), "argument": index(type.argument)}
        if isinstance(type, Row):
            fields = {label: index(field) for label, field in type.fields.items()}
            return {"is": "row", "fields": fields, "tail": type.tail and index(type.tail)}
        if isinstance(type, Alias):
            alias = type.definition
            return {
                "is": "alias",
                "name": alias.name,
                "module": alias.module,
                "arguments": [index(argument) for argument in type.arguments],
                "parameters": [index(parameter) for parameter in alias.parameters],
                "body": index(alias.body),
            }
        assert isinstance(type, (Var, Con))
        named: _Json = {"name": type.name, "kind": show_kind(type.kind)}
        if isinstance(type, Var):
            return {"is": "variable", **named}
        return {"is": "constructor", **named, "module": type.module, "package": type.package}
