"""What eye and pen do to a row of digits."""

import re
from collections.abc import Iterator
from itertools import pairwise

_DIGITS = "0123456789"


def slips_of_the_pen(text: str) -> Iterator[tuple[str, str, int]]:
    """Each text with one digit changed or two neighbours swapped: the cause, the text, and where the change ends."""
    places = [index for index, character in enumerate(text) if character in _DIGITS]
    for left, right in pairwise(places):
        if text[left] != text[right]:
            swapped = text[:left] + text[right] + text[left + 1 : right] + text[left] + text[right + 1 :]
            yield "transposition", swapped, right
    for index in places:
        for digit in _DIGITS.replace(text[index], ""):
            yield "digit", text[:index] + digit + text[index + 1 :], index


def mendings(text: str) -> Iterator[tuple[str, str]]:
    """Each text that a single misreading could have turned into this one."""
    yield "sign", _other_side(text)
    for index, character in enumerate(text):
        if character in _DIGITS and text[:index].rstrip(".,")[-1:] == character:
            yield "decimal", text[:index] + text[index + 1 :]  # doubled
    if number := re.fullmatch(r"(.*?)([0-9]+)[.,]?([0-9]*)([^0-9]*)", text):
        before, whole, part, after = number.groups()
        digits = whole + part
        for cut in range(len(digits) + 3):
            if cut != len(whole):
                padded = digits.ljust(cut, "0")
                yield "decimal", f"{before}{padded[:cut] or 0}.{padded[cut:]}".rstrip(".") + after
    yield from ((cause, mended) for cause, mended, _ in slips_of_the_pen(text))
    for index in range(len(text) + 1):
        if any(character in _DIGITS for character in text[max(index - 1, 0) : index + 1]):
            yield from (("decimal", text[:index] + digit + text[index:]) for digit in _DIGITS)  # dropped


def causes_between(recorded: str, right: str) -> Iterator[str]:
    """The misreadings that turn one figure into the other. Both are without their signs."""
    if recorded == right:
        return
    own, others = (re.sub("[^0-9]", "", text) for text in (recorded, right))
    if own.strip("0") == others.strip("0") and recorded.rstrip("0.") != right.rstrip("0.") and " " not in right:
        yield "decimal"
    elif len(recorded) == len(right):
        wrong = [index for index, pair in enumerate(zip(own, others, strict=False)) if pair[0] != pair[1]]
        if recorded.find(".") != right.find(".") or len(own) != len(others):
            return
        if len(wrong) == 1:
            yield "digit"
        elif len(wrong) == 2 and own[wrong[0] : wrong[0] + 2] == others[wrong[0] : wrong[0] + 2][::-1]:
            yield "transposition"
    elif _one_less(right, doubled=False).count(recorded) or _one_less(recorded, doubled=True).count(right):
        yield "decimal"


def _one_less(text: str, *, doubled: bool) -> list[str]:
    return [
        text[:index] + text[index + 1 :]
        for index, character in enumerate(text)
        if character in _DIGITS and (not doubled or text[index + 1 :].lstrip(". ")[:1] == character)
    ]


def _other_side(text: str) -> str:
    if re.search("[NSEOW]", text):
        return text.translate(str.maketrans("NSEOW", "SNWWE"))
    return text[1:] if text[:1] in "-−" else "-" + text.removeprefix("+")
