"""The files and pictures of a mesh or a model."""

import inspect
import os
import warnings
from abc import ABC, abstractmethod
from pathlib import Path
from typing import Any, Literal, NamedTuple

from . import _arguments, _files, _native, _notebook
from ._errors import InputError, LossWarning, SlicerWarning
from ._files import Color, Colors, Pair, Stored
from ._notebook import Picture


class Origin(NamedTuple):
    """What pictures need to know of how a result was asked for."""

    typed: str | None = None
    title: str = ""
    smooth: bool = False
    """Whether the distance was left to us, so that a picture may show a finer mesh."""


class Saveable(ABC):
    """What can be saved, and shown in a notebook."""

    dimension: int
    _origin: Origin
    _summary: str
    _is_model = False

    @abstractmethod
    def _stored(self) -> Stored: ...

    def _slicer_advice(self) -> str:
        return "`isotopy.printable` thickens any set into a model"

    def _encode(self, extension: str, **options: Any) -> tuple[bytes, list[str], str | None]:
        """The bytes of a file, what it lost, and why a slicer will refuse it."""
        for name, default in [("title", self._origin.title), ("caption", self._origin.typed)]:
            if options.get(name) is None:
                options[name] = default
        # The first line of the summary is the equation, which a page shows apart.
        summary = self._summary.partition("\n")[2]
        page = _files.page(summary, self._origin.smooth, self._is_model, **options)
        return _native.encode(self._stored(), extension, page)

    def save(
        self,
        path: str | os.PathLike[str],
        *,
        plain: bool = False,
        size: Pair | int | None = None,
        camera: Pair | None = None,
        title: str | None = None,
        caption: str | None = None,
        color: Colors | None = None,
        back_color: Color | None = None,
        background: Color | None = None,
        show_box: bool = True,
        show_singular: bool = True,
    ) -> list[str]:
        """Writes a file, whole or not at all: .obj, .ply, .stl, .3mf, .glb, .svg, .png or .html.

        Args:
            path: Its extension chooses the format.
            plain: Leaves labels and normals out of OBJ, PLY and GLB, so that trimesh, meshio and
                VTK read one welded mesh.
            size: The width and height of a picture in pixels, or one number for a square.
            camera: The azimuth and the elevation from which a surface is seen, in degrees.
            title: A name for the shape.
            caption: What a picture shows in place of the equation as typed; "" for nothing.
            color: The colour of a curve or of the front of a surface, or a list of colours for the
                pieces of a set. A colour is a CSS string, or red, green and blue from 0 to 1.
            back_color: The colour of the back of a surface.
            background: The colour behind the picture.
            show_box: Whether a picture has the box and its axes.
            show_singular: Whether a picture marks the singular set.

        Returns:
            What the format lost. If it lost anything, the file is not certified, and there is a
            `LossWarning` too. An STL or 3MF file that is no solid draws a `SlicerWarning`.
        """
        name = _arguments.path("path", path)
        contents, losses, note = self._encode(
            Path(name).suffix[1:].lower(),
            plain=plain,
            size=size,
            camera=camera,
            title=title,
            caption=caption,
            color=color,
            back_color=back_color,
            background=background,
            show_box=show_box,
            show_singular=show_singular,
        )
        _files.replace(name, contents)
        if losses:
            message = f"{name} is not certified: {'; '.join(losses)}"
            warnings.warn(message, LossWarning, stacklevel=2)
        if note:
            message = f"in {name}, {note}; {self._slicer_advice()}"
            warnings.warn(message, SlicerWarning, stacklevel=2)
        return losses

    def picture(self, format: Literal["png", "svg"] = "png", **options: Any) -> Picture:
        """A still picture, which any notebook shows. SVG is for plane curves.

        The options are those of `save`.
        """
        extension = _arguments.text("format", format).lower()
        if extension not in ("png", "svg"):
            raise InputError(f'`format` must be "png" or "svg", not {format!r}')
        for name in options.keys() - inspect.getfullargspec(self.save).kwonlyargs:
            raise TypeError(
                f"{type(self).__name__}.picture() got an unexpected keyword argument {name!r}"
            )
        if options.get("size") is None:
            options["size"] = _notebook.SIZE
        return Picture(extension, self._encode(extension, **options)[0])

    def _repr_html_(self) -> str:
        return _notebook.frame(self._encode("html", compact=True)[0])

    def _repr_png_(self) -> bytes:
        return self.picture().data

    def _repr_svg_(self) -> str | None:
        return self.picture("svg")._repr_svg_() if self.dimension == 2 else None

    def _repr_mimebundle_(self, include: object = None, exclude: object = None) -> dict[str, str]:
        return _notebook.bundle(self._repr_html_(), self._repr_png_())

    def __repr__(self) -> str:
        return self._summary
