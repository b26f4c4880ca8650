"""Seeded, well-typed projects in both languages.

python benches/harness/generate.py FOLDER --language elm --lines 100000
"""

from __future__ import annotations

import argparse
import json
import random
from dataclasses import dataclass
from pathlib import Path

LINES_AN_ITEM = 10
IMPORT_SHAPES = ("layers", "chain", "star")
_IMPORTS_A_MODULE = 6


@dataclass(frozen=True)
class Shape:
    """With `skew` 0 all modules have one size. With 1 the n-th largest has 1/n of the largest's."""

    language: str = "elm"
    items: int = 10_000
    items_a_module: int = 40
    imports: str = "layers"
    skew: float = 0.5
    seed: int = 1


@dataclass(frozen=True)
class Templates:
    """Every item has the type `Int -> Model -> Int` or yields one, so any can call any other."""

    header: str
    declarations: str
    items: tuple[str, ...]


ELM = Templates(
    header="module {module} exposing (..)\n\n",
    declarations="""\
type Event = Start | Step Int | Label String Int


type alias Model =
    {{ count : Int, name : String, history : List Int, last : Event }}


initial : Model
initial =
    {{ count = 0, name = "{module}", history = [], last = Start }}
""",
    items=(
        """\
{name} : Int -> Model -> Int
{name} n model =
    case model.last of
        Start -> {call} + {number}
        Step size -> size * n + model.count
        Label text size ->
            if String.length text > size then {call}
            else List.length model.history
""",
        """\
{name} : Int -> Model -> Int
{name} n model =
    model.history
        |> List.map (\\value -> value * {number} + n)
        |> List.filter (\\value -> modBy 2 value == 0)
        |> List.foldl (+) ({call})
        |> max model.count
        |> min ({call})
""",
        """\
{name} : Int -> Model -> Int
{name} n model =
    let
        next = {{ model | count = {call}, last = Step {number} }}
        pair value = ( value, next.name ++ "!" )
        ( total, label ) = pair ({call})
    in
    total + String.length label + String.length (Tuple.second (pair True))
""",
    ),
)

TCB = Templates(
    header="",
    declarations="""\
type Event = Start | Step Int | Label Text Int


type alias Model =
  {{count : Int, name : Text, history : List Int, last : Event}}


initial : Model
initial =
  {{count = 0, name = "{module}", history = [], last = Start}}
""",
    items=(
        """\
{name} : Int -> Model -> Int
{name} n model =
  case model.last of
  | Start -> add ({call}) {number}
  | Step size -> add (mul size n) model.count
  | Label _ size ->
      if less size n then {call} else size
  end
""",
        """\
{name} : Int -> Model -> Int
{name} n model =
  let wider = concat {{extra = {call}}} model;
      narrow : {{count : Int, extra : Int}};
      narrow = project wider;
      same value = value
  in add (same narrow.count)
    (if same True then narrow.extra else {call})
""",
        """\
{name} : Int -> Model -> Int
{name} n model =
  let handle : <Found : Int, Missing : Text> -> Int;
      handle = branch
        (\\<Found = value> -> add value ({call}))
        (\\<Missing = _> -> {number})
  in add (handle (inject <Found = model.count>))
    ({call})
""",
    ),
)


def generate(shape: Shape, root: Path, elm_version: str = "0.19.1") -> list[str]:
    """Writes the project, and returns its entry, which reaches every module."""
    rng = random.Random(shape.seed)
    sizes = _module_sizes(shape, rng)
    templates = ELM if shape.language == "elm" else TCB
    (root / "src").mkdir(parents=True)
    unreached = set(range(len(sizes)))
    for number in range(len(sizes)):
        imports = _imports(shape, number, rng)
        unreached -= set(imports)
        text = _module(templates, number, imports, sizes, rng)
        (root / "src" / f"M{number}.{shape.language}").write_text(text)
    imports_text = "".join(f"import M{number}\n" for number in sorted(unreached))
    main = f"{templates.header.format(module='Main')}{imports_text}\nanswer : Int\nanswer = 1\n"
    (root / "src" / f"Main.{shape.language}").write_text(main)
    if shape.language == "elm":
        (root / "elm.json").write_text(json.dumps(_application(elm_version), indent=4))
    else:
        (root / "tcb.toml").write_text('sources = ["src"]\n')
    return [f"src/Main.{shape.language}"]


def _module_sizes(shape: Shape, rng: random.Random) -> list[int]:
    count = max(1, shape.items // shape.items_a_module)
    weights = [rank**-shape.skew for rank in range(1, count + 1)]
    rng.shuffle(weights)
    scale = shape.items / sum(weights)
    return [max(1, round(weight * scale)) for weight in weights]


def _imports(shape: Shape, number: int, rng: random.Random) -> list[int]:
    if number == 0:
        return []
    if shape.imports == "layers":
        # Squaring favours the early modules, as real projects favour a few basic ones.
        return sorted({int(number * rng.random() ** 2) for _ in range(_IMPORTS_A_MODULE)})
    return [number - 1] if shape.imports == "chain" else [0]


def _module(
    templates: Templates, number: int, imports: list[int], sizes: list[int], rng: random.Random
) -> str:
    name = f"M{number}"
    head = templates.header.format(module=name) + "".join(f"import M{n}\n" for n in imports)
    parts = [head, templates.declarations.format(module=name)]
    for index in range(sizes[number]):
        if imports and rng.random() < 0.6:
            other = rng.choice(imports)
            call = f"M{other}.item{rng.randrange(sizes[other])} n M{other}.initial"
        else:
            call = f"item{rng.randrange(index + 1)} n model"
        template = rng.choice(templates.items)
        parts.append(template.format(name=f"item{index}", call=call, number=rng.randrange(1000)))
    return "\n\n".join(parts)


def _application(elm_version: str) -> dict[str, object]:
    return {
        "type": "application",
        "source-directories": ["src"],
        "elm-version": elm_version,
        "dependencies": {"direct": {"elm/core": "1.0.5", "elm/json": "1.1.3"}, "indirect": {}},
        "test-dependencies": {"direct": {}, "indirect": {}},
    }


def main() -> None:
    parser = argparse.ArgumentParser(description="Write a seeded, well-typed project.")
    parser.add_argument("folder", type=Path)
    parser.add_argument("--language", choices=["elm", "tcb"], default=Shape.language)
    parser.add_argument("--lines", type=int, default=Shape.items * LINES_AN_ITEM)
    parser.add_argument("--items-a-module", type=int, default=Shape.items_a_module)
    parser.add_argument("--imports", choices=IMPORT_SHAPES, default=Shape.imports)
    parser.add_argument("--skew", type=float, default=Shape.skew)
    parser.add_argument("--seed", type=int, default=Shape.seed)
    given = parser.parse_args()
    if (given.folder / "src").exists():
        parser.error(f"{given.folder} already holds a project")
    items = given.lines // LINES_AN_ITEM
    shape = Shape(
        given.language, items, given.items_a_module, given.imports, given.skew, given.seed
    )
    generate(shape, given.folder)


if __name__ == "__main__":
    main()
