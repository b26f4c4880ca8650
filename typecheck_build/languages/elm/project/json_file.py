"""Reading JSON as the Elm compiler does."""

from __future__ import annotations

from _json import encode_basestring, make_scanner
from types import SimpleNamespace

from typecheck_build.hints import Any, Final
from typecheck_build.project.decoding import BYTE_ORDER_MARK, decode
from typecheck_build.project.failure import ProjectError
from typecheck_build.project.files import Files


class _NumberError(Exception):
    pass


def _first_of_each(pairs: list[tuple[str, object]]) -> dict[str, object]:
    values: dict[str, object] = {}
    for key, value in pairs:
        # Of a repeated key the compiler reads the first, but of a repeated package the last.
        if key not in values or "/" in key:
            values[key] = value
    return values


def _whole_number(text: str) -> int:
    """Accepts only unsigned integers, as the compiler does even under a key that it ignores."""
    if not text.isdigit():
        raise _NumberError(text)
    return 0


_OPTIONS: Final[dict[str, Any]] = {
    "strict": True,
    "object_hook": None,
    "object_pairs_hook": _first_of_each,
    "parse_int": _whole_number,
    "parse_float": _whole_number,
    "parse_constant": _whole_number,
}


def read_json(path: str, files: Files) -> object:
    text = decode(files.read(path)).sound_text(path)
    if text.startswith(BYTE_ORDER_MARK):
        raise ProjectError("byte-order-mark", path=path)
    # Importing `json` takes longer than reading every manifest, so its scanner goes first alone.
    bare = text.strip(" \t\r\n")
    decoder: Any = SimpleNamespace(**_OPTIONS)
    try:
        value, end = make_scanner(decoder)(bare, 0)
    except Exception:
        end = -1
    return value if end == len(bare) else _read_or_explain(path, text)


def _read_or_explain(path: str, text: str) -> object:
    import json

    try:
        return json.loads(text, **_OPTIONS)
    except _NumberError as number:  # compiled code gives one name only one type
        raise ProjectError("manifest-number", path=path, found=str(number)) from None
    except (ValueError, RecursionError) as error:
        raise ProjectError("malformed", path=path, format="JSON", cause=str(error)) from None


def written_size(text: str) -> int:
    """The bytes that a string takes in a file, without its quotes."""
    return len(encode_basestring(text).encode(errors="replace")) - len('""')
