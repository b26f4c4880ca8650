"""Finding what a mistyped name may have meant."""

from typing import Final

_MOST: Final = 3
_LENGTH_SLACK: Final = 3
# Comparing is slow, and in generated code thousands of names look alike.
_MOST_COMPARED: Final = 40
_LONGEST_COMPARED: Final = 200


def near_names(name: str, candidates: list[str]) -> list[str]:
    """The closest few of `candidates`, best first, whatever order they come in."""
    from difflib import SequenceMatcher

    qualifier, _, bare = name.rpartition(".")
    wanted = bare.lower()
    if len(wanted) > _LONGEST_COMPARED:
        return []
    letters = set(wanted)
    matcher = SequenceMatcher(None, "", wanted)
    ranked: list[tuple[float, str]] = []
    likely: list[tuple[int, str, str]] = []
    for candidate in set(candidates):
        home, _, word = candidate.rpartition(".")
        word = word.lower()
        if candidate == name or abs(len(word) - len(wanted)) > _LENGTH_SLACK:
            continue
        if word == wanted:
            ranked.append((-1.0 if home == qualifier else -0.8, candidate))
        elif home == qualifier and len(letters.symmetric_difference(word)) <= _LENGTH_SLACK:
            likely.append((_unshared(word, wanted), candidate, word))
    for _, candidate, word in sorted(likely)[:_MOST_COMPARED]:
        matcher.set_seq1(word)
        ratio = 0.9 if sorted(word) == sorted(wanted) else matcher.ratio()
        if ratio >= 0.66:
            ranked.append((-ratio, candidate))
    return [candidate for _, candidate in sorted(ranked)[:_MOST]]


def _unshared(word: str, other: str) -> int:
    """How many letters lie between the start and the end that two words have in common."""
    shortest = min(len(word), len(other))
    start = end = 0
    while start < shortest and word[start] == other[start]:
        start += 1
    while start + end < shortest and word[-1 - end] == other[-1 - end]:
        end += 1
    return max(len(word), len(other)) - start - end
