"""The quick parser gives what `argparse` gives, or leaves the command line to it."""

import random
from argparse import ArgumentParser

from typecheck_build.cli import check
from typecheck_build.cli.plain_arguments import PlainParser

WORDS = ["src", "", "-", "--", "-j", "-j2", "-j=2", "--jobs", "--jobs=3", "--jobs=", "0", "4", "-1"]
WORDS += ["-q", "-qv", "--quiet=1", "--output-format", "--output-format=json", "json", "--no-ca"]
WORDS += ["--no-cache", "--cache-dir", "--cache-dir=a=b", "--color", "never", "a b", "--trace"]


def test_agrees_with_argparse():
    chance, parsed = random.Random(1), 0
    full = ArgumentParser(allow_abbrev=False)
    check.configure(full)
    for _ in range(3000):
        words, plain = chance.choices(WORDS, k=chance.randrange(5)), PlainParser()
        check.configure(plain)
        if (arguments := plain.parse(words)) is not None:
            assert vars(arguments) == vars(full.parse_intermixed_args(words)), words
            parsed += bool(words)
    assert parsed > 200
