"""Text in the product's two languages."""

from typing import Literal, NamedTuple

Language = Literal["en", "de"]


class Text(NamedTuple):
    """One phrase in English and in German."""

    en: str
    de: str

    def __call__(self, lang: Language) -> str:
        return self.de if lang == "de" else self.en

    def __str__(self) -> str:
        return self.en
