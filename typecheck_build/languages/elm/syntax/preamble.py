"""All that precedes a module's declarations."""

from __future__ import annotations

from typecheck_build.checker.problems import Problem, RefusalError, Span
from typecheck_build.hints import Final, final
from typecheck_build.languages.elm.builtins import CORE, DEFAULT_IMPORTS, is_kernel, is_privileged
from typecheck_build.languages.elm.syntax.chunks import CONFLICT, DOC, Chunk, Chunker
from typecheck_build.languages.elm.syntax.header import EVERYTHING, ElmImport, Header, HeaderParser
from typecheck_build.project.decoding import BYTE_ORDER_MARK

HEADER_WORDS: Final = ("module", "port", "effect")


def _parse_defaults() -> list[ElmImport]:
    imports: list[ElmImport] = []
    for line in DEFAULT_IMPORTS:
        HeaderParser(line, 0).import_(imports, True)
        imports[-1].start = imports[-1].end = 0
    return imports


_DEFAULTS: Final = _parse_defaults()


def default_imports(package: str) -> list[ElmImport]:
    return [] if package == CORE else list(_DEFAULTS)


def shifted(problem: Problem, offset: int) -> Problem:
    """Moves a problem that was found in a piece of the file to its place in the whole."""
    problem.span = Span(problem.span.start + offset, problem.span.end + offset)
    if problem.origin is not None:
        problem.origin = Span(problem.origin.start + offset, problem.origin.end + offset)
    for fix in problem.fixes:
        for edit in fix.edits:
            edit.span = Span(edit.span.start + offset, edit.span.end + offset)
    return problem


@final
class Preamble:
    """Parses a module's header and imports. `Contents` continues from its `chunk`."""

    def __init__(self, text: str, package: str) -> None:
        self.text = text
        self.problems: list[Problem] = []
        self.chunker = Chunker(text)
        self.header: Header | None = None
        self.imports = default_imports(package)
        self.has_lost_import = False  # one so broken that not even its module is known
        self.has_lost_names = False  # in a conflict, or in text that is indented by mistake
        self.is_in_margin = False  # the last chunk was indented
        self.doc: Chunk | None = None  # a doc comment that still waits for its declaration
        if text.startswith(BYTE_ORDER_MARK):
            self.refuse("byte-order-mark", 0, 1)
            self.chunker = Chunker("\r" + text[1:])
        self.chunk = self.chunker.next()
        self.read_header()
        self.read_imports()
        if is_privileged(package):
            self.imports = [entry for entry in self.imports if not is_kernel(entry.module)]

    def refuse(self, variant: str, start: int, end: int) -> None:
        self.problems.append(Problem("syntax-error", variant, Span(start, end)))

    def take(self) -> Chunk:
        chunk = self.chunk
        assert chunk is not None
        if chunk.is_indented and chunk.word:
            if not self.is_in_margin:
                self.refuse("indented-declaration", chunk.start, chunk.start + len(chunk.word))
            self.has_lost_names = self.has_lost_names or chunk.word != DOC
        self.is_in_margin = chunk.is_indented
        self.chunk = self.chunker.next()
        return chunk

    def report(self, refusal: RefusalError, chunk: Chunk) -> None:
        """Reports where a parser of `chunk` stopped, unless the chunk's fault is known already."""
        from typecheck_build.languages.elm.recovery.diagnosis import diagnose_declaration

        source = self.text[chunk.start : chunk.end]
        self.has_lost_names = self.has_lost_names or "=" in source
        if not (chunk.is_indented and chunk.word) and not self.is_cut_by_conflict():
            problem = diagnose_declaration(refusal.problem, source)
            self.problems.append(shifted(problem, chunk.start))

    def is_cut_by_conflict(self) -> bool:
        """Whether the chunk that was taken last goes on inside a merge conflict."""
        if self.chunk is None or self.chunk.word != CONFLICT:
            return False
        from typecheck_build.languages.recovery.conflicts import continues_declaration

        return continues_declaration(self.text, self.chunk)

    def read_conflict(self, chunk: Chunk) -> None:
        self.refuse("conflict", chunk.start, chunk.start + len(CONFLICT))
        self.has_lost_names = True
        self.has_lost_import = (
            self.has_lost_import or "import " in self.text[chunk.start : chunk.end]
        )

    def parser(self, chunk: Chunk) -> HeaderParser:
        return HeaderParser(self.text[chunk.start : chunk.end], chunk.start)

    def read_header(self) -> None:
        if self.chunk is None or self.chunk.word not in HEADER_WORDS:
            return
        chunk = self.take()
        self.header = Header()
        try:
            self.parser(chunk).header(self.header)
        except RefusalError as refusal:
            self.report(refusal, chunk)
            self.has_lost_import = self.text.find("\n", chunk.start, chunk.end) >= 0
        # An indented one may have lost its `port`, which is not a second mistake.
        self.header.is_whole = self.header.is_whole and not chunk.is_indented
        if self.is_cut_by_conflict():
            self.header.exposing = EVERYTHING
        if self.is_at(DOC):
            self.take()

    def is_at(self, word: str) -> bool:
        # A separate method, or mypyc would keep a stale narrowing of `chunk` across `take`.
        return self.chunk is not None and self.chunk.word == word

    def read_imports(self) -> None:
        while self.chunk is not None and self.chunk.word in ("import", DOC, CONFLICT):
            chunk = self.take()
            if chunk.word == CONFLICT:
                self.read_conflict(chunk)
                self.doc = None
                continue
            # After a conflict around the header, it may be the module's own.
            if self.doc is not None and not self.has_lost_names:
                self.refuse("stray-doc-comment", self.doc.start, chunk.start + len(chunk.word))
            self.doc = chunk if chunk.word == DOC else None
            if chunk.word == DOC:
                continue
            count = len(self.imports)
            try:
                self.parser(chunk).import_(self.imports, False)
            except RefusalError as refusal:
                self.report(refusal, chunk)
                self.has_lost_import = self.has_lost_import or len(self.imports) == count
