"""Messages for failures, which stop a run, and notices, which do not. Facts fill the blanks."""

from __future__ import annotations

from typecheck_build.hints import TYPE_CHECKING
from typecheck_build.report.phrases import listed
from typecheck_build.report.printable import printable

if TYPE_CHECKING:
    from typecheck_build.engine.outcome import Notice
    from typecheck_build.project.failure import ProjectError

FAILURES = {
    # Paths
    "no-such-path": "{path} does not exist",
    "not-a-file": "{path} is not a regular file",
    "not-a-folder": "`--all` takes folders, and {path} is none",
    "unreadable": "cannot read {path}: {cause}",
    "file-too-large": "{path} is larger than {limit}, the most that tcb reads",
    "wrong-suffix": "{path} is not a source file of this project, whose files end in {suffix}",
    "nothing-to-check": "found no {suffix} module to check in {path}",
    "no-projects": "found no elm.json or tcb.toml at or below {path}",
    "no-tests": "found no test in {path}: nothing in tests/, and no user of a test dependency",
    "nothing-reachable": (
        "`--reachable` leaves nothing to check in {path}, since no `main` reaches any of it"
    ),
    "no-source-folder": "the source folder {path} does not exist",
    "unwritable": "cannot write to {path}: {cause}",
    "two-projects": "{first} and {second} are different projects; this command takes one at a time",
    "no-elm-project": "no elm.json lies above {path}, so tcb cannot check it",
    "missing-extra": (
        "`{feature}` needs {library}, which is not installed; "
        'run `{python} -m pip install "{requirement}"`'
    ),
    # Questions
    "no-such-name": "this project has no {noun} `{name}`",
    "misspelt-name": "this project has no {noun} `{name}`; did you mean `{nearest}`?",
    "not-a-tcb-project": "`--in` needs a .tcb project, and {path} is in another language",
    "no-roots": (
        "cannot tell what is unused, since {path} has no `main`, no exposed module, "
        "and no file under `entries` in tcb.toml"
    ),
    "unused-unsupported": "the front end for {language} files does not report where its names are",
    "unpatchable": "a patch cannot change {path}, which is in {encoding}; save it as UTF-8",
    # Settings
    "undecodable": "line {line} of {path} is not valid {encoding}",
    "malformed": "{path} is not valid {format}: {cause}",
    "unknown-setting": "{path} has the unknown key `{key}`; the nearest known one is `{nearest}`",
    "bad-setting": "in {path}, `{key}` must be {expected}",
    # Front ends
    "unknown-language": "{path} names the language `{name}`, but the installed ones are {known}",
    "ambiguous-language": "the language `{name}` is installed twice, as {targets}; uninstall one",
    "unloadable-language": "the front end `{name}` failed to load with {cause}",
    "not-a-language": "the front end `{name}` is {target}, which is no subclass of `Language`",
    "front-end-failure": "the front end failed with {cause} ({frame})",
    # elm.json
    "byte-order-mark": "{path} starts with a byte order mark; save it as UTF-8 without one",
    "bad-manifest": "in {path}, `{key}` must be {expected}",
    "not-an-object": "{path} must hold a JSON object",
    "missing-key": "{path} lacks `{key}`, which must be {expected}",
    "elm-version": "{path} asks for Elm {found}, but tcb checks only Elm 0.19",
    "missing-exposed-module": "{path} exposes `{module}`, which is in no source folder",
    "nothing-exposed": "{path} exposes no module; list one in `exposed-modules`, or name a file",
    "manifest-number": "{path} holds the number {found}, but Elm reads only 0, 1, 2 and so on",
    "repeated-package": "{path} lists {name} twice among its dependencies; remove one",
    "repeated-folder": "{path} lists the source folder {folder} twice",
    # Elm entries
    "misnamed-file": (
        "{path} lies in a source folder, so its path must spell a module's name, "
        "with a capital letter first in each part"
    ),
    "nested-folders": "{path} lies in two source folders, {first} and {second}; list only one",
    "repeated-module": "both {first} and {second} hold a module `{module}`; rename one",
    # Packages
    "required-package": "{path} must list {name} among its dependencies",
    "missing-package": (
        "the package {name} ({version}) is not installed in {home}; "
        "run `elm make` once to download it, or set ELM_HOME"
    ),
    "unmet-dependency": (
        "{user} needs {name} ({wanted}), but {path} lists no such version; "
        "list one among its dependencies"
    ),
    "broken-package": (
        "the installed package {name} is damaged, since its `{module}` cannot be loaded; "
        "delete {path} and run `elm make` to download it again"
    ),
    # tcb-elm
    "no-compiler": (
        "tcb-elm answers only `make FILE --output=/dev/null`, and found no Elm compiler "
        "for this call; put `elm` on PATH, or set TCB_ELM"
    ),
    "bad-compiler": "TCB_ELM must name the Elm compiler, but {path} is no program, or is tcb-elm",
    "unrunnable": "cannot run {path}: {cause}",
    # Clusters
    "no-scheduler": "cannot reach the Dask scheduler at {address}: {cause}",
    "no-workers": "the Dask scheduler at {address} has no workers",
    "worker-version": "the Dask worker {worker} needs this version of tcb ({ours}), not {found}",
    "scheduler-lost": "lost the connection to the Dask scheduler at {address}",
    "cluster-failure": "the Dask cluster at {address} failed: {cause}",
    # tcb itself
    "cache-failure": "cannot look after the cache in {path}: {cause}",
    "out-of-memory": "there is not enough memory to go on; if `ulimit -v` is set, raise it",
    "bug": "tcb failed with {cause}; this is a bug, please report it with the output of -v",
}

NOTICES = {
    "cache-unusable": "cannot use the cache in {path} ({cause}); this costs time only",
    "cache-damaged": "the cache in {path} was damaged and is being rebuilt; this costs time only",
    "nothing-to-verify": "`--verify-cache` verified nothing, since `--no-cache` reads no cache",
}

_ELM_HINT = "for Elm, name the folder that holds elm.json"

# The commands that make the source folders below these folders.
_GENERATORS = {
    ".elm-land": "elm-land generate",
    ".elm-pages": "elm-pages gen",
    ".elm-spa": "elm-spa gen",
    "node_modules": "npm install",
}

# What the fact `expected` stands for.
_EXPECTED = {
    "path": "a path in quotes",
    "name": "a name in quotes",
    "paths": 'a list of paths, such as ["src"]',
    "count": "a whole number, 1 or more",
    "switch": "true or false",
    "object": "a JSON object",
    "project-type": '"application" or "package"',
    "package-name": 'the name of a package, such as "elm/core"',
    "modules": 'a list of module names, such as ["Data.Tree"]',
    "summary": "a text of fewer than 80 bytes",
    "license": 'the SPDX name of an OSI-approved licence, such as "BSD-3-Clause"',
    "headings": "grouped under headings of fewer than 20 bytes",
    "version": 'a version, such as "1.0.5"',
    "range": 'a range of versions, such as "1.0.0 <= v < 2.0.0"',
}


def describe_failure(error: ProjectError) -> str:
    is_whole_file = error.variant == "bad-manifest" and not error.facts.get("key")
    text = _fill(FAILURES, "not-an-object" if is_whole_file else error.variant, error.facts)
    if error.variant == "no-source-folder":
        return text + _generator_hint(error.facts.get("written", ""))
    # A folder is taken for .tcb when no elm.json is found, which may not be what was meant.
    return f"{text}; {_ELM_HINT}" if error.facts.get("suffix") == ".tcb" else text


def _generator_hint(path: str) -> str:
    names = [name for name in path.lower().replace("\\", "/").split("/") if name.strip(".")]
    for name in names:
        if name in _GENERATORS:
            return f"; it is generated, so run its generator first, as with `{_GENERATORS[name]}`"
    if any(name[0] == "." or name in ("gen", "elm-stuff") or "generated" in name for name in names):
        return "; it looks generated, so run the project's generator first"
    return ""


def describe_notice(notice: Notice) -> str:
    return _fill(NOTICES, notice.variant, notice.facts)


def describe_stale(paths: list[str]) -> str:
    return printable(
        f"the stored results for {listed(paths)} differ from a fresh check; "
        "this is a bug in tcb, please report it"
    )


def _fill(table: dict[str, str], variant: str, facts: dict[str, str]) -> str:
    """A variant that `table` lacks is a front end's: its `message` or its facts are shown."""
    blanks = {key: printable(fact) for key, fact in facts.items()}
    if "message" in blanks:
        return blanks["message"]
    if "expected" in blanks:
        blanks["expected"] = _EXPECTED.get(blanks["expected"], blanks["expected"])
    try:
        return table[variant].format_map(blanks)
    except KeyError:
        return "; ".join([printable(variant), *(f"{key}: {fact}" for key, fact in blanks.items())])
