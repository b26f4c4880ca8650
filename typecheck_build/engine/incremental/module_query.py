"""The query for one module: its declarations, the items that are stale, and then its result."""

from __future__ import annotations

from typecheck_build.checker.fingerprint import hash_bytes, hash_text
from typecheck_build.checker.problems import Problem
from typecheck_build.engine.cache.results import (
    ItemResult,
    ModuleResult,
    decode_items,
    pack,
)
from typecheck_build.engine.checked import Checked, encode_checked, encode_unknown
from typecheck_build.engine.incremental.declarations import (
    Declarations,
    check_declarations,
    failed_declarations,
    make_interface,
)
from typecheck_build.engine.incremental.findings import Findings
from typecheck_build.engine.incremental.item_query import (
    Attempt,
    attempt_annotated,
    monomorphic_names,
    problem_for,
    why_stale,
)
from typecheck_build.engine.incremental.module_diagnostics import (
    module_diagnostics,
    package_diagnostics,
)
from typecheck_build.engine.incremental.parts import PARTS, CheckedModule, index_parts
from typecheck_build.engine.incremental.program import Module
from typecheck_build.engine.incremental.state import summarise
from typecheck_build.engine.outcome import INTERNAL_ERROR
from typecheck_build.hints import final
from typecheck_build.languages.protocol import Item


@final
class ModuleCheck:
    """One module while it is checked. Each step runs once, and any process can take up any step.

    `previous` holds the encoded results of its items from an earlier check, if there was one.
    """

    def __init__(self, module: Module, previous: bytes | None) -> None:
        self.module = module
        self.is_new = previous is None
        self.previous = {} if previous is None else {r.name: r for r in decode_items(previous)}
        self.results: dict[str, ItemResult] = {}
        self.reasons: list[Checked] = []
        self.declarations: Declarations | None = None
        self.last_attempt: Attempt | None = None  # kept only to put off freeing its tree
        self._stale: list[Item] | None = None

    def items(self) -> list[Item]:
        """A package is trusted, so only its interface is made."""
        return self.module.source.items() if self.module.file.is_own else []

    def declare(self) -> Declarations:
        if self.declarations is None:
            module = self.module
            scope = module.scope()
            try:
                module.infer(self.previous)
                if module.file.is_own:
                    self.declarations = check_declarations(scope)
                else:
                    self.declarations = Declarations(make_interface(scope), [])
            except Exception as error:
                self.declarations = refuse_declarations(module, problem_for(error))
        return self.declarations

    def stale_items(self) -> list[Item]:
        """The annotated items that must be checked. The results of all others are now known."""
        if self._stale is None:
            self._stale = []
            module = self.module
            inference = module.infer(self.previous)
            self.results.update(inference.results)
            self.reasons += inference.checked if module.file.is_own else []
            for item in self.items():
                if item.is_annotated and (self.is_new or not self.reuses(item)):
                    self._stale.append(item)
        return self._stale

    def reuses(self, item: Item) -> bool:
        group = monomorphic_names([item], self.module.program.dialect)
        reason = why_stale(self.module.scope(), item, self.previous.get(item.name), group)
        if reason is None:
            self.results[item.name] = self.previous[item.name]
        else:
            self.reasons.append(reason)
        return reason is None

    def check(self, item: Item) -> ItemResult:
        module = self.module
        inferred = module.infer(self.previous) if self.previous or not item.is_annotated else None
        if inferred is not None and not item.is_annotated:
            return inferred.results[item.name]
        self.last_attempt = None  # so that the next tree reuses its memory
        self.last_attempt = attempt_annotated(module.scope(), module.program.dialect, item)
        return self.last_attempt.result(0)

    def conclude(self, is_indexed: bool) -> Findings:
        """Checks the items that have no result yet."""
        module, declarations, items = self.module, self.declare(), self.items()
        if not self.is_new or len(self.results) < len(items):
            for item in self.stale_items():
                if item.name not in self.results:
                    self.results[item.name] = self.check(item)
        results = [self.results[item.name] for item in items]
        if module.file.is_own:
            diagnostics = module_diagnostics(module, declarations.problems, results)
        else:
            diagnostics = package_diagnostics(module, declarations.problems)
        checked = CheckedModule(module, declarations, results)
        parts = index_parts(checked) if is_indexed and not diagnostics else {}
        parts.update({name: make(checked) for name, make in PARTS.items()})
        result = ModuleResult(
            module.source.digest,
            module.link_fingerprints(),
            len(items),
            [diagnostic.data for diagnostic in diagnostics],
            {name: hash_bytes(data) for name, data in parts.items()},
        )
        key = module.key(result.links)
        packed = pack(module.identity, key, result, parts)
        findings = Findings(summarise(key, result), declarations.interface, packed)
        findings.has_crashed = any(each.problem.code == INTERNAL_ERROR for each in diagnostics)
        if self.is_new:
            names = [item.name for item in items]
            findings.checked_count = len(names)
            findings.encoded_checked = encode_unknown(module.scope().home.module, names)
        else:
            findings.checked_count = len(self.reasons)
            findings.encoded_checked = encode_checked(self.reasons)
        return findings


def refuse_declarations(module: Module, problem: Problem) -> Declarations:
    """Declarations for a module that failed. They change when any module it reaches does."""
    module.lookups.is_everything = True
    reached, seen, words = [module], {module}, []
    for each in reached:
        words += [each.file.path, str(each.source.digest)]
        words += [str(fault.fingerprint) for fault in each.import_faults().values()]
        for target in each.targets():
            if target not in seen:
                seen.add(target)
                reached.append(target)
    return failed_declarations(problem, hash_text(" ".join(words)))
