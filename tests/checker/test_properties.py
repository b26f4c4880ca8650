import os

from hypothesis import given, settings
from hypothesis import strategies as st
from support.evaluator import evaluate
from support.generators import LABELS, Typed, open_term, some_type, written

from typecheck_build.checker.items import Member, check_group
from typecheck_build.checker.typed_tree import typed_tree
from typecheck_build.checker.types import Unifier, holds_error, parts
from typecheck_build.languages.protocol import Unrecorded
from typecheck_build.languages.tcb.fragments import infer_expression, lone_scope
from typecheck_build.languages.tcb.language import Tcb
from typecheck_build.project.settings import Settings
from typecheck_build.report.types.text import show_scheme

DIALECT = Tcb(Settings()).dialect()
EXAMPLES = int(os.environ.get("TCB_EXAMPLES", "200"))


def seeded(test):
    quick = settings(max_examples=EXAMPLES, derandomize=True, database=None, deadline=None)
    return quick(given(random=st.randoms(use_true_random=True))(test))


def checked(text):
    """The items of a module by name, each checked."""
    scope = lone_scope(text)
    members = {}
    for item in scope.outline.items():
        environment = Unrecorded(scope)
        members[item.name] = Member(scope.lower(item, environment), environment)
        check_group([members[item.name]], DIALECT)
    return members


def codes(member):
    return [problem.code for problem in member.environment.problems]


def holds_unifier(type):
    return isinstance(type, Unifier) or any(holds_unifier(part) for part in parts(type))


@seeded
def test_a_term_made_for_a_type_checks_against_it(random):
    type = some_type(random)
    text = f"it : {written(type)}\nit = {Typed(random).term(type, {}, 3)}"
    member = checked(text)["it"]
    assert codes(member) == [], text
    nodes = typed_tree(member, [member]).walk()
    found = [
        each for node in nodes for each in (node.type, *(node.use.arguments if node.use else []))
    ]
    assert not holds_error(found) and not any(map(holds_unifier, found)), text


@seeded
def test_a_term_checks_against_its_printed_scheme(random):
    texts = [rf"\p q s -> {open_term(random)}" for _ in range(4)]
    for text in [*texts, Typed(random).term(some_type(random), {}, 2)]:
        scheme, problems = infer_expression(text, lone_scope(), DIALECT)
        if not problems:
            module = f"it : {show_scheme(scheme, forall=random.random() < 0.5)}\nit = {text}"
            assert codes(checked(module)["it"]) == [], module


@seeded
def test_order_changes_no_verdict(random):
    def row():
        labels = random.sample(LABELS, random.randrange(3))
        closed = [f"{label} : {random.choice(['Int', 'a'])}" for label in labels]
        return random.choice([closed, *"lrgh"])

    def shuffled(things):
        return random.sample(things, len(things))

    def spelled(row):
        return row if isinstance(row, str) else f"({', '.join(shuffled(row))})"

    def module():
        declarations = []
        for name, (evidence, body) in items.items():
            equations = [
                f"{' + '.join(map(spelled, shuffled(sides)))} ~ {goal}" for *sides, goal in evidence
            ]
            signature = f"{', '.join(shuffled(equations))} => {{l}} -> {{r}} -> {{g}} -> Int"
            declarations.append(f"{name} : {signature}\n{name} p q s = let t = {body} in 1\n")
        return "".join(shuffled(declarations))

    items = {}
    for name in ("one", "two", "three"):
        evidence = [(row(), row(), random.choice("ggh")) for _ in range(random.randint(1, 4))]
        bodies = ["s.x", "add s.y p.x", "[concat p q, s]", "one p q s", open_term(random, depth=2)]
        items[name] = (evidence, random.choice(bodies))
    texts = [module(), module()]
    first, second = [{k: bool(codes(m)) for k, m in checked(text).items()} for text in texts]
    assert first == second, texts


@seeded
def test_a_well_typed_term_does_not_get_stuck(random):
    # Terms with slips are mostly refused. One that is wrongly accepted raises `StuckError`.
    for slips in (0.0, 0.05, 0.05):
        type = random.choice(["Int", some_type(random, 1)])
        member = checked(f"it : {written(type)}\nit = {Typed(random, slips).term(type, {}, 3)}")[
            "it"
        ]
        if not codes(member):
            value = evaluate(typed_tree(member, [member]), {})
            assert isinstance(value, int) == (type == "Int")
