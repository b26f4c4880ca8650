"""The Elm compiler's title for each kind of error. Editor plug-ins choose their fixes by it."""

from __future__ import annotations

from typecheck_build.checker.problems import Problem
from typecheck_build.project.failure import ProjectError

# By code and variant, as in a table of messages. Any other code is its own title.
_PROBLEMS = {
    ("ambiguous-name", "module"): "AMBIGUOUS IMPORT",
    ("bad-exposing", ""): "BAD IMPORT",
    ("bad-main", "type"): "BAD MAIN TYPE",
    ("bad-module", ""): "EFFECT PROBLEM",
    ("bad-module", "effect"): "INVALID EFFECT MODULE",
    ("bad-module", "name"): "MODULE NAME MISMATCH",
    ("bad-module", "no-header"): "MODULE NAME MISSING",
    ("bad-port", "in-package"): "PACKAGES CANNOT HAVE PORTS",
    ("bad-port", "no-ports"): "NO PORTS",
    ("bad-port", "payload"): "PORT ERROR",
    ("bad-port", "plain-module"): "UNEXPECTED PORTS",
    ("cyclic-definition", "let"): "CYCLIC VALUE",
    ("duplicate-name", ""): "NAME CLASH",
    ("duplicate-name", "export"): "REDUNDANT EXPORT",
    ("missing-definition", ""): "NAME MISMATCH",
    ("missing-patterns", "irrefutable"): "UNSAFE PATTERN",
    ("recursive-alias", ""): "ALIAS PROBLEM",
    ("shadowed-name", ""): "SHADOWING",
    ("syntax-error", ""): "SYNTAX PROBLEM",
    ("syntax-error", "encoding"): "UNEXPECTED ENCODING",
    ("syntax-error", "endless-comment"): "ENDLESS COMMENT",
    ("syntax-error", "endless-shader"): "ENDLESS SHADER",
    ("syntax-error", "endless-string"): "ENDLESS STRING",
    ("syntax-error", "escape"): "UNKNOWN ESCAPE",
    ("syntax-error", "float-pattern"): "UNEXPECTED PATTERN",
    ("syntax-error", "large-tuple"): "BAD TUPLE",
    ("syntax-error", "leading-zero"): "LEADING ZEROS",
    ("syntax-error", "number"): "WEIRD NUMBER",
    ("syntax-error", "operator-mix"): "INFIX PROBLEM",
    ("syntax-error", "reserved-word"): "RESERVED WORD",
    ("syntax-error", "tab"): "NO TABS",
    ("syntax-error", "unicode-escape"): "BAD UNICODE ESCAPE",
    ("type-mismatch", "parameters"): "BAD TYPE ANNOTATION",
    ("unknown-module", ""): "MODULE NOT FOUND",
    ("unknown-name", ""): "NAMING ERROR",
    ("unknown-name", "export"): "UNKNOWN EXPORT",
    ("unknown-name", "import"): "BAD IMPORT",
    ("unknown-name", "type-variable"): "UNBOUND TYPE VARIABLE",
    ("unused-parameter", ""): "UNUSED TYPE VARIABLE",
}

_FAILURES = {
    "broken-package": "CORRUPT PACKAGE DATA",
    "elm-version": "ELM VERSION MISMATCH",
    "misnamed-file": "UNEXPECTED FILE NAME",
    "missing-exposed-module": "MISSING MODULE",
    "missing-key": "MISSING FIELD",
    "nested-folders": "CONFUSING FILE",
    "no-elm-project": "NO elm.json FILE",
    "no-source-folder": "MISSING SOURCE DIRECTORY",
    "no-such-path": "FILE NOT FOUND",
    "nothing-exposed": "NO EXPOSED MODULES",
    "repeated-folder": "REDUNDANT SOURCE DIRECTORIES",
    "repeated-module": "MODULE NAME CLASH",
    "required-package": "MISSING DEPENDENCY",
    "unmet-dependency": "INCOMPATIBLE DEPENDENCIES",
    "wrong-suffix": "UNEXPECTED FILE EXTENSION",
}


def problem_title(problem: Problem) -> str:
    code, facts = problem.code, problem.facts
    if code == "wrong-arity" and "found" in facts and "expected" in facts:
        return "TOO FEW ARGS" if int(facts["found"]) < int(facts["expected"]) else "TOO MANY ARGS"
    if code == "unknown-name" and not facts.get("name", "x")[:1].isalpha():
        return "UNKNOWN OPERATOR"
    return _PROBLEMS.get((code, problem.variant)) or _PROBLEMS.get((code, "")) or _capitals(code)


def failure_title(error: ProjectError) -> str:
    return _FAILURES.get(error.variant) or _capitals(error.variant)


def _capitals(name: str) -> str:
    return name.replace("-", " ").upper()
