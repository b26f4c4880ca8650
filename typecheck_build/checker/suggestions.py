"""Finding what a mistyped name may have meant."""

from __future__ import annotations

from bisect import bisect_left

from typecheck_build.hints import Final, final

_MOST: Final = 3
_LENGTH_SLACK: Final = 3
# Comparing is slow, and in generated code thousands of names look alike.
_MOST_COMPARED: Final = 40
_LONGEST_COMPARED: Final = 200
_NEIGHBOURS: Final = 12  # taken from each side of a name in a sorted list
_FEW: Final = 150  # so many names are quicker to scan than to sort
_FAR_BEHIND: Final = 0.12  # a name that is this much less alike than the best is left out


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
    ranked.sort()
    return [each for score, each in ranked[:_MOST] if score <= ranked[0][0] + _FAR_BEHIND]


def words_of(name: str) -> list[str]:
    """`userId` and `user_id` are both "user" and "id"."""
    spaced = [f" {letter}" if letter.isupper() else letter for letter in name]
    return "".join(spaced).replace("_", " ").lower().split()


@final
class NameIndex:
    """Suggests from many names, in a time that does not grow with their number."""

    def __init__(self, names: list[str]) -> None:
        self.by_bare: dict[str, list[str]] = {}
        self.by_qualifier: dict[str, list[str]] = {}
        self.pools: dict[str, _Pool] = {}
        for name in sorted(set(names)):
            qualifier, _, bare = name.rpartition(".")
            self.by_bare.setdefault(bare.lower(), []).append(name)
            self.by_qualifier.setdefault(qualifier, []).append(name)

    def pool(self, qualifier: str) -> _Pool:
        if qualifier not in self.pools:
            self.pools[qualifier] = _Pool(self.by_qualifier.get(qualifier, []))
        return self.pools[qualifier]

    def namesakes(self, name: str) -> list[str]:
        """The same name under other qualifiers."""
        bare = name.rpartition(".")[2]
        alike = self.by_bare.get(bare.lower(), [])[:_MOST_COMPARED]
        return [each for each in alike if each != name and each.rpartition(".")[2] == bare]

    def near(self, name: str) -> list[str]:
        qualifier, _, bare = name.rpartition(".")
        alike = self.by_bare.get(bare.lower(), [])[:_MOST_COMPARED]
        return near_names(name, [*alike, *self.pool(qualifier).neighbours(name)])

    def akin(self, name: str) -> list[str]:
        """Those of the same qualifier and case that share a word with `name`, the best first."""
        qualifier, _, bare = name.rpartition(".")
        scores: dict[str, float] = {}
        for word in words_of(bare):
            holders = self.pool(qualifier).holders(word)
            for holder in holders[:_MOST_COMPARED]:
                # A rare word says more than a common one.
                scores[holder] = scores.get(holder, 0.0) - 1 - 1 / len(holders)
        ranked = sorted([(score, len(each), each) for each, score in scores.items()])
        at = len(name) - len(bare)
        return [each for _, _, each in ranked if each[at].isupper() == bare[:1].isupper()]


@final
class _Pool:
    """The names of one qualifier. Each table is built when it is first needed."""

    def __init__(self, names: list[str]) -> None:
        self.names = names
        self.forward: list[tuple[str, str]] = []
        self.backward: list[tuple[str, str]] = []
        self.by_word: dict[str, list[str]] = {}

    def neighbours(self, name: str) -> list[str]:
        """The names that sort near `name`, forwards or reversed: a typo leaves one end intact."""
        if len(self.names) <= _FEW:
            return self.names
        if not self.forward:
            self.forward = sorted([(each.lower(), each) for each in self.names])
            self.backward = sorted([(key[::-1], each) for key, each in self.forward])
        found: list[str] = []
        for table, key in ((self.forward, name.lower()), (self.backward, name.lower()[::-1])):
            at = bisect_left(table, (key, ""))
            found += [each for _, each in table[max(0, at - _NEIGHBOURS) : at + _NEIGHBOURS]]
        return found

    def holders(self, word: str) -> list[str]:
        if not self.by_word:
            for name in self.names:
                for each in set(words_of(name.rpartition(".")[2])):
                    self.by_word.setdefault(each, []).append(name)
        return self.by_word.get(word, [])


def _unshared(word: str, other: str) -> int:
    """How many letters lie between the start and the end that two words have in common."""
    shortest = min(len(word), len(other))
    start = end = 0
    while start < shortest and word[start] == other[start]:
        start += 1
    while start + end < shortest and word[-1 - end] == other[-1 - end]:
        end += 1
    return max(len(word), len(other)) - start - end
