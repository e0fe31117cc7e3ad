"""Matching names however they are spelled."""

import unicodedata


def folded(name: str) -> str:
    """A key on which Müggelberg, Mueggelberg and muggelberg agree."""
    letters = unicodedata.normalize("NFKD", name.casefold())
    key = "".join(letter for letter in letters if letter.isalnum())
    return key.replace("ae", "a").replace("oe", "o").replace("ue", "u")
