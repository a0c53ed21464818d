"""What notebooks show."""

import base64
import html
from dataclasses import dataclass, field

_HEIGHT = 480
SIZE = (640, _HEIGHT)
"""Of a still picture, in pixels: as high as the viewer, and no wider than a cell."""


@dataclass(frozen=True)
class Picture:
    """A still picture, from `Result.picture`. It shows in notebooks that run no scripts."""

    format: str
    """Either "png" or "svg"."""
    data: bytes = field(repr=False)
    """The contents of its file."""

    def _repr_png_(self) -> bytes | None:
        return self.data if self.format == "png" else None

    def _repr_svg_(self) -> str | None:
        return self.data.decode() if self.format == "svg" else None


def frame(page: bytes) -> str:
    """The viewer, in a frame that keeps its scripts away from the notebook."""
    style = f"width:100%;height:{_HEIGHT}px;border:0"
    source = html.escape(page.decode())
    return f'<iframe sandbox="allow-scripts" style="{style}" srcdoc="{source}"></iframe>'


def bundle(viewer: str, png: bytes) -> dict[str, str]:
    """The viewer and a still picture, by their MIME types.

    A notebook that is not trusted prefers HTML to PNG all the same, and strips the frame from it.
    So the HTML has the picture too, under the frame.
    """
    encoded = base64.b64encode(png).decode()
    still = f'<img alt="a picture of the set" src="data:image/png;base64,{encoded}">'
    cover = f'<div style="position:absolute;top:0;width:100%">{viewer}</div>'
    layers = f'<div style="position:relative;height:{_HEIGHT}px">{still}{cover}</div>'
    return {"text/html": layers, "image/png": encoded}
