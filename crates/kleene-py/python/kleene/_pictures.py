"""What languages and trees share for drawing."""

from collections.abc import Callable

from ._choices import PictureFormat, Subject
from ._errors import InputError, LimitError, natural


def drawing(
    format: PictureFormat,
    show: Subject | None = None,
    standalone: bool = False,
    max_drawing: int | None = None,
) -> dict[str, object]:
    """The arguments of a drawing, for the native module."""
    most = None if max_drawing is None else natural("max_drawing", max_drawing)
    return {"format": format, "show": show, "standalone": bool(standalone), "max_drawing": most}


def or_none(draw: Callable[[], str]) -> str | None:
    """The picture, or None, for which a notebook shows the text."""
    try:
        return draw()
    except (InputError, LimitError):
        return None
