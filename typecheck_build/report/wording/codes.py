"""What each error code means in general, for formats that describe their rules."""

from typing import NamedTuple


class Rule(NamedTuple):
    meaning: str
    remedy: str


RULES = {
    "syntax-error": Rule(
        "The text breaks the grammar or the layout rules, or does not decode.",
        "Look at the marked token and at the line above it.",
    ),
    "unknown-module": Rule(
        "An import names a module that is in no source folder and no direct dependency.",
        "Correct the name, or add the package that has the module.",
    ),
    "import-cycle": Rule("Modules import each other.", "Move what they share into a new module."),
    "unknown-name": Rule(
        "A name is not in scope, or is not exposed.", "Correct the name, or import or expose it."
    ),
    "ambiguous-name": Rule(
        "Two imports give one name, or two modules have one name.",
        "Qualify the name, or rename a module.",
    ),
    "duplicate-name": Rule("A name is declared twice.", "Rename or remove one of the two."),
    "shadowed-name": Rule("A local name hides another name.", "Rename one of the two."),
    "cyclic-definition": Rule(
        "A value is needed to compute itself.", "Put a function in the cycle, or use a new name."
    ),
    "missing-annotation": Rule(
        "A top-level definition has no signature.", "Paste the inferred one from the message."
    ),
    "missing-definition": Rule(
        "No definition of the same name follows a signature.",
        "Add it directly below, or match the names.",
    ),
    "recursive-alias": Rule("An alias expands to itself.", "Declare a type with a constructor."),
    "unused-parameter": Rule(
        "An alias does not use one of its parameters.", "Remove the parameter."
    ),
    "wrong-arity": Rule(
        "A type, or a constructor in a pattern, has too many or too few arguments.",
        "Add the arguments, or parentheses.",
    ),
    "kind-mismatch": Rule(
        "A type, row or constructor stands where another kind is needed.",
        "Add or remove type arguments.",
    ),
    "type-mismatch": Rule(
        "Two types that must be equal are not.", "Compare the expected type with the one found."
    ),
    "infinite-type": Rule(
        "A type would have to contain itself.", "Look for a missing or extra argument or wrapper."
    ),
    "missing-evidence": Rule(
        "The body needs a row equation that the signature does not give.",
        "Add the equation from the message.",
    ),
    "ambiguous-row": Rule("Nothing decides the rows of an equation.", "Annotate the expression."),
    "missing-patterns": Rule("Some value matches no pattern.", "Add an arm for each such value."),
    "redundant-pattern": Rule(
        "The arms above leave no value for this one.", "Remove the arm, or move it up."
    ),
    "bad-module": Rule(
        "The module's header is absent, or does not suit its file.", "Match the name to the path."
    ),
    "bad-exposing": Rule(
        "An exposing list names a constructor alone, or opens an alias.",
        "Write `Type(..)`, or `Alias`.",
    ),
    "bad-port": Rule(
        "A port has a wrong shape or payload, or stands outside an application's port module.",
        "Send a `Json.Encode.Value`, or mend the header.",
    ),
    "bad-flags": Rule(
        "The flags of `main` hold a type that JavaScript cannot pass.",
        "Take a `Json.Decode.Value` and decode it.",
    ),
    "bad-main": Rule(
        "`main` is no program, or is recursive.", "Rename it, or make it a `Program` or `Html`."
    ),
    "unused-module": Rule("No root reaches anything in the module.", "Delete its file."),
    "unused-value": Rule("No root reaches the value.", "Remove it."),
    "unused-type": Rule("No root reaches the type or its constructors.", "Remove it."),
    "unused-export": Rule("No other module uses an exposed name.", "Stop exposing it."),
    "unused-import": Rule("Nothing in use needs the import, or this name in it.", "Remove it."),
    "unused-dependency": Rule("Nothing in use imports from the package.", "Uninstall it."),
    "too-complex": Rule("The code passes one of the checker's limits.", "Split the definition."),
    "internal-error": Rule("The checker failed on this item.", "Report the bug."),
}


def rule_for(code: str) -> Rule:
    """An outside front end may have codes of its own."""
    return RULES.get(code) or Rule(f"The front end reports `{code}`.", "See the message.")
