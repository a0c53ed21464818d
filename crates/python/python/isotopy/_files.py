"""The options of a file, and writing it whole or not at all."""

import re
import secrets
import shutil
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import Any, NamedTuple, SupportsFloat, TypeAlias

from . import _arguments
from ._arguments import flag, items, real, text

Arrays: TypeAlias = Sequence[bytes]
Pair: TypeAlias = str | Iterable[SupportsFloat]
Color: TypeAlias = str | Iterable[float]
Colors: TypeAlias = Color | Iterable[Color]


class Stored(NamedTuple):
    """What Rust needs to make a result's mesh again."""

    arrays: Arrays
    pieces: list[tuple[str, tuple[int, ...]]]
    bounds: str
    condition: str


class Page(NamedTuple):
    """What a file shows besides the mesh, and how."""

    summary: str
    smooth: bool
    title: str
    caption: str | None
    plain: bool
    size: tuple[int, int] | None
    camera: tuple[float, float] | None
    colors: list[str]
    back_color: str | None
    background: str | None
    show_box: bool
    show_singular: bool
    compact: bool
    is_model: bool


def page(
    summary: str,
    smooth: bool,
    is_model: bool,
    *,
    title: object = "",
    caption: object = None,
    plain: object = False,
    size: object = None,
    camera: object = None,
    color: object = None,
    back_color: object = None,
    background: object = None,
    show_box: object = True,
    show_singular: object = True,
    compact: bool = False,
) -> Page:
    """Checks the options of `save`."""
    return Page(
        summary,
        smooth,
        text("title", title),
        None if caption is None else text("caption", caption),
        flag("plain", plain),
        None if size is None else _size(size),
        None if camera is None else _camera(camera),
        [] if color is None else _colors(color),
        None if back_color is None else _color("back_color", back_color),
        None if background is None else _color("background", background),
        flag("show_box", show_box),
        flag("show_singular", show_singular),
        compact,
        is_model,
    )


def _size(size: Any) -> tuple[int, int]:
    if isinstance(size, str) and re.search("[x,]", size):
        size = re.split("[x,]", size)
    sides = [size, size] if (several := items(size)) is None else several
    sides = [_arguments.whole("size", side) for side in sides]
    # Rust judges the range, and only where a format has a size. It takes 32 bits with no sign.
    width, height = _arguments.pair("size", "a width and a height", sides)
    return min(max(width, 0), 2**32 - 1), min(max(height, 0), 2**32 - 1)


def _camera(camera: Any) -> tuple[float, float]:
    angles = camera.split(",") if isinstance(camera, str) else camera
    azimuth, elevation = _arguments.pair("camera", "an azimuth and an elevation", angles)
    return real("camera", azimuth), real("camera", elevation)


def _colors(color: Any) -> list[str]:
    if isinstance(color, str):
        # The commas in `rgb(0, 0, 0)` part no colours.
        color = re.split(r",(?![^(]*\))", color)
    several = items(color)
    if several is None or not all(isinstance(one, str | Iterable) for one in several):
        return [_color("color", color if several is None else several)]
    return [_color("color", one) for one in several]


def _color(name: str, color: Any) -> str:
    """A colour in CSS. As in Matplotlib, numbers run from 0 to 1, and an opacity may follow."""
    if isinstance(color, str):
        return text(name, color).strip()
    what = 'a CSS colour such as "gold" or "#ffd700", or red, green and blue from 0 to 1'
    if (parts := items(color)) is None or len(parts) not in (3, 4):
        raise _arguments.wrong_type(name, what, color)
    shares = [real(name, part) for part in parts]
    if not all(0 <= share <= 1 for share in shares):
        raise _arguments.wrong_value(name, what, color)
    if shares[3:] not in ([], [1]):
        raise _arguments.wrong_value(name, "opaque", color)
    return "#" + "".join(f"{round(255 * share):02x}" for share in shares[:3])


def replace(path: str, contents: bytes) -> None:
    """Writes under another name and then renames, so that a failure damages no file."""
    target = Path(path).resolve()
    temporary = target.with_name(f".isotopy-{secrets.token_hex(8)}")
    try:
        try:
            temporary.write_bytes(contents)
            if target.is_file():
                shutil.copymode(target, temporary)
            temporary.replace(target)
        finally:
            temporary.unlink(missing_ok=True)
    except OSError as error:
        raise OSError(error.errno, error.strerror, path) from None
