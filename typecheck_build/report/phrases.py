"""The bits of grammar that sentences share."""


def counted(number: int, noun: str) -> str:
    return f"{number:,} {noun}" if number == 1 else f"{number:,} {noun}s"


def ordinal(number: int) -> str:
    ending = {1: "st", 2: "nd", 3: "rd"}.get(number % 10, "th")
    return f"{number}{'th' if number % 100 in (11, 12, 13) else ending}"


def listed(names: list[str], conjunction: str = "and", most: int = 8) -> str:
    """Such as "`a`, `b` and `c`"."""
    words = [f"`{name}`" for name in names[:most]]
    if len(names) > most:
        words.append(f"{len(names) - most:,} more")
    if len(words) < 2:
        return "".join(words)
    return f"{', '.join(words[:-1])} {conjunction} {words[-1]}"


def cycle(names: list[str], most: int = 12) -> str:
    """Such as "a -> b -> a"."""
    steps = names if len(names) <= most else [*names[:most], f"({len(names) - most:,} more)"]
    return " -> ".join([*steps, *names[:1]])
