"""Importers are checked against stored interfaces, and follow just the names that they ask for."""

import os
import random
import time

import pytest
from support.front_ends import Wrapper
from support.stored import forge, sql

from typecheck_build.checker.fingerprint import fingerprint
from typecheck_build.checker.symbols import PATTERN, TYPE, VALUE, TypeName, Value
from typecheck_build.engine.cache.interface_reader import StoredInterface
from typecheck_build.engine.cache.records import DamagedError
from typecheck_build.engine.incremental.program import Program
from typecheck_build.engine.incremental.program_encoding import decode_modules, encode_modules
from typecheck_build.engine.outcome import Options
from typecheck_build.engine.workspace import Workspace
from typecheck_build.languages.protocol import Scope
from typecheck_build.project.files import FILE

LIBRARY = """
import Base

type Shape a = Dot | Box a Base.Size

type alias Pair a = (a, Base.Size)

type alias Same a = Pair a

type alias Point = {x : Int, y : Base.Size}

first : Same a -> Point -> Shape a
first pair point = Dot
"""


@pytest.fixture
def layered(project):
    project.module("Base", "type alias Size = Int\n")
    project.module("Library", LIBRARY)
    project.module(
        "Main",
        """
        import Library

        right : Int
        right = 0

        wrong : Library.Point -> Bool
        wrong point = point.y
        """,
    )
    assert project.errors() == [("Main.wrong", "type-mismatch")]
    return project


def library_of(project):
    workspace = project.workspace(use_cache=False)
    workspace.check([], needs_program=True)
    return workspace.program.named("Library")[0]


def texts_read(workspace):
    """The modules that a rerun had to read, once every timestamp is old enough to trust."""
    modules = workspace.program.own_modules()
    return sorted(module.file.name for module in modules if module.source._decoded is not None)


def settled(project):
    time.sleep(0.06)
    project.check()
    return project.workspace()


def test_a_stored_symbol_is_the_declared_one(layered):
    module = library_of(layered)
    declared, stored = module.scope().interface(), module.own_interface()
    assert stored.names() == declared.names()
    for name in declared.names():
        assert stored.note(name) == declared.note(name)
        for namespace in (VALUE, PATTERN, TYPE):
            ours, theirs = stored.symbol(namespace, name), declared.symbol(namespace, name)
            assert type(ours) is type(theirs)
            assert ours is None or ours.fingerprint == theirs.fingerprint
            if isinstance(ours, Value):
                assert fingerprint("", ours.scheme) == fingerprint("", theirs.scheme)
            if isinstance(ours, TypeName):
                again = TypeName(ours.home, name, ours.parameters, ours.body, ours.is_alias)
                assert again.fingerprint == theirs.fingerprint


def test_the_body_of_an_alias_is_decoded_only_when_opened(layered):
    module, asked = library_of(layered), []

    def find_alias(package, home, name, stamp):
        asked.append(name)
        return module.program.find_alias(package, home, name, stamp)

    point = StoredInterface(module.encoded_interface(), find_alias).symbol(TYPE, "Point")
    assert asked == []
    assert point.body is not None
    assert asked == ["Size"]


def test_any_bytes_decode_or_are_refused(layered):
    module, chance = library_of(layered), random.Random(3)
    size = module.program.named("Base")[0].own_interface().alias("Size")
    sound, refused = module.encoded_interface(), 0
    for _ in range(2000):
        data = bytearray(sound)
        data[chance.randrange(len(data))] = chance.randrange(256)
        try:
            interface = StoredInterface(bytes(data), lambda *_: size)
            for name in interface.names():
                symbols = [interface.symbol(space, name) for space in (VALUE, PATTERN, TYPE)]
                assert all(each.body for each in symbols if isinstance(each, TypeName))
        except DamagedError:
            refused += 1
    assert 0 < refused < 2000


def test_a_decoded_graph_gives_the_name_of_each_import(layered):
    layered.module("Lost", "import Base\nimport Nowhere\n\none : Int\none = 1\n")
    workspace = layered.workspace()
    workspace.check([], needs_program=True)
    program = workspace.program
    copy = Program(program.language, program.files, program.results)
    decode_modules(encode_modules(program), copy)
    expected = [module.source.imports() for module in program.modules]
    assert [module.import_names() for module in copy.modules] == expected


def test_a_body_edit_reads_no_other_module(layered):
    workspace = settled(layered)
    layered.edit("Main", "right = 0", "right = 1")
    assert [each.item for each in workspace.check([]).checked] == ["Main.right"]
    assert texts_read(workspace) == ["Main"]


def test_a_new_export_reads_no_importer(layered):
    layered.edit("Main", "-> Bool", "-> Int")
    workspace = settled(layered)
    layered.edit("Library", "first :", "added : Int\nadded = 1\n\nfirst :")
    assert [each.item for each in workspace.check([]).checked] == ["Library.added"]
    assert texts_read(workspace) == ["Library"]


def test_a_file_that_is_gone_is_no_longer_an_input(layered):
    spare = layered.module("Spare", "one : Int\none = 1\n")
    workspace = settled(layered)
    spare.unlink()
    workspace.check([])
    assert FILE + str(spare) not in workspace.snapshot.observations


def other_interface(project):
    """Sound bytes with a sound checksum, but under the key of another interface."""
    data = library_of(project).program.named("Base")[0].encoded_interface()
    forge(project, "interface/", lambda _: data)


@pytest.mark.parametrize("jobs", [1, 2])
@pytest.mark.parametrize(
    "damage",
    [
        lambda project: sql(project, "DELETE FROM Cache WHERE key LIKE 'interface/%'"),
        lambda project: sql(project, "UPDATE Cache SET value = x'00' WHERE key LIKE 'interface/%'"),
        lambda project: forge(project, "interface/", lambda data: data[: len(data) // 2]),
        lambda project: forge(project, "interface/", lambda data: os.urandom(len(data))),
        other_interface,
    ],
    ids=["absent", "damaged", "truncated", "junk", "foreign"],
)
def test_a_bad_interface_costs_time_only(layered, damage, jobs):
    damage(layered)
    layered.edit("Main", "point.y", "point.x")
    outcome = layered.check(jobs=jobs, pool_threshold=0)
    assert [each.item for each in outcome.diagnostics] == ["Main.wrong"]
    assert ([each.item for each in outcome.checked], outcome.notices) == (["Main.wrong"], [])
    layered.edit("Main", "point.x", "point.y")
    workspace = settled(layered)
    layered.edit("Main", "right = 0", "right = 1")
    workspace.check([])
    assert "Library" not in texts_read(workspace)


class Sugared(Wrapper):
    """Lowers `plus` to `Sums.total`, which the text therefore never spells."""

    def lower(self, scope, item, environment):
        definition = scope.lower(item, environment)
        if getattr(definition.body, "name", None) == "plus":
            definition.body.name = "Sums.total"
        return definition


class _StoringScope(Scope):
    """A scope of `Sugared` that opts into stored interfaces."""

    def __init__(self, language, file, outline, context):
        super().__init__(file, outline, context)
        self.language = language
        self.inner = language.inner.scope(file, outline, context)

    def resolve(self, namespace, name):
        return self.inner.lookup(namespace, name)

    def lower(self, item, environment):
        return self.language.lower(self.inner, item, environment)

    def interface(self):
        return self.inner.interface()


class SugaredAndStoring(Sugared):
    def scope(self, file, outline, context):
        return _StoringScope(self, file, outline, context)


@pytest.mark.parametrize("language", [Sugared, SugaredAndStoring])
def test_a_name_that_the_text_does_not_spell_is_followed(tcb, language):
    tcb.module("Main", "import Sums\n\nanswer : Int\nanswer = plus\n")
    for type, codes in [("Int", []), ("Bool", ["type-mismatch"]), ("(Int)", [])]:
        tcb.module("Sums", f"foreign total : {type}\n")
        outcome = Workspace(str(tcb.root), lambda root, files: language, Options()).check([])
        assert [each.problem.code for each in outcome.diagnostics] == codes
