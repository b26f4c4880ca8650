"""Finding what a mistyped name may have meant."""

from typing import Final

_MOST: Final = 3
_LENGTH_SLACK: Final = 3


def near_names(name: str, candidates: list[str]) -> list[str]:
    """The closest few of `candidates`, best first, whatever order they come in."""
    from difflib import SequenceMatcher

    qualifier, _, bare = name.rpartition(".")
    wanted = bare.lower()
    letters = set(wanted)
    matcher = SequenceMatcher(None, "", wanted)
    ranked: list[tuple[float, str]] = []
    for candidate in set(candidates):
        home, _, word = candidate.rpartition(".")
        word = word.lower()
        if candidate == name or abs(len(word) - len(wanted)) > _LENGTH_SLACK:
            continue
        if word == wanted:
            ranked.append((-1.0 if home == qualifier else -0.8, candidate))
        elif home == qualifier and len(letters.symmetric_difference(word)) <= _LENGTH_SLACK:
            matcher.set_seq1(word)
            ratio = 0.9 if sorted(word) == sorted(wanted) else matcher.ratio()
            if ratio >= 0.66:
                ranked.append((-ratio, candidate))
    return [candidate for _, candidate in sorted(ranked)[:_MOST]]
