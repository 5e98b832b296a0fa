"""Places in a text, for errors to point at."""

import re


def place_of(text: str, offset: int) -> str:
    line, column = text.count("\n", 0, offset) + 1, offset - text.rfind("\n", 0, offset)
    return f"line {line}, column {column}"


def blanked(pattern: re.Pattern[str], text: str) -> str:
    """The text with spaces for each match, so that all else keeps its place."""
    return pattern.sub(lambda match: re.sub(".", " ", match[0]), text)
