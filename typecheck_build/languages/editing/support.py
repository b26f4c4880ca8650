"""A front end's answers to an editor, about the text of one module."""

from __future__ import annotations

import re

from typecheck_build.checker.problems import Edit, Span, insertion
from typecheck_build.checker.symbols import Symbol
from typecheck_build.hints import Final
from typecheck_build.languages.advice.surface import import_line
from typecheck_build.languages.editing.arms import Arms
from typecheck_build.languages.editing.layout import Layout, Placed
from typecheck_build.languages.editing.trivia import Trivia
from typecheck_build.languages.interface import Interface
from typecheck_build.languages.names.source_map import TopLevel
from typecheck_build.languages.protocol import Item, Outline

_LAST_LINE_END: Final = re.compile(r"\r?\n(?![ \t]+\S)|\Z")


class EditorSupport:
    """The language-specific part of editor features, for the text of one module.

    Positions count from the start of the file. `arm_mark` starts each arm of a `case`.
    """

    def __init__(self, outline: Outline, trivia: Trivia, arm_mark: str) -> None:
        self.outline = outline
        self.text = outline.text
        self.trivia = trivia
        self.arm_mark = arm_mark

    # Each language implements these.

    def definition_start(self, item: Item) -> int:
        """The start of the item's definition, after any annotation."""
        raise NotImplementedError

    def keywords(self, site_kind: str) -> list[str]:
        raise NotImplementedError

    def own_names(self, namespace: str) -> list[str]:
        raise NotImplementedError

    def exposed_names(self, namespace: str, module: str, interface: Interface) -> list[str]:
        """The names that importing `module` lets this module write without a qualifier."""
        raise NotImplementedError

    def list_entry(self, constructor: Symbol, interface: Interface) -> str:
        """What an import must list to expose a capitalised value."""
        return constructor.name

    def doc_comment(self, declaration: TopLevel) -> Span | None:
        raise NotImplementedError

    def module_doc(self) -> Span | None:
        return None

    # These are the same for every language.

    def layout(self) -> Layout:
        items: list[Placed] = []
        for item in self.outline.items():
            head = self.definition_start(item)
            body = self.text.find("=", head, item.end) + 1 or item.end
            items.append(Placed(item.start, item.end, item.name, head, body))
        return Layout(items, Arms(self.trivia, self.arm_mark))

    def new_import(self, module: str, qualifier: str, entry: str) -> Edit:
        """Adds an import in alphabetical order. `entry` is a name to expose, if any."""
        line = import_line(module, qualifier, [entry] if entry else [])
        written = [each for each in self.outline.imports() if not each.is_implicit]
        before = [each for each in written if each.module < module]
        end = _LAST_LINE_END.search(self.text, before[-1].end) if before else None
        if end is not None:
            return insertion(end.start(), f"\n{line}")
        return insertion(self.outline.imports_at(), f"{line}\n" if written else f"{line}\n\n")

    def block_comment_before(self, position: int) -> Span | None:
        """The block comment before `position`, if only white space lies between them."""
        for block in [each for each in self.trivia.blocks() if each.end <= position][-1:]:
            is_comment = self.text.startswith("{-", block.start)
            if is_comment and self.text[block.end : position].isspace():
                return block
        return None

    def comment_text(self, comment: Span) -> str:
        """The text of a comment, without its delimiters."""
        text = self.text[comment.start : comment.end].strip().replace("\r\n", "\n")
        if text.startswith("{-"):
            return text[2:].removeprefix("|").removesuffix("-}").strip()
        lines = [line.strip().removeprefix("--").removeprefix(" ") for line in text.split("\n")]
        return "\n".join(lines).removeprefix("|").strip()
