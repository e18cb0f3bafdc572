"""The one exception for a user's mistake."""


class InputError(ValueError):
    """Something is wrong with a file, a sentence or a model. The message says what to do."""

    def __init__(self, message: str, source: object = None, line: int | None = None) -> None:
        place = [str(source)] * (source is not None) + [f"line {line}"] * (line is not None)
        super().__init__(f"{', '.join(place)}: {message}" if place else message)
