"""The exceptions for a user's mistake."""

from ncsdp.data.words import printable


class InputError(ValueError):
    """Something is wrong with a file, a sentence or a model. The message says what to do."""

    def __init__(self, message: str, source: object = None, line: int | None = None) -> None:
        self.source = source
        place = [str(source)] * (source is not None) + [f"line {line}"] * (line is not None)
        # Ids and file names are the user's text, and the message may reach a terminal.
        super().__init__(printable(f"{', '.join(place)}: {message}" if place else message))


class InputTypeError(InputError, TypeError):
    """An argument is of the wrong type. It is an InputError too, which earlier releases raised."""


def as_input_error(error: Exception, source: object) -> InputError:
    """What to tell the user of any failure to read a file."""
    if isinstance(error, InputError):
        return error
    if isinstance(error, MemoryError):
        return InputError("memory ran out while it was read; split it, or save it again", source)
    cause = " ".join(f"{type(error).__name__}: {error!s:.200}".split())
    return InputError(f"its reader failed ({cause}); save it again, or as another kind", source)


def check_choice(what: str, name: str | None, known: tuple[str, ...]) -> None:
    if name is not None and name not in known:
        raise InputError(f"unknown {what} {name!r}; choose one of {', '.join(known)}")
