"""The drafts of the open files. Only the glance thread (see `server.py`) uses them."""

from __future__ import annotations

from collections.abc import Iterator

from typecheck_build.analysis.editor.baseline import Baseline
from typecheck_build.analysis.editor.draft import Draft
from typecheck_build.analysis.editor.mirror import Mirror
from typecheck_build.checker.symbols import TYPE, VALUE
from typecheck_build.engine.incremental.program import Module
from typecheck_build.lsp.project import Documents
from typecheck_build.lsp.session import Session
from typecheck_build.lsp.text import Page, page_on_disk
from typecheck_build.project.layout import ModuleFile


class Drafts:
    """Keeps a mirror for each project and the latest draft of each open file."""

    def __init__(self, session: Session) -> None:
        self.session = session
        self.mirrors: dict[str, Mirror] = {}  # by the root of their project
        self.drafts: dict[str, Draft] = {}  # by path

    def view(self, path: str, documents: Documents) -> View | None:
        """None until the file's project has been checked, and while it cannot be."""
        self.drafts = {each: draft for each, draft in self.drafts.items() if each in documents}
        found = self.session.baseline_of(path)
        if found is None or path not in documents:
            return None
        document, draft = documents[path], self.drafts.get(path)
        mirror, file = self._mirror(found[0]), found[1]
        if draft is not None and draft.mirror is not mirror:
            draft = None
        if draft is None or not draft.is_current(document.text.string):
            draft = self.drafts[path] = Draft(mirror, file, document.text.string, draft)
        return View(self, documents, draft, Page(document.uri, draft.text, document.text))

    def forget(self) -> None:
        self.mirrors, self.drafts = {}, {}

    def _mirror(self, baseline: Baseline) -> Mirror:
        self.mirrors = {r: each for r, each in self.mirrors.items() if r in self.session.projects}
        mirror = self.mirrors.get(baseline.root)
        if mirror is None or mirror.baseline.salt != baseline.salt:
            mirror = self.mirrors[baseline.root] = Mirror(baseline)
        mirror.follow(baseline)
        return mirror


class View:
    """An open file as one request sees it: its draft, and the page that converts positions."""

    def __init__(self, drafts: Drafts, documents: Documents, draft: Draft, page: Page) -> None:
        self.drafts = drafts
        self.documents = documents
        self.draft = draft
        self.page = page
        self.suffix = draft.mirror.baseline.suffix

    def visit(self, module: Module) -> tuple[Module, Page]:
        """Another module and its page. For an open file, that is its draft and not the check's."""
        file: ModuleFile = module.file
        for path in self.documents:
            found = self.drafts.session.baseline_of(path)
            if found is not None and found[1].location == file.location:
                view = self.drafts.view(path, self.documents)
                assert view is not None
                return view.draft.module, view.page
        return module, page_on_disk(file.location, module.source.decoded().text, self.page.encoding)

    def warm_up(self) -> Iterator[None]:
        """Fills the caches that the first completion needs, and yields after each short step."""
        draft, mirror, declarations = self.draft, self.draft.mirror, self.draft.declarations
        if draft.layout is None:
            return
        for namespace in (VALUE, TYPE):
            for module, _, exports in declarations.imports:
                declarations.exposed_by(namespace, module, exports)
                yield
            declarations.own(namespace)
            yield
        for file in mirror.importable_by(draft.file).values():
            if file.location not in mirror.exports and (found := mirror.module(file)):
                mirror.exports_of(found)
                yield
