"""Making text from source files and paths safe to show."""

# These shape the letters and emoji around them, and can neither hide nor reorder text.
_JOINERS = "\u200c\u200d"
_UNSAFE_CATEGORIES = ("Cc", "Cf", "Cs", "Zl", "Zp")


def printable(text: str) -> str:
    """Spells out each control, invisible or direction-changing character, newlines included."""
    if text.isprintable():
        return text
    from unicodedata import category

    return "".join(
        _spell(character)
        if category(character) in _UNSAFE_CATEGORIES and character not in _JOINERS
        else character
        for character in text
    )


def _spell(character: str) -> str:
    point = ord(character)
    if 0xDC80 <= point <= 0xDCFF:  # how Python holds a byte of a path that is not UTF-8
        return f"\\x{point - 0xDC00:02X}"
    return f"\\u{{{point:04X}}}"


def without_color(text: str) -> str:
    """Removes ANSI colour codes."""
    import re

    return re.sub(r"\x1b\[[0-9;]*m", "", text)


def width(text: str) -> int:
    """The terminal columns that printable text takes."""
    if text.isascii():
        return len(text)
    return sum(_character_width(character) for character in text)


def _character_width(character: str) -> int:
    from unicodedata import category, east_asian_width

    joins_syllable = "\u1160" <= character <= "\u11ff"  # Hangul vowels and final consonants
    if joins_syllable or category(character) in ("Mn", "Me", "Cf"):
        return 0
    return 2 if east_asian_width(character) in ("W", "F") else 1
