"""Repairs of a chain of `|>`: the order of its steps, and a decoder that lacks one."""

from __future__ import annotations

from typecheck_build.checker.problems import Advice, Edit, Problem, Span, insertion
from typecheck_build.checker.suggestions import words_of
from typecheck_build.checker.terms import Call, Name, Term
from typecheck_build.hints import Final
from typecheck_build.languages.advice.calls import exchange
from typecheck_build.languages.advice.tree import operator_of, parameters_of
from typecheck_build.languages.advice.trial import ANY_STEP, ANY_VALUE, FaultyItem, Repair

_REACH: Final = 6  # how far from the step at fault its right place may be
_MOST_STEPS: Final = 200


def swap_steps(item: FaultyItem, problem: Problem, term: Term) -> list[Repair]:
    steps = _stages(item, problem, term)[1:]
    faulty = _step_at(steps, problem.span)
    return [
        Repair(
            exchange(steps[faulty], steps[other]),
            Advice("swapped-steps", _quoted(item, steps[faulty], steps[other])),
            "swap-steps",
        )
        for other in range(max(0, faulty - _REACH), min(len(steps), faulty + _REACH + 1))
        if other != faulty
    ]


def move_step(item: FaultyItem, problem: Problem, term: Term) -> list[Repair]:
    """The step at fault belongs later, or a later one belongs in its place."""
    steps = _stages(item, problem, term)[1:]
    faulty = _step_at(steps, problem.span)
    repairs: list[Repair] = []
    for other in range(faulty + 2, min(len(steps), faulty + _REACH + 1)):
        run = steps[faulty : other + 1]
        for order, moved, past in (([*run[1:], run[0]], 0, -1), ([run[-1], *run[:-1]], -1, 0)):
            edits = [Edit(step, "", copied=order[at]) for at, step in enumerate(run)]
            facts = _quoted(item, run[moved], run[past])
            facts["side"] = "before" if moved else "after"
            repairs.append(Repair(edits, Advice("misplaced-step", facts), "move-step"))
    return repairs


def add_steps(item: FaultyItem, problem: Problem, term: Term) -> list[Repair]:
    """`succeed User |> required "name" string`, where `User` has more fields than that."""
    stages = _stages(item, problem, term)
    builder = _builder(stages[0]) if stages else None
    if builder is None or builder.item is None:
        return []
    parameters, labels = parameters_of(builder.item.scheme.type), _labels(item, builder)
    texts = [_squeezed(item.source(step)) for step in stages[1:]]
    count = max(1, len(parameters) - len(texts))
    places = list(range(min(len(texts), len(parameters) - count) + 1))
    repairs: list[Repair] = []
    for at in _best([_mentions(texts, labels[:at] + labels[at + count :]) for at in places]):
        edits = [insertion(stages[at].end, f" |> {ANY_STEP}" * count)]
        facts = {"name": builder.name, "position": str(at + 1), "count": str(count)}
        types = parameters[at : at + count]
        advice = Advice("missing-steps", facts, names=labels[at : at + count], types=types)
        repairs.append(Repair(edits, advice))
    return repairs


def remove_step(item: FaultyItem, problem: Problem, term: Term) -> list[Repair]:
    stages = _stages(item, problem, term)
    builder = _builder(stages[0]) if stages else None
    labels = [] if builder is None else _labels(item, builder)
    if builder is None or not labels or len(labels) != len(stages) - 2:
        return []
    texts = [_squeezed(item.source(step)) for step in stages[1:]]
    return [
        Repair(
            [Edit(Span(stages[at].end, stages[at + 1].end), "")],
            Advice("extra-step", {"name": builder.name}, names=[_first_line(item, stages[at + 1])]),
        )
        for at in _best(
            [_mentions(texts[:at] + texts[at + 1 :], labels) for at in range(len(texts))]
        )
    ]


def widen_map(item: FaultyItem, problem: Problem, term: Term) -> list[Repair]:
    """`map2 User a b`, where `User` has three fields."""
    if not isinstance(term, Call) or not isinstance(term.function, Name):
        return []
    function, builder, parts = term.function, term.arguments[0], term.arguments[1:]
    stem = function.name.rstrip("0123456789")
    labels = _labels(item, builder) if isinstance(builder, Name) else []
    count = len(labels) - len(parts)
    if stem.rpartition(".")[2] != "map" or count <= 0 or not parts:
        return []
    wider = f"{stem}{len(labels)}"
    texts = [_squeezed(item.source(part)) for part in parts]
    places = range(len(parts) + 1)
    return [
        Repair(
            [Edit(function, wider), insertion(term.arguments[at].end, f" {ANY_VALUE}" * count)],
            Advice(
                "narrow-map",
                {"name": item.source(builder), "wider": wider, "count": str(count)},
                names=labels[at : at + count],
            ),
        )
        for at in _best([_mentions(texts, labels[:at] + labels[at + count :]) for at in places])
    ]


def _stages(item: FaultyItem, problem: Problem, term: Term) -> list[Term]:
    """The start and the steps of the whole chain that `term` is a link of.

    Each chain is given once: for the link that has the fault, or else for its last link.
    """
    if not isinstance(term, Call) or operator_of(term) != "|>":
        return []
    last: Term = term
    for _ in range(_MOST_STEPS):
        parent = item.tree.parents.get(last)
        if not isinstance(parent, Call) or operator_of(parent) != "|>":
            break
        if parent.arguments[0] is not last:
            break
        last = parent
    step = term.arguments[1]
    if last is not term and not step.start <= problem.span.start < step.end:
        return []
    stages: list[Term] = []
    while isinstance(last, Call) and operator_of(last) == "|>" and len(stages) < _MOST_STEPS:
        stages.append(last.arguments[1])
        last = last.arguments[0]
    return [last, *stages[::-1]]


def _step_at(steps: list[Term], span: Span) -> int:
    """The index of the step that holds `span`, or of the last if the whole chain is at fault."""
    for index, step in enumerate(steps):
        if step.start <= span.start < step.end:
            return index
    return len(steps) - 1


def _builder(start: Term) -> Name | None:
    """The `User` of `succeed User`."""
    function = start.arguments[-1] if isinstance(start, Call) else None
    return function if isinstance(function, Name) else None


def _labels(item: FaultyItem, builder: Name) -> list[str]:
    return [] if builder.item is None else item.questions.labels(builder.item)


def _squeezed(text: str) -> str:
    return "".join(words_of(text))


def _mentions(texts: list[str], labels: list[str]) -> int:
    """How many steps mention the field that they would fill. This breaks ties between repairs."""
    return sum([_squeezed(label) in text for text, label in zip(texts, labels, strict=False)])


def _best(scores: list[int]) -> list[int]:
    top = max(scores, default=0)
    return [index for index, score in enumerate(scores) if score == top]


def _first_line(item: FaultyItem, step: Term) -> str:
    first, _, rest = item.source(step).partition("\n")
    return f"{first.strip()} ..." if rest else first


def _quoted(item: FaultyItem, step: Term, other: Term) -> dict[str, str]:
    return {"step": _first_line(item, step), "other": _first_line(item, other)}
