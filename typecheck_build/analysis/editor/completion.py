"""Completion: the names that are valid at the caret, best first."""

from __future__ import annotations

from heapq import nsmallest
from typing import NamedTuple

from typecheck_build.analysis.editor.draft import Draft
from typecheck_build.analysis.editor.excerpt import excerpt_at
from typecheck_build.analysis.editor.exports import Exports
from typecheck_build.analysis.editor.ranking import MAY_FIT, Candidate, Ranking
from typecheck_build.analysis.editor.surroundings import Surroundings, surroundings
from typecheck_build.checker.instantiate import unfold
from typecheck_build.checker.problems import Edit, Span
from typecheck_build.checker.symbols import PATTERN, TYPE, VALUE, Symbol
from typecheck_build.checker.types import Fun, Scheme, Type
from typecheck_build.engine.index.maps import source_map
from typecheck_build.languages.advice.shapes import fields_of
from typecheck_build.languages.editing import sites
from typecheck_build.languages.editing.sites import Site
from typecheck_build.languages.editing.support import EditorSupport

# The kinds of completion, from the nearest scope to the furthest. The nearer one wins a tie.
LOCAL, FIELD, OWN, EXPOSED, KEYWORD, MODULE, QUALIFIED, UNIMPORTED = range(8)

_MOST = 150  # an editor asks again as more is typed
_MOST_OUT_OF_SCOPE = 60
_LEAST_TYPED_FOR_SEARCH = 2


class Completion(NamedTuple):
    """One suggestion. `text` replaces what is typed, and `name` is the part that was matched."""

    kind: int
    name: str
    text: str
    symbol: Symbol | None
    scheme: Scheme | None
    new_import: Edit | None


class Completions(NamedTuple):
    span: Span
    best: list[Completion]


class _Import(NamedTuple):
    """An import that a completion adds. Unless `is_exposed`, the name is written qualified."""

    module: str
    qualifier: str
    exports: Exports
    is_exposed: bool


class _Group(NamedTuple):
    kind: int
    candidates: list[Candidate]
    prefix: str = ""
    new_import: _Import | None = None


def completions(draft: Draft, caret: int) -> Completions | None:
    support = draft.declarations.support
    site = None if draft.layout is None else draft.layout.site_at(caret)
    if support is None or site is None:
        return None
    completer = _Completer(draft, support, site)
    completer.gather()
    return Completions(Span(site.start, site.end), completer.best())


class _Completer:
    """Gathers the candidates for one completion site into groups, and ranks them."""

    def __init__(self, draft: Draft, support: EditorSupport, site: Site) -> None:
        self.draft = draft
        self.mirror = draft.mirror
        self.declarations = draft.declarations
        self.support = support
        self.site = site
        self.typed = draft.text[site.start : site.end]
        self.expected: Type | None = None
        self.groups: list[_Group] = []

    def gather(self) -> None:
        site, draft = self.site, self.draft
        if site.probe is not None:
            excerpt = excerpt_at(draft, site.end, site.probe)
            self.in_body(surroundings(excerpt.tree(), excerpt.inward(site.probe.span.start)))
        elif site.kind == sites.TYPE_NAME:
            self.names(TYPE)
        elif site.kind == sites.MODULE_NAME:
            self.words(MODULE, list(self.mirror.importable_by(draft.file)))
        elif site.kind == sites.EXPORTED_NAME:
            self.listable(self.declarations.own(TYPE), self.declarations.own(VALUE))
        elif site.kind == sites.IMPORTED_NAME:
            if (target := self.declarations.module.target(site.qualifier)) is not None:
                exports = self.mirror.exports_of(target)
                self.listable(*(exports.candidates(each, exports.names) for each in (TYPE, VALUE)))
        else:
            self.words(KEYWORD, self.support.keywords(site.kind))

    def in_body(self, around: Surroundings) -> None:
        site = self.site
        if site.kind == sites.FIELD:
            accessor = unfold(around.type)
            if isinstance(accessor, Fun):
                self.expected = accessor.result
                self.fields(around.fields_of(accessor.parameter))
        elif site.kind == sites.LABEL:
            self.fields(fields_of(around.type))
            if (
                not (site.taken or around.is_pattern)
                and self.mirror.program.dialect.extensible_records
            ):
                # The first name in braces may also be a record to update.
                records = [
                    each for each in around.locals if each.scheme and fields_of(each.scheme.type)
                ]
                self.groups.append(_Group(OWN, records))
        elif around.is_in_annotation:
            self.names(TYPE)
        elif around.is_pattern:
            self.expected = around.type
            if around.is_in_arm or self.typed[:1].istitle() or site.qualifier:
                self.names(PATTERN)
        else:
            self.expected = around.type
            if not site.qualifier:
                self.groups.append(_Group(LOCAL, around.locals))
                self.words(KEYWORD, self.support.keywords(site.kind))
            self.names(VALUE)

    def words(self, kind: int, words: list[str]) -> None:
        self.groups.append(_Group(kind, [Candidate(word, None, None) for word in words]))

    def fields(self, known: dict[str, Type]) -> None:
        fields = [each for each in known.items() if each[0] not in self.site.taken]
        candidates = [Candidate(label, None, Scheme([], type)) for label, type in fields]
        self.groups.append(_Group(FIELD, candidates))

    def listable(self, types: list[Candidate], values: list[Candidate]) -> None:
        if not source_map(self.declarations.module).lists_constructors():
            values = [each for each in values if not each.name[0].istitle()]
        self.groups.append(_Group(OWN, types + values))

    def names(self, namespace: str) -> None:
        draft, qualifier = self.draft, self.site.qualifier
        if qualifier:
            self.members(namespace, qualifier)
        else:
            self.groups.append(_Group(OWN, self.declarations.own(namespace)))
            self.groups.append(_Group(EXPOSED, self.declarations.exposed(namespace)))
            if len(self.typed) >= _LEAST_TYPED_FOR_SEARCH:
                self.out_of_scope(namespace)
        modules = [each for _, each, _ in self.declarations.imports]
        modules += self.mirror.importable_by(draft.file) if self.typed or qualifier else []
        lead = qualifier and f"{qualifier}."
        following = {
            each[len(lead) :].partition(".")[0] for each in modules if each.startswith(lead)
        }
        self.words(MODULE, list(following))

    def members(self, namespace: str, qualifier: str) -> None:
        """Adds the names under `qualifier`: of its imports, or else of modules that end in it."""
        imported = [exports for _, each, exports in self.declarations.imports if each == qualifier]
        for exports in imported:
            self.groups.append(_Group(EXPOSED, exports.candidates(namespace, exports.names)))
        importable = {} if imported else self.mirror.importable_by(self.draft.file)
        names = [name for name in importable if name.endswith(f".{qualifier}")]
        for name in [qualifier] if qualifier in importable else names:
            if (module := self.mirror.module(importable[name])) is not None:
                exports = self.mirror.exports_of(module)
                candidates = exports.candidates(namespace, exports.names)
                new_import = _Import(name, qualifier, exports, False)
                self.groups.append(_Group(UNIMPORTED, candidates, "", new_import))

    def out_of_scope(self, namespace: str) -> None:
        """Adds names that need a qualifier or an import. Only the best few symbols are decoded."""
        draft, typed = self.draft, self.typed
        in_scope = [each for group in self.groups for each in group.candidates]
        in_scope = Ranking(typed, None).matching(in_scope)
        taken, seen = {each.name for each in in_scope}, set(in_scope)
        qualifiers = {module: qualifier for module, qualifier, _ in self.declarations.imports}
        modules = {module: exports for module, _, exports in self.declarations.imports}
        for name, file in self.mirror.importable_by(draft.file).items():
            if name not in modules and (module := self.mirror.module(file)) is not None:
                modules[name] = self.mirror.exports_of(module)
        found = [
            (not name.startswith(typed), home not in qualifiers, len(name), name, home)
            for home, exports in modules.items()
            for name in exports.starting_with(typed)
        ]
        count = 0
        for *_, name, home in sorted(found):
            candidates = modules[home].candidates(namespace, [name])
            if not candidates or candidates[0] in seen:
                continue
            if home in qualifiers:
                self.groups.append(_Group(QUALIFIED, candidates, f"{qualifiers[home]}."))
            else:
                new_import = _Import(home, home, modules[home], name not in taken)
                prefix = "" if new_import.is_exposed else f"{home}."
                self.groups.append(_Group(UNIMPORTED, candidates, prefix, new_import))
            if (count := count + 1) == _MOST_OUT_OF_SCOPE:
                return

    def best(self) -> list[Completion]:
        ranking = Ranking(self.typed, self.expected)
        ranked: list[tuple[int, bool, int, int, str, int, Candidate]] = []
        hidden: set[str] = set()
        for number, (kind, candidates, prefix, new_import) in enumerate(self.groups):
            is_bare = not prefix and new_import is None and kind != MODULE
            is_far = kind >= QUALIFIED
            for each in ranking.matching(candidates):
                name = each.name
                if is_bare:
                    if name in hidden:
                        continue
                    hidden.add(name)
                fit = ranking.fit(each) if each.scheme else MAY_FIT
                ranked.append((ranking.match(name), is_far, fit, kind, name, number, each))
        return [self.completion(self.groups[each[5]], each[6]) for each in nsmallest(_MOST, ranked)]

    def completion(self, group: _Group, candidate: Candidate) -> Completion:
        name, symbol, edit = candidate.name, candidate.symbol, None
        if group.new_import is not None:
            module, qualifier, exports, is_exposed = group.new_import
            entry = name if is_exposed else ""
            if entry[:1].istitle() and candidate.scheme is not None and symbol is not None:
                entry = self.support.list_entry(symbol, exports.interface)
            edit = self.support.new_import(module, qualifier, entry)
        return Completion(group.kind, name, group.prefix + name, symbol, candidate.scheme, edit)
