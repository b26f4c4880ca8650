"""The code action that writes a missing annotation."""

from __future__ import annotations

import re
from copy import copy
from typing import NamedTuple

from lsprotocol import types

from typecheck_build.analysis.inspection import item_tree
from typecheck_build.checker import terms
from typecheck_build.checker.limits import TypeTooLargeError
from typecheck_build.checker.types import Scheme, scheme_from
from typecheck_build.engine.cache.type_encoding import decode_problem
from typecheck_build.engine.incremental.program import Module
from typecheck_build.engine.outcome import Outcome
from typecheck_build.engine.workspace import Workspace
from typecheck_build.languages.origin import is_outside
from typecheck_build.languages.protocol import Item, Unrecorded
from typecheck_build.languages.qualify import BrokenError, Speller, avoiding
from typecheck_build.lsp.project import Project
from typecheck_build.lsp.text import Page
from typecheck_build.report.editor.hover import annotation_title
from typecheck_build.report.types.text import show_scheme

_Insertions = list[tuple[int, str]]  # in the order of the text


class _Offer(NamedTuple):
    scheme: Scheme  # with its type names as this module writes them
    imports: list[str]  # the modules that must be imported for those names


def annotation_actions(
    project: Project, module: Module, range: types.Range
) -> list[types.CodeAction]:
    """An action for each unannotated item in `range` whose type the module can write."""
    if not module.file.is_own or is_outside(type(module.program.language)):
        return []
    page = project.page_of(module)
    start, end = page.offset(range.start), page.offset(range.end)
    touched = [item for item in module.source.items() if item.start <= end and start <= item.end]
    actions = [_action(project, module, item, page) for item in touched if not item.is_annotated]
    return [action for action in actions if action is not None]


def _action(project: Project, module: Module, item: Item, page: Page) -> types.CodeAction | None:
    for offer in _offers(module, item):
        insertions = _insertions(module, item, offer)
        if not offer.imports or _checks(project, module, insertions):
            edits = [types.TextEdit(page.range(at, at), text) for at, text in insertions]
            title = annotation_title(item.name, offer.imports)
            edit = types.WorkspaceEdit({page.uri: edits})
            return types.CodeAction(title, types.CodeActionKind.QuickFix, edit=edit)
    return None


def _offers(module: Module, item: Item) -> list[_Offer]:
    """The signatures that could be written for `item`, best first."""
    for problem in map(decode_problem, module.infer().results[item.name].problems):
        if problem.code == "missing-annotation":  # the error already carries the signature
            imports = problem.facts.get("imports", "").split()
            return [_Offer(scheme_from(problem.types), imports)] if problem.types else []
    scheme = avoiding(module.inferred(item.name), _inner_variables(module, item))
    environment = Unrecorded(module.scope())
    offers = []
    for imports_aliases in (True, False):
        speller = Speller(environment, rows_are_types=True, imports_aliases=imports_aliases)
        try:
            type = speller.spelled(scheme.type)
        except (BrokenError, TypeTooLargeError):
            continue
        offers.append(_Offer(Scheme(scheme.variables, type), sorted(speller.imports)))
    return offers


def _inner_variables(module: Module, item: Item) -> set[str]:
    """The type variables of the item's `let` signatures, which the new one must not capture."""
    tree = item_tree(module, item)
    nodes = [] if tree is None else tree.walk()
    lets = [node.source for node in nodes if isinstance(node.source, terms.Let)]
    annotations = [each.annotation for let in lets for each in let.definitions if each.annotation]
    return {variable.name for each in annotations for variable in each.scheme.variables}


def _insertions(module: Module, item: Item, offer: _Offer) -> _Insertions:
    text = module.source.decoded().text
    newline = "\r\n" if re.match(r".*\r\n", text) else "\n"
    scheme = show_scheme(offer.scheme, module.program.language.suffix())
    signature = f"{item.name} : {scheme}{newline}"
    imports = "".join(f"import {name}{newline}" for name in offer.imports)
    written = [entry.start for entry in module.source.outline().imports() if not entry.is_implicit]
    top = text.rfind("import", 0, written[0]) if written else 0
    return [*([(top, imports)] if imports else []), (item.start, signature)]


def _checks(project: Project, module: Module, insertions: _Insertions) -> bool:
    """Whether a trial check with the insertions finds no more errors than there are now.

    Nothing else tells whether the new imports are allowed, and expose the types.
    """
    text, file, workspace = module.source.decoded().text, module.file, project.workspace
    for at, new in reversed(insertions):
        text = text[:at] + new + text[at:]
    trial = Workspace(workspace.root, workspace.choose_language, copy(workspace.options))
    outcome = trial.check(
        [file.location], {**workspace.files.unsaved, file.location: text.encode()}
    )
    assert project.outcome is not None
    return _error_count(outcome, file.path) <= _error_count(project.outcome, file.path)


def _error_count(outcome: Outcome, path: str) -> int:
    return sum(
        each.path == path and each.problem.code != "missing-annotation"
        for each in outcome.diagnostics
    )
