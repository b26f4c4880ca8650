import json

import pytest

import typecheck_build
from typecheck_build import (
    CannotCheckError,
    Combine,
    Equal,
    check,
    check_project,
    generate,
    infer,
    show,
    solve,
    trees,
    types,
)
from typecheck_build.api.terms import (
    access,
    ascribe,
    call,
    case,
    function,
    if_,
    let,
    list_of,
    literal,
    match_constructor,
    match_literal,
    match_tuple,
    match_variant,
    name,
    record,
    tuple_of,
    variant,
)

X = name("x")
IDENTITY = function("x", X)
APPLY = function(["f", "x"], call(name("f"), X))


def faults(result):
    return [(error.node, error.code) for error in result.errors]


def test_the_identity_applied_to_3_has_a_single_constraint():
    three = literal(3)
    generated = generate(call(IDENTITY, three))
    [constraint] = generated.constraints
    assert (show(constraint), constraint.node, show(generated.type)) == ("t1 ~ Int", three, "t1")
    assert show(solve([constraint]).apply(generated.type)) == "Int"


def test_a_rigid_variable_is_equal_only_to_itself():
    assert check(APPLY, types.parse("(a -> a) -> a -> a")).errors == []
    assert faults(check(APPLY, types.parse("(a -> a) -> Int -> Int")))[-1] == (X, "type-mismatch")


def test_a_pair_is_solved_from_both_sides():
    number = types.constructor("Number")
    left = types.tuple_of(types.unknown("t1"), number)
    solution = solve([Equal(left, types.tuple_of(types.UNIT, types.unknown("t2")))])
    assert {key: show(type) for key, type in solution.types.items()} == {"t1": "()", "t2": "Number"}
    clash = Equal(types.UNIT, number)
    assert faults(solve([clash])) == [(clash, "type-mismatch")]


def test_no_type_is_a_list_of_itself():
    a = types.unknown("a")
    solution = solve([Equal(a, types.apply(types.LIST, types.unknown("a")), node="here")])
    assert (faults(solution), solution.types) == ([("here", "infinite-type")], {})
    assert "`a = List a`" in solution.errors[0].message


def test_a_let_bound_identity_is_used_at_two_types():
    uses = tuple_of(call(name("id"), literal(1)), call(name("id"), literal("a")))
    term = let({"id": IDENTITY}, uses)
    assert show(infer(term).scheme) == "(Int, Text)"
    assert [error.code for error in infer(term, generalize_lets=False).errors] == ["type-mismatch"]
    annotated = let({"id": IDENTITY}, uses, {"id": types.parse("a -> a")})
    assert infer(annotated, generalize_lets=False).errors == []


def test_an_equation_waits_until_its_row_is_solved():
    rest, goal = types.unknown("r", types.ROW), types.unknown("g", types.ROW)
    wanted = Combine(types.row({"x": types.unknown("a")}), rest, goal)
    assert [show(each) for each in solve([wanted]).waiting] == ["(x : a) + r ~ g"]
    solution = solve([wanted, Equal(goal, types.row({"x": types.INT}))])
    assert (solution.waiting, show(solution.apply(wanted.left))) == ([], "(x : Int)")


def test_the_constraints_of_a_term_solve_to_its_type():
    term = let({"y": call(function("x", access(X, "n")), record({"n": literal(1)}))}, name("y"))
    generated = generate(term)
    assert any(isinstance(each, Combine) for each in generated.constraints)
    assert show(solve(generated.constraints).apply(generated.type)) == "Int"
    assert faults(generate(X)) == [(X, "unknown-name")]


def test_a_shared_term_has_a_type_in_each_place():
    term = tuple_of(call(IDENTITY, literal(1)), call(IDENTITY, literal("a")))
    for _ in range(2):
        found = [show(node.type) for node in infer(term).tree.walk() if node.source is X]
        assert found == ["Int", "Text"]


def test_blame_needs_no_positions():
    first, second = literal("a"), literal("b")
    errors = infer(call(name("add"), if_(name("True"), first, literal(1)), second)).errors
    assert [error.node for error in errors] == [first, second]
    assert "1st argument" in errors[0].message and "2nd argument" in errors[1].message


def test_constructors_with_one_result_type_make_a_family():
    light = types.constructor("Light")
    signatures = {"Off": types.scheme(light), "On": types.scheme(types.function(types.INT, light))}
    on = (match_constructor("On", "x"), X)
    partial = case(name("Off"), on)
    assert faults(infer(partial, signatures)) == [(partial, "missing-patterns")]
    whole = case(name("Off"), on, (match_constructor("Off"), literal(0)))
    assert show(infer(whole, signatures).scheme) == "Int"


def test_patterns_and_ascriptions():
    pattern = match_tuple(match_variant("A", "x"), match_literal(0))
    term = function("v", case(name("v"), (pattern, list_of(X)), ("_", list_of())))
    assert show(infer(term).scheme) == "(<A : a>, Int) -> List a"
    scoped = function("x", variant("A", ascribe(X, types.variable("a"))))
    assert check(scoped, types.parse("a -> <A : a>")).errors == []
    assert faults(check(scoped, types.parse("b -> <A : b>")))[-1] == (X, "type-mismatch")


def test_a_built_scheme_gives_evidence():
    a, r, g = types.variable("a"), types.variable("r", types.ROW), types.variable("g", types.ROW)
    type = types.function(types.product(g), a)
    read = access(X, "n")
    given = types.scheme(type, types.evidence({"n": a}, r, g))
    assert check(function("x", read), given).errors == []
    assert faults(check(function("x", read), types.scheme(type))) == [(read, "missing-evidence")]


def test_a_pattern_cannot_forge_the_type_of_a_field():
    box = types.constructor("Box")
    signatures = {"Box": types.scheme(types.function(types.variable("a"), box))}
    opened = match_constructor("Box", "y")
    coerce = function("x", case(call(name("Box"), X), (opened, name("y"))))
    [error] = check(coerce, types.parse("a -> b"), signatures).errors
    assert (error.node, error.code) == (opened, "type-mismatch")
    assert "lacks `a`" in error.message
    assert infer(call(name("Box"), literal(1)), signatures).errors == []


@pytest.mark.parametrize(
    ("body", "codes"), [(X, ["type-mismatch"]), (call(IDENTITY, name("y")), [])]
)
def test_solve_agrees_with_infer_on_a_rigid_variable(body, codes):
    inner = let({"f": function("y", body)}, literal(1), {"f": types.parse("b -> b")})
    term = function("x", inner)
    for result in (infer(term), solve(generate(term).constraints)):
        assert [error.code for error in result.errors] == codes


def test_a_scheme_is_instantiated_and_generalised():
    scheme = types.parse("(x : a) + r ~ g => {g} -> a")
    one, other = types.instantiate(scheme), types.instantiate(scheme)
    assert all(map(types.is_unknown, types.free_variables(one.type)))
    assert not types.equal(one.type, other.type) and types.free_variables(scheme) == []
    assert solve([Equal(one.type, other.type)]).errors == []
    assert show(types.generalize(one.type, *one.evidence)) == "(x : a) + s ~ r => {r} -> a"
    partial = types.generalize(one.type, scope=[one.type.result])
    assert types.free_variables(partial) == [one.type.result]
    chosen = types.instantiate(types.parse("a -> List a"), [types.INT])
    assert types.equal(chosen.type, types.parse("Int -> List Int").type)


def test_a_type_can_be_taken_apart():
    type = types.parse("List a -> {x : Int}").type
    assert isinstance(type, types.Fun)
    head, [element] = types.spine(type.parameter)
    assert head is types.LIST and types.equal(element, types.variable("a"))
    assert type.result.head is types.PRODUCT and isinstance(type.result.argument, types.Row)


def test_a_tree_has_proofs_and_becomes_json():
    typing = infer(function("x", access(X, "n")))
    parameter, read = typing.tree.children
    assert read.children[0].binder is parameter
    assert read.proofs[0].given.scheme is typing.signature
    written = json.loads(trees.to_json(typing.tree))["tree"]
    assert written["children"][1]["proofs"][0]["rule"] == "given"


def test_a_deep_term_needs_no_stack_from_its_caller():
    term = literal(0)
    for _ in range(5000):
        term = call(name("add"), literal(1), term)
    assert show(infer(term).scheme) == "Int"


@pytest.mark.parametrize(
    ("misuse", "error", "words"),
    [
        (lambda: types.apply(types.LIST, types.EITHER), ValueError, "has kind"),
        (lambda: types.apply(types.INT, types.INT), ValueError, "takes no argument"),
        (lambda: types.parse("a ->"), ValueError, "expected a type"),
        (lambda: infer(call(X, 3)), TypeError, "expected a term"),
        (lambda: check(X, types.INT), TypeError, "expected a scheme"),
        (lambda: literal(1.5), TypeError, "an int or a str"),
        (lambda: check_project("no/such/folder"), CannotCheckError, "does not exist"),
    ],
)
def test_misuse_is_named(misuse, error, words):
    with pytest.raises(error, match=words):
        misuse()


def test_a_project_gives_diagnostics_and_statistics(project):
    project.module("Main", 'good : Int\ngood = 1\n\nbad : Int\nbad = "a"\n')
    report = check_project(project.root)
    [found] = report.diagnostics
    assert (found.code, found.item, found.column) == ("type-mismatch", "Main.bad", 7)
    assert found.message.split("\n")[0] in report.render("concise")
    assert (report.stats.items, report.stats.items_checked) == (2, 2)


def test_every_public_name_exists():
    for module in (typecheck_build, typecheck_build.terms, trees, types):
        assert all(hasattr(module, each) for each in module.__all__)
