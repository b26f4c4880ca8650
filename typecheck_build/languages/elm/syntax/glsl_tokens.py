"""The tokens of GLSL 1.50 without its preprocessor, which is what Elm reads in a shader."""

from __future__ import annotations

import re

from typecheck_build.hints import Final, final

NAME: Final = "a name"
NUMBER: Final = "a number"
TYPE: Final = "a type"
END: Final = "the end"

_TYPE: Final = re.compile(
    r"void|bool|u?int|float|[biu]?vec[234]|mat[234](x[234])?"
    r"|[iu]?sampler([123]D|Cube|[12]DArray|2DRect|Buffer|2DMS(Array)?)"
    r"|sampler([12]D(Array)?|Cube|2DRect)Shadow"
)
# Keywords, and the words that the language keeps for later.
_RESERVED: Final = re.compile(
    r"active|asm|attribute|break|case|cast|centroid|class|common|const|continue|default|discard"
    r"|do|double|else|enum|extern|external|false|filter|fixed|flat|for|goto|half|highp|if|in"
    r"|inline|inout|input|interface|invariant|layout|long|lowp|mediump|namespace|noinline"
    r"|noperspective|out|output|packed|partition|precision|public|return|row_major|short|sizeof"
    r"|smooth|static|struct|superp|switch|template|this|true|typedef|uniform|union|unsigned|using"
    r"|varying|volatile|while|[dfh]vec[234]|sampler3DRect|[iu]?image([123]D|Cube|[12]DArray|Buffer)"
    r"|image[12]D(Array)?Shadow|\w*__\w*"
)
_NUMBER: Final = re.compile(
    r"(0[xX][0-9a-fA-F]+|0[0-7]*|[1-9]\d*)[uU]?"
    r"|((0|[1-9]\d*)\.\d*|\.\d+)([eE][-+]?\d+)?[fF]?|[1-9]\d*[eE][-+]?\d+[fF]?"
)
_TOKEN: Final = re.compile(
    r"(?P<blank>\s+|//[^\n]*|/\*.*?\*/)"
    r"|(?P<number>0[xX]\w*|(?:\d+\.?|\.\d)\d*(?:[eE][-+]\d)?\w*)"
    r"|(?P<word>\w+)"
    r"|/\*|\+\+|--|&&|\|\||(?:<<|>>|[-+*/%<>=!&^|])=?|.",
    re.DOTALL,
)


@final
class Token:
    """The kind of a keyword or a symbol is its text."""

    def __init__(self, kind: str, text: str, start: int) -> None:
        self.kind = kind
        self.text = text
        self.start = start


def tokenize(source: str) -> list[Token]:
    tokens: list[Token] = []
    for found in _TOKEN.finditer(source):
        kind = text = found.group()
        if found.lastgroup == "word" and not _RESERVED.fullmatch(text):
            kind = TYPE if _TYPE.fullmatch(text) else NAME
        elif found.lastgroup == "number" and _NUMBER.fullmatch(text):
            kind = NUMBER
        if found.lastgroup != "blank":
            tokens.append(Token(kind, text, found.start()))
        if text == "/*":
            break  # it never closes, and nor would any that follow
    return [*tokens, Token(END, "|]", len(source))]
