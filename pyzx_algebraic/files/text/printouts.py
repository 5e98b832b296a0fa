"""What people and programs put around the entries: comments, lookalike characters, a stated shape."""

import re

from ...core.places import blanked
from .brackets import ENVIRONMENT
from .cells import Cell, CellError

_LOOKALIKES = str.maketrans(
    "−–﹣－\u00a0\u202f\u2009\u3000\u200b\ufeff’⎡⎢⎣⎤⎥⎦０１２３４５６７８９．", "----      '[[[]]]0123456789."
)
_THOUSANDS_SPACES = re.compile(r"(?<![\w.,])[0-9]{1,3}(?:[\u00a0\u202f\u2009][0-9]{3})+(?![0-9])")
# A spreadsheet's #DIV/0! is no comment, and neither is the end of 50 % or of 1 // 2.
_COMMENT = re.compile(
    r"""^[ \t"]*+ (?: % | // | ``` | \#(?![A-Z/0]+[!?] | N/A | \#\#+[,;\t]) ) .*
      | (?<=\s) (?: \#(?![A-Z/0]+[!?] | N/A | \#\#) | //(?![ \t]*[0-9]) | %(?=[ \t]*[A-Za-z]) ) .*
      | ^sep=.$ | ^Quantum\ object:.*""",
    re.VERBOSE,
)
_MATH_MODE = re.compile(
    r"\$|(?<!\\)\\[\[\]()]|\\(?:begin|end)\{(?:equation|align|gather|displaymath)\*?\}|&(?==)"
)
_SHAPE = re.compile(
    r"""^[ ]*+ (?: (\d+)(?:[×x](\d+)|-element) [ ][A-Za-z].*       # Julia and MATLAB
                 | \[(\d+)[ ]rows[ ]x[ ](\d+)[ ]columns\]          # pandas
                 | \#[ ]rows:[ ](\d+)\n\#[ ]columns:[ ](\d+) ) $   # Octave's save""",
    re.MULTILINE | re.VERBOSE,
)
_OCTAVE_TYPE = re.compile(r"^# type: (.*scalar$|.*(?=\n# (rows|ndims|size|nnz|base)))", re.MULTILINE)
_OCTAVE_FULL = re.compile("(?:global )?(?:float )?(?:complex )?(?:matrix|scalar)")
_ELLIPSIS = re.compile(r"(?<![\w.])\.\.\.(?![\w.])|[…⋯⋮⋱]|\\[cdlv]?dots|<<\d+>>")


def cleaned(text: str) -> str:
    """The text with spaces for all that is skipped, so that the rest keeps its line and column."""
    _check_octave_type(text)
    if not text.isascii():
        text = _THOUSANDS_SPACES.sub(lambda match: re.sub(r"\D", "'", match[0]), text).translate(_LOOKALIKES)
    if stated := _SHAPE.search(text):
        text = text.replace(stated[0], blanked(_SHAPE, stated[0]), 1)
        if "{" in stated[0]:  # Julia, which has a dot for a zero, and f for the exponent of a Float32
            text = re.sub(r"(?<=[0-9])f(?=-?[0-9])", "e", text.replace("⋅", "0"))
    text = _without_comments(text)
    return blanked(_MATH_MODE, text) if ENVIRONMENT.search(text) else text


def check_stated_shape(text: str, shape: tuple[int, ...]) -> None:
    if stated := _SHAPE.search(text):
        sides = [int(number) for number in stated.groups() if number]
        if (*sides, 1)[:2] != (*shape, 1)[:2]:
            found = " x ".join(map(str, shape))
            raise Cell("", stated.start()).error(f"the entries are {found}, and not what this line says.")


def shortening(text: str) -> CellError | None:
    """The likely cause of any other error, if entries were left out in printing."""
    if not (match := _ELLIPSIS.search(_without_comments(text))):
        return None
    return Cell("", match.start()).error(
        f"the printout is shortened with {match[0]}, so entries are missing. "
        "Print it in full, or save it with np.save."
    )


def _without_comments(text: str) -> str:
    numeric = "0123456789eE+-.,; \t"  # a line of these needs no search
    return "\n".join(blanked(_COMMENT, line) if line.strip(numeric) else line for line in text.split("\n"))


def _check_octave_type(text: str) -> None:
    """Octave says in a comment how the numbers below are to be arranged."""
    for count, match in enumerate(_OCTAVE_TYPE.finditer(text)):
        if count or match[2] == "ndims" or not _OCTAVE_FULL.fullmatch(match[1]):
            raise Cell("", match.start()).error(
                "Octave's files are read if they hold one full matrix of floats, but this has a "
                f"{'second variable' if count else match[1]}. Save full(double(A)) alone."
            )
