"""Fuzzes a front end or the cache decoder with atheris.

    python tools/fuzz.py elm|tcb|decoder FOLDER [--seconds 600]

FOLDER keeps the corpus between runs, and one input in `findings/` for each distinct fault. The
seeds are this repository's examples and test cases. Run it on both builds: only the interpreted
one guides it by coverage, and only the compiled one enforces annotations.
"""

import argparse
import os
import random
import re
import sys
import tomllib
import traceback
from collections.abc import Callable, Iterator
from contextlib import suppress
from pathlib import Path

import atheris

REPOSITORY = Path(__file__).parents[1]
sys.path.insert(0, str(REPOSITORY / "tests"))
os.environ["ELM_HOME"] = str(REPOSITORY / "examples" / "elm-home")

with atheris.instrument_imports(include=["typecheck_build"]):
    from support.project import Project

    import typecheck_build.engine.run
    import typecheck_build.languages.elm.scope
    import typecheck_build.languages.tcb.scope  # noqa: F401
    from typecheck_build.checker.symbols import PATTERN, TYPE, VALUE, TypeName
    from typecheck_build.checker.types import ERROR, AliasDefinition
    from typecheck_build.engine.cache.interface_reader import StoredInterface
    from typecheck_build.engine.cache.records import DamagedError
    from typecheck_build.engine.cache.results import (
        INTERFACE,
        decode_items,
        decode_module,
        encode_items,
    )
    from typecheck_build.engine.cache.snapshot import decode_snapshot
    from typecheck_build.engine.cache.type_encoding import decode_problem, decode_scheme
    from typecheck_build.engine.diagnostics import Diagnostic
    from typecheck_build.engine.outcome import INTERNAL_ERROR
    from typecheck_build.report.formats import render

Target = Callable[[bytes], None]
SALT = 1
WORD = re.compile(rb"(?:\w+|->|\W) *")


def sources(suffix: str) -> Iterator[bytes]:
    for path in REPOSITORY.glob(f"examples/**/*{suffix}"):
        yield path.read_bytes()
    for path in REPOSITORY.glob("tests/**/*.toml"):
        for case in tomllib.loads(path.read_text(encoding="utf-8")).get("case", []):
            files = case.get("files", {})
            yield from (text.encode() for name, text in files.items() if name.endswith(suffix))


def front_end(project: Project) -> Target:
    """Any text gets a verdict, and a report that is safe to show."""
    workspace, path = project.workspace(use_cache=False, jobs=1), str(project.file("Main"))

    def check(data: bytes) -> None:
        outcome = workspace.check([], {path: data})
        for diagnostic in outcome.diagnostics:
            if diagnostic.problem.code == INTERNAL_ERROR:
                raise AssertionError(diagnostic.problem.facts["cause"])
        report, _ = render(outcome, "full")
        if not report.isprintable():
            assert not any(byte < " " and byte != "\n" for byte in report), "a control character"

    return check


def word_mutator(seeds: list[bytes]) -> Callable[[bytes, int, int], bytes]:
    """Changed bytes seldom get past the lexer, so most changes move whole words and lines."""
    donors = [WORD.findall(seed) for seed in seeds if seed]

    def mutate(data: bytes, most: int, seed: int) -> bytes:
        chance = random.Random(seed)
        if chance.random() < 0.25:
            return atheris.Mutate(data, most)
        # Without coverage the corpus dwindles, so some start from a seed.
        words = WORD.findall(data) if chance.random() < 0.8 else list(chance.choice(donors))
        donor = chance.choice([words, chance.choice(donors)])
        start, source = chance.randint(0, len(words)), chance.randint(0, len(donor))
        dropped, taken = chance.choice([0, 1, 1, 1, 3, 9, most]), chance.choice([0, 1, 1, 1, 3, 30])
        words[start : start + dropped] = donor[source : source + taken]
        return b"".join(words)[:most]

    return mutate


def any_alias(package: str, module: str, name: str, fingerprint: int) -> AliasDefinition:
    return AliasDefinition(name, module, package, [], ERROR, fingerprint)


def whole_interface(data: bytes) -> object:
    interface = StoredInterface(data, any_alias)
    spaces = (VALUE, PATTERN, TYPE)
    symbols = [interface.symbol(space, name) for name in interface.names() for space in spaces]
    return [symbol.body for symbol in symbols if isinstance(symbol, TypeName)]


DECODERS: dict[str, Callable[[bytes], object]] = {
    "module": decode_module,
    "items": lambda data: [item.value_names() for item in decode_items(data)],
    "interface": whole_interface,
    "scheme": lambda data: decode_scheme(data, any_alias),
    "problem": decode_problem,
    "diagnostic": Diagnostic,
    "snapshot": lambda data: decode_snapshot(data, SALT),
}


def decoder(data: bytes) -> None:
    """Any bytes decode, or raise `DamagedError`. The first one picks the decoder."""
    if data:
        with suppress(DamagedError):
            list(DECODERS.values())[data[0] % len(DECODERS)](data[1:])


def records(project: Project) -> Iterator[bytes]:
    """What checking the seeds would store."""
    workspace, path = project.workspace(use_cache=False, jobs=1), str(project.file("Main"))
    for text in sources(project.suffix):
        workspace.check([], {path: text}, needs_program=True)
        (module,) = workspace.program.own_modules()
        workspace.snapshot.salt = SALT
        items = list(module.stored_items().values())
        found = {
            "module": [module.result().encode()],
            "items": [encode_items(items)],
            "interface": [module.part(INTERFACE)],
            "scheme": [item.scheme for item in items],
            "problem": [each for item in items for each in item.problems],
            "diagnostic": module.result().diagnostics,
            "snapshot": [workspace.snapshot.encode()],
        }
        for number, kind in enumerate(DECODERS):
            yield from (bytes([number]) + record for record in found[kind])


def recording(target: Target, folder: Path) -> Target:
    """Goes on after a fault, so that one run finds them all."""
    seen: set[str] = set()

    @atheris.instrument_func
    def run(data: bytes) -> None:
        try:
            target(data)
        except Exception as error:
            place = traceback.extract_tb(error.__traceback__)[-1]
            fault = f"{place.name}:{place.lineno} {error!r:.60}"
            if fault not in seen:
                seen.add(fault)
                path = folder / str(len(list(folder.iterdir())))
                path.write_bytes(data)
                print(f"FAULT {path}: {fault}", flush=True)

    return run


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("target", choices=["elm", "tcb", "decoder"])
    parser.add_argument("folder", type=lambda path: Path(path).absolute())
    parser.add_argument("--seconds", type=int, default=600)
    arguments = parser.parse_args()
    corpus, findings = arguments.folder / "corpus", arguments.folder / "findings"
    for folder in (corpus, findings):
        folder.mkdir(parents=True, exist_ok=True)
    project = Project(arguments.folder / "project", ".tcb" if arguments.target == "tcb" else ".elm")
    if arguments.target == "decoder":
        target, seeds, options = decoder, list(records(project)), {}
    else:
        target, seeds = front_end(project), list(sources(project.suffix))
        options = {"custom_mutator": word_mutator(seeds)}
    for number, seed in enumerate(seeds):
        (corpus / f"seed-{number}").write_bytes(seed)
    flags = [f"-max_total_time={arguments.seconds}", "-timeout=20", f"-artifact_prefix={findings}/"]
    command = [sys.argv[0], *flags, "-keep_seed=1", str(corpus)]
    atheris.Setup(command, recording(target, findings), **options)
    atheris.Fuzz()


if __name__ == "__main__":
    main()
