"""The faults of an Elm module outside its items: in its header, its imports and its types."""

from __future__ import annotations

from typecheck_build.checker.problems import Problem, Span, duplicate
from typecheck_build.checker.symbols import TYPE, VALUE
from typecheck_build.languages.elm.builtins import is_privileged
from typecheck_build.languages.elm.declared import Declared
from typecheck_build.languages.elm.effects import manager_problems
from typecheck_build.languages.elm.exports import RECORD, is_sound_alias, misspelt_exports
from typecheck_build.languages.elm.imports import Imported
from typecheck_build.languages.elm.syntax.contents import ALIAS, ANNOTATION, DEFINITION, PORT
from typecheck_build.languages.elm.syntax.header import Exposed, Header
from typecheck_build.project.layout import ModuleFile


def module_problems(file: ModuleFile, own: Declared, imports: list[Imported]) -> list[Problem]:
    problems = [*own.contents.problems, *_declaration_problems(own)]
    header = own.contents.preamble.header
    if header is None:
        # Whatever stands in its place may be a mistyped one, and has been refused already.
        if file.name and not own.contents.problems:
            problems.append(Problem("bad-module", "no-header", Span(0, 1), {"name": file.name}))
    elif header.is_whole:
        problems.extend(_header_problems(file, header, own))
        problems.extend(_export_problems(header, own))
    for imported in imports:
        if not imported.entry.is_implicit:
            for exposed in imported.exposing.listed:
                problem = _import_problem(exposed, imported)
                if problem is not None:
                    problems.append(problem)
    return problems


def _declaration_problems(declared: Declared) -> list[Problem]:
    contents = declared.contents
    problems: list[Problem] = []
    for declaration in [*contents.types.values(), *contents.values.values()]:
        if declaration.kind != DEFINITION and declaration.kind != ANNOTATION:
            problems.extend(declared.meaning(declaration).problems)
    for annotation, span in contents.lone_annotations:
        meaning = declared.meaning(annotation)
        problems.extend(meaning.problems)
        if meaning.is_parsed:
            problems.append(
                Problem("missing-definition", "annotation", span, {"name": annotation.name})
            )
    constructors = declared.index.unions()
    problems.extend(declared.index.duplicates)
    for name, alias in contents.types.items():
        if name in constructors and alias.kind == ALIAS and declared.meaning(alias).constructors:
            places = [alias.name_span(), declared.index.places[name]]
            first, second = sorted(places, key=lambda span: span.start)
            problems.append(duplicate("constructor", name, second, first))
    return problems


def _header_problems(file: ModuleFile, header: Header, own: Declared) -> list[Problem]:
    problems: list[Problem] = []
    if file.name and header.name != file.name:
        facts = {"name": header.name, "expected": file.name}
        problems.append(Problem("bad-module", "name", header, facts))
    ports = [value for value in own.contents.values.values() if value.kind == PORT]
    if file.package and (ports or header.flavour == "port"):
        span = header if header.flavour == "port" else ports[0].name_span()
        problems.append(Problem("bad-port", "in-package", span))
    elif ports and header.flavour != "port":
        problems.append(Problem("bad-port", "plain-module", header, origin=ports[0].name_span()))
    elif header.flavour == "port" and not ports and not _may_have_lost_port(own):
        problems.append(Problem("bad-port", "no-ports", header))
    if header.flavour == "effect" and not is_privileged(file.package):
        problems.append(Problem("bad-module", "effect", header))
    elif header.flavour == "effect" and not own.contents.is_incomplete:
        problems.extend(manager_problems(header, own))
    return problems


def _may_have_lost_port(own: Declared) -> bool:
    """Without its keyword, a port is an annotation that no definition follows."""
    return own.contents.is_incomplete or bool(own.contents.lone_annotations)


def _export_problems(header: Header, own: Declared) -> list[Problem]:
    problems: list[Problem] = []
    seen: dict[str, Exposed] = {}
    near = misspelt_exports(header.exposing, own.contents)
    for exposed in header.exposing.listed:
        name = exposed.name
        table = own.contents.types if exposed.is_type else own.contents.values
        declaration = table.get(name)
        if name in seen:
            problems.append(duplicate("export", name, exposed, seen[name]))
        elif declaration is None:
            if not own.may_have_lost(TYPE if exposed.is_type else VALUE, name):
                problems.append(
                    Problem("unknown-name", "export", exposed, {"name": name}, names=near[exposed])
                )
        elif exposed.is_open and is_sound_alias(name, own):
            problems.append(Problem("bad-exposing", "open-alias", exposed, {"name": name}))
        seen.setdefault(name, exposed)
    return problems


def _import_problem(exposed: Exposed, imported: Imported) -> Problem | None:
    name = exposed.name
    if imported.can_list(name):
        if exposed.is_open and imported.has_alias(name):
            return Problem("bad-exposing", "open-alias", exposed, {"name": name})
        return None
    if not imported.interface.is_whole:
        return None
    facts = {"name": name, "module": imported.entry.module}
    owner = imported.owner(name)
    if owner and owner != RECORD:
        return Problem("bad-exposing", "constructor", exposed, {**facts, "type": owner})
    near = imported.index(TYPE if exposed.is_type else VALUE).near(name)
    return Problem("unknown-name", "import", exposed, facts, names=near)
