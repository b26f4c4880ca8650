"""`elm.json`, of an application or of a package."""

from __future__ import annotations

from typecheck_build.hints import Final, final
from typecheck_build.languages.elm.project.json_file import read_json, written_size
from typecheck_build.project.failure import ProjectError
from typecheck_build.project.files import Files
from typecheck_build.project.layout import is_module_word

Version = tuple[int, int, int]

_COMPILERS: Final[list[Version]] = [(0, 19, patch) for patch in range(4)]
_SUMMARY_BYTES: Final = 80
_HEADING_BYTES: Final = 20


def parse_version(text: str) -> Version | None:
    parts = text.split(".")
    if len(parts) != 3 or not all(p.isascii() and p.isdigit() and len(p) < 6 for p in parts):
        return None
    version = int(parts[0]), int(parts[1]), int(parts[2])
    return version if show_version(version) == text else None


def show_version(version: Version) -> str:
    return f"{version[0]}.{version[1]}.{version[2]}"


@final
class Range:
    """A half-open range of versions: `low <= version < high`."""

    def __init__(self, text: str, low: Version, high: Version) -> None:
        self.text = text
        self.low = low
        self.high = high

    def holds(self, version: Version) -> bool:
        return self.low <= version < self.high


def _after(version: Version) -> Version:
    return version[0], version[1], version[2] + 1


def _parse_exact(text: str) -> Range | None:
    version = parse_version(text)
    return None if version is None else Range(text, version, _after(version))


def _parse_range(text: str) -> Range | None:
    words = text.split(" ")
    if len(words) != 5 or words[2] != "v" or not {words[1], words[3]} <= {"<", "<="}:
        return None
    low, high = parse_version(words[0]), parse_version(words[4])
    if low is None or high is None or low >= high:
        return None
    return Range(
        text, low if words[1] == "<=" else _after(low), high if words[3] == "<" else _after(high)
    )


@final
class Manifest:
    """A parsed `elm.json`. An application has no name, and each of its ranges holds one version."""

    def __init__(self, path: str) -> None:
        self.path = path
        self.name = ""
        self.elm_version = ""
        self.sources = ["src"]
        self.exposed: list[str] = []
        self.direct: dict[str, Range] = {}
        self.indirect: dict[str, Range] = {}
        self.test_direct: dict[str, Range] = {}
        self.test_indirect: dict[str, Range] = {}


@final
class _Fields:
    """One JSON object, whose faults are named by their place in the file."""

    def __init__(self, path: str, prefix: str, value: object) -> None:
        self.path = path
        self.prefix = prefix
        if not isinstance(value, dict):
            raise ProjectError("bad-manifest", path=path, key=prefix[:-1], expected="object")
        self.values: dict[str, object] = value

    def wrong(self, key: str, expected: str) -> ProjectError:
        variant = "bad-manifest" if key in self.values else "missing-key"
        return ProjectError(variant, path=self.path, key=self.prefix + key, expected=expected)

    def object(self, key: str) -> _Fields:
        if key not in self.values:
            raise self.wrong(key, "object")
        return _Fields(self.path, f"{self.prefix}{key}.", self.values[key])

    def text(self, key: str, expected: str) -> str:
        value = self.values.get(key)
        if not isinstance(value, str):
            raise self.wrong(key, expected)
        return value

    def texts(self, key: str, expected: str) -> list[str]:
        value = self.values.get(key)
        if not isinstance(value, list) or not all(
            isinstance(v, str) and "\0" not in v for v in value
        ):
            raise self.wrong(key, expected)
        return value

    def range(self, key: str, is_exact: bool) -> Range:
        expected = "version" if is_exact else "range"
        text = self.text(key, expected)
        parsed = _parse_exact(text) if is_exact else _parse_range(text)
        if parsed is None:
            raise self.wrong(key, expected)
        return parsed

    def packages(self, is_exact: bool) -> dict[str, Range]:
        for name in self.values:
            if not _is_package_name(name):
                raise self.wrong(name, "package-name")
        return {name: self.range(name, is_exact) for name in self.values}


def _is_package_name(name: str) -> bool:
    """`author/project`, each of words joined by hyphens. The project's are in lower case."""
    author, _, project = name.partition("/")
    words = [*author.split("-"), *project.split("-")]
    is_plain = name.isascii() and all(word.isalnum() for word in words)
    return is_plain and project[0].isalpha() and project.islower()


def read_manifest(path: str, files: Files, is_own: bool) -> Manifest:
    """Reads and validates `elm.json`. For a dependency, it validates only what checking needs."""
    fields = _Fields(path, "", read_json(path, files))
    manifest = Manifest(path)
    kind = fields.text("type", "project-type")
    if kind not in ("application", "package"):
        raise fields.wrong("type", "project-type")
    compilers = fields.range("elm-version", kind == "application")
    if not any(compilers.holds(version) for version in _COMPILERS):
        raise ProjectError("elm-version", path=path, found=compilers.text)
    if kind == "application":
        manifest.elm_version = compilers.text
        _read_application(fields, manifest)
    else:
        _read_package(fields, manifest)
        if is_own:
            _check_description(fields)
    if is_own:
        _check_repeats(manifest)
    return manifest


def _read_application(fields: _Fields, manifest: Manifest) -> None:
    manifest.sources = fields.texts("source-directories", "paths")
    if not manifest.sources:
        raise fields.wrong("source-directories", "paths")
    dependencies, tests = fields.object("dependencies"), fields.object("test-dependencies")
    manifest.direct = dependencies.object("direct").packages(True)
    manifest.indirect = dependencies.object("indirect").packages(True)
    manifest.test_direct = tests.object("direct").packages(True)
    manifest.test_indirect = tests.object("indirect").packages(True)


def _read_package(fields: _Fields, manifest: Manifest) -> None:
    manifest.name = fields.text("name", "package-name")
    if not _is_package_name(manifest.name):
        raise fields.wrong("name", "package-name")
    if isinstance(fields.values.get("exposed-modules"), dict):
        groups = fields.object("exposed-modules")
        manifest.exposed = [name for key in groups.values for name in groups.texts(key, "modules")]
    else:
        manifest.exposed = fields.texts("exposed-modules", "modules")
    if not all(is_module_word(word) for name in manifest.exposed for word in name.split(".")):
        raise fields.wrong("exposed-modules", "modules")
    manifest.direct = fields.object("dependencies").packages(False)
    manifest.test_direct = fields.object("test-dependencies").packages(False)


def _check_description(fields: _Fields) -> None:
    """Validates a package's metadata. It does not affect types, but the compiler requires it."""
    from typecheck_build.languages.elm.project.licenses import LICENSES

    fields.range("version", True)
    if written_size(fields.text("summary", "summary")) >= _SUMMARY_BYTES:
        raise fields.wrong("summary", "summary")
    if fields.text("license", "license") not in LICENSES:
        raise fields.wrong("license", "license")
    groups = fields.values["exposed-modules"]
    if isinstance(groups, dict) and any(written_size(key) >= _HEADING_BYTES for key in groups):
        raise fields.wrong("exposed-modules", "headings")


def _check_repeats(manifest: Manifest) -> None:
    """A package is listed once, except that tests may use an indirect one at the same version."""
    seen = dict(manifest.direct)
    for packages in (manifest.indirect, manifest.test_direct, manifest.test_indirect):
        for name, wanted in packages.items():
            is_shared = packages is manifest.test_direct and name in manifest.indirect
            if name in seen and not (is_shared and seen[name].text == wanted.text):
                raise ProjectError("repeated-package", path=manifest.path, name=name)
            seen[name] = wanted
