"""Programs that carry their own verdict.

`-- file: Data/Shape.tcb` starts a file of the project; text before any is `Main.tcb`.
`-- error: code` ends each line on which a diagnostic starts. There may be no others.
"""

import re

_FILE = re.compile(r"^-- file: (\S+)\n", re.MULTILINE)
_ERROR = re.compile(r"-- error: ([a-z -]+)$")


def fenced(page, language):
    """The code blocks of a Markdown file, each with the heading above it."""
    blocks, heading = [], ""
    pattern = r"^#+ ([^\n]*)$|^```(\w*)\n(.*?)^```$"
    for found in re.finditer(pattern, page.read_text(encoding="utf-8"), re.MULTILINE | re.DOTALL):
        if found[1]:
            heading = found[1]
        elif found[2] == language:
            blocks.append((heading, found[3]))
    return blocks


def assert_marked_verdict(project, text):
    first, *rest = _FILE.split(text)
    expected = []
    for name, source in [("Main.tcb", first), *zip(rest[::2], rest[1::2], strict=True)]:
        path = name if name == "tcb.toml" else f"src/{name}"
        project.write(path, source)
        for number, line in enumerate(source.split("\n"), 1):
            if marker := _ERROR.search(line):
                expected += [(path, number, code) for code in marker[1].split()]
    outcome = project.check(use_cache=False)
    found = [(each.path, each.region.line, each.problem.code) for each in outcome.diagnostics]
    assert sorted(found) == sorted(expected), found
    return outcome
