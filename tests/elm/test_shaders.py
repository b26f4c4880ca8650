"""The GLSL that the compiler reads in a `[glsl| |]` block. Each verdict is that of `elm make`."""

import pytest

ACCEPTED = [
    "precision mediump float; struct L { vec3 a, b[2]; highp float c; } l; uniform L ls[4];",
    "const int n = 0x1F + 017 + 3u; /* a comment */ float f(in float x, const inout vec2 y[2]);",
    "void main(void) { for (int i = 0; i < n; i++) { if (i == 2) continue; else break; } }",
    "void f() { do { --a.b[1].c; } while (!true); switch (a) { case 1: a += 1.; default: ; } }",
    "void f() { x = a ? b, c : d = .5e-3f; y = vec2[2](a, b).length(); return; } // end",
    "layout(std140, a = 1) uniform B { float a; } b[2]; invariant gl_Position; layout(a) in;",
    "void f() { vec2(1); a[1] = 2; a[1] b; a; float; while (bool b = c) {} for (;;) {} }",
    "int a = b+++c - -d;",
]
REFUSED = [
    (" ", "|]"),
    ("#define A 1", "#"),
    ("void main() { a = 1 }", "}"),
    ("void main() { };", ";"),
    ("float input;", "input"),
    ("float a__b;", "a__b"),
    ("bool a = b ^^ c;", "^"),
    ("int a = 09;", "09"),
    ("float a = 1f;", "1f"),
    ("highp uniform float a;", "uniform"),
    ("void f() { void g(); }", "("),
    ("void f() { for (B b = c;;) {} }", "b"),
    ("void f() { a. b; }", "b"),
    ("int a = f(1,);", ")"),
    ("struct A {};", "}"),
    ("int a; /*", "/*"),
]


def problems(elm, source):
    elm.module("Main", f"shader = [glsl|{source}|]\n")
    return [found.problem for found in elm.check(use_cache=False).diagnostics]


@pytest.mark.parametrize("source", ACCEPTED)
def test_accepted(elm, source):
    assert problems(elm, source) == []


@pytest.mark.parametrize(("source", "found"), REFUSED)
def test_refused_at_the_first_wrong_token(elm, source, found):
    [problem] = problems(elm, source)
    assert (problem.code, problem.facts) == ("syntax-error", {"found": found})


@pytest.mark.parametrize("source", ["int a = " + "(" * 5000, "void f() " + "{" * 5000])
def test_deep_nesting_is_refused(elm, source):
    assert [problem.code for problem in problems(elm, source)] == ["too-complex"]
