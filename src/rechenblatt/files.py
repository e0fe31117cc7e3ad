"""Writing files so that a reader never finds half of one."""

import os
from collections.abc import Collection, Iterator
from contextlib import contextmanager
from pathlib import Path

from rechenblatt.errors import InputError, quoted


def format_of(path: Path, formats: Collection[str]) -> str:
    """The format that a file's suffix asks for."""
    suffix = path.suffix.lower().removeprefix(".")
    wanted = {"txt": "text", "htm": "html"}.get(suffix, suffix)
    if wanted not in formats:
        suffixes = ", ".join(".txt" if name == "text" else f".{name}" for name in formats)
        raise InputError(
            f"{quoted(path.name)} has no suffix that fits here. End the name in one of: {suffixes}.",
            f"{quoted(path.name)} hat keine passende Endung. Möglich sind: {suffixes}.",
        )
    return wanted


def refuse_overwriting(source: Path, *outputs: Path | None) -> None:
    for output in outputs:
        if output and os.path.exists(output) and os.path.exists(source) and output.samefile(source):
            raise InputError(
                f"{quoted(output.name)} is the input file, which is never overwritten. Choose another name.",
                f"{quoted(output.name)} ist die Eingabedatei und bleibt unberührt. Wählen Sie einen anderen Namen.",
            )


@contextmanager
def replacing(path: Path) -> Iterator[Path]:
    """Yield a draft to write, which takes the file's place only when all went well."""
    target = Path(os.path.realpath(path))
    draft = target.with_name(f".{os.urandom(6).hex()}.part")
    try:
        if target.exists() and not target.is_file():
            raise OSError(0, "not an ordinary file")
        draft.touch(exist_ok=False)
        try:
            yield draft
            if target.exists():
                draft.chmod(target.stat().st_mode)
            draft.replace(target)
        finally:
            draft.unlink(missing_ok=True)
    except OSError as error:
        raise _unwritable(path, error) from None


def write_file(path: Path, content: bytes) -> None:
    with replacing(path) as draft:
        draft.write_bytes(content)


def make_folder(path: Path) -> None:
    try:
        path.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise _unwritable(path, error) from None


def _unwritable(path: Path, error: OSError) -> InputError:
    return InputError(
        f"Cannot write {path}: {error.strerror}. Check that the folder exists and the file is not open elsewhere.",
        f"{path} lässt sich nicht schreiben: {error.strerror}. Gibt es den Ordner? Ist die Datei noch geöffnet?",
    )
