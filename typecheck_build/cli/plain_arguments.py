"""Parsing an ordinary command line without `argparse`, whose import is a tenth of a quick run.

A command declares its flags once, to either parser. Help, every mistake, and any kind of flag that
is not known here are left to `argparse`.
"""

from __future__ import annotations

from types import SimpleNamespace

from typecheck_build.hints import Any

_KNOWN_OPTIONS = {"action", "choices", "default", "dest", "help", "metavar", "nargs", "type"}


class PlainParser:
    """A stand-in for `ArgumentParser`, for switches, one-value flags and one positional list."""

    def __init__(self) -> None:
        self.values: dict[str, Any] = {}
        self.flags: dict[str, tuple[str, dict[str, Any]]] = {}
        self.positional: str | None = None
        self.is_capable = True

    def add_argument(self, *names: str, **options: Any) -> None:
        name = options.get("dest") or names[-1].lstrip("-").replace("-", "_")
        is_switch = options.get("action") == "store_true"
        if not options.keys() <= _KNOWN_OPTIONS or ("action" in options and not is_switch):
            self.is_capable = False
        elif names[0].startswith("-"):
            self.is_capable &= "nargs" not in options
            self.flags.update(dict.fromkeys(names, (name, options)))
            self.values[name] = options.get("default", False if is_switch else None)
        else:
            is_list = options.get("nargs") == "*" and options.keys().isdisjoint({"type", "choices"})
            self.is_capable &= is_list and self.positional is None
            self.positional, self.values[name] = name, []

    def __getattr__(self, name: str) -> Any:
        """Any other `ArgumentParser` method does nothing, and makes `parse` defer to argparse."""
        self.is_capable = False
        return lambda *arguments, **options: self

    def parse(self, words: list[str]) -> SimpleNamespace | None:
        """None if `argparse` must decide."""
        remaining = words[::-1]
        while remaining and self.is_capable:
            word = remaining.pop()
            if word.startswith("-"):
                self.is_capable = self._take_flag(word, remaining)
            elif self.positional is None:
                return None
            else:
                self.values[self.positional].append(word)
        return SimpleNamespace(**self.values) if self.is_capable else None

    def _take_flag(self, word: str, remaining: list[str]) -> bool:
        flag, equals, value = word.partition("=") if word[:2] == "--" else (word[:2], "", word[2:])
        if flag not in self.flags:
            return False
        name, options = self.flags[flag]
        if "action" in options:
            self.values[name] = True
            return word == flag
        if not (value or equals) and remaining:
            value = remaining.pop()
        if not value or value[0] in "-=" or value not in options.get("choices", [value]):
            return False
        try:
            self.values[name] = options.get("type", str)(value)
        except Exception:
            return False
        return True
