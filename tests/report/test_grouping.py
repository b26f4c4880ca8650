import json

from typecheck_build.report.formats import render
from typecheck_build.report.watching import shortened

CALLS = "".join(f'at{n} : Int\nat{n} = Cart.price "a"\n\n' for n in range(4))


def with_an_added_parameter(elm):
    elm.module("Cart", "price : Bool -> String -> Int\nprice _ _ = 1")
    elm.module("Main", f"import Cart\n\n{CALLS}other : Int\nother = True")
    elm.module("Shop", f"import Cart\n\n{CALLS}")
    return elm.check()


def test_errors_with_one_cause_are_folded(elm):
    report = render(with_an_added_parameter(elm), "full")[0]
    assert report.count("`Cart.price` needs 1 more argument") == 3
    assert (
        "5 more errors with the same cause: the type of `Cart.price` does not fit its use\n"
        "  src/Main.elm:15:18\n"
        "  src/Shop.elm:6:18, 9:18, 12:18, 15:18\n"
    ) in report
    assert "(in Main.other)" in report
    assert report.endswith("Found 9 errors in 2 of 3 files.\n")
    assert render(elm.check(), "full")[0] == render(elm.check(use_cache=False), "full")[0] == report


def test_a_flag_and_the_other_formats_show_them_all(elm):
    outcome = with_an_added_parameter(elm)
    assert elm.tcb("check", "--show-all").stdout.count("error[") == 9
    assert len(json.loads(render(outcome, "json")[0])["diagnostics"]) == 9
    assert render(outcome, "concise")[0].count("\n") == 9


def test_errors_that_only_look_alike_are_not_folded(elm):
    elm.module("Main", "".join(f"at{n} : Int\nat{n} = True\n\n" for n in range(8)))
    assert render(elm.check(), "full")[0].count("error[") == 8


def test_one_error_for_each_call_of_a_long_list(elm):
    calls = ", ".join(f"price {n}" for n in range(400))
    elm.module(
        "Main", f"price : Bool -> Int -> Int\nprice _ n = n\n\nall : List Int\nall = [{calls}]"
    )
    problems = [each.problem for each in elm.check().diagnostics]
    assert [problem.advice.kind for problem in problems] == ["missing-arguments"] * 400


def test_a_screen_keeps_whole_errors_from_the_first_and_the_verdict(elm):
    report = render(with_an_added_parameter(elm), "full", color=True)[0]
    shown = shortened(report, "", 100, 24, has_verdict=True)
    *errors, cut, verdict = shown.splitlines(keepends=True)
    assert len(errors) <= 20
    assert report.startswith("".join(errors))
    assert errors[-1] == "\n"
    assert cut.startswith(f"... {report.count(chr(10)) - len(errors) - 1} more lines")
    assert report.endswith(verdict)
    assert shortened(report, "", 100, 200, has_verdict=True) == report


def test_a_line_that_wraps_takes_more_of_the_screen():
    report = f"{'x' * 150}\n" * 8
    assert shortened(report, "", 100, 12, has_verdict=False).count("x\n") == 4
