"""`examples/interpreter.py` finds each field through the evidence alone."""

import runpy
import shutil
import subprocess
import sys
from pathlib import Path
from random import Random

from support.row_programs import LIBRARY, RowProgram

from typecheck_build import Project

EXAMPLES = Path(__file__).parents[2] / "examples"
Interpreter = runpy.run_path(str(EXAMPLES / "interpreter.py"))["Interpreter"]

PROGRAM = r"""
mapX : (x : a) + r ~ g, (x : b) + r ~ h => (a -> b) -> {g} -> {h}
mapX f p = concat {x = f p.x} (project p)

score : (B : Int, D : Text) + r ~ g => (<r> -> Int) -> <g> -> Int
score rest = branch (\<B = n> -> n) (branch (\<D = _> -> 0) rest)

rank : <A : Int, B : Int, C : Int, D : Text, E : Int> -> Int
rank = score (\v -> case v of | <C = n> -> mul n 10 | <E = n> -> mul n 100 | _ -> 7 end)

sum : List Int -> Int
sum list = let go l = case l of | Nil -> 0 | Cons n rest -> add n (go rest) end in go list

main : ({a : Int, x : Text, z : Int}, Int, Int)
main =
  ( mapX toText {z = 3, x = 2, a = 1}
  , sum [rank (inject <B = 2>), rank (inject <C = 3>), rank (inject <E = 4>)]
  , if less 1 2 then rank (inject <A = 1>) else 0
  )
"""


def test_it_runs_the_calculator(tmp_path):
    folder = shutil.copytree(EXAMPLES / "calculator", tmp_path / "calculator")
    command = [sys.executable, EXAMPLES / "interpreter.py", folder, "Main.main"]
    assert subprocess.check_output(command, text=True) == "answer = 42\n"


def test_records_are_flat_tuples(tcb):
    tcb.module("Main", PROGRAM)
    assert Interpreter(Project(tcb.root)).run("Main.main") == ((1, "2", 3), 432, 7)


def test_random_programs_read_the_fields_that_they_name(tcb):
    def expect(code, field):
        assert code == field
        reads.append(code)
        return field

    reads = []
    tcb.module("Lib", LIBRARY)
    header = "import Lib exposing (getX, dropX, dropY, mapX, expect)\n"
    for seed in range(600):
        program = RowProgram(Random(seed), is_true=True)
        main = f"main : List Int\nmain = [{', '.join(map(program.call, 'xyz'))}]"
        tcb.module(f"M{seed}", header + program.text() + main)
    project = Project(tcb.root, use_cache=False, jobs=1)
    faulty = {each.item.partition(".")[0] for each in project.check().diagnostics}
    interpreter = Interpreter(project, {"Lib.expect": expect})
    for module in {f"M{seed}" for seed in range(600)} - faulty:
        interpreter.run(f"{module}.main")
    assert len(reads) > 50
