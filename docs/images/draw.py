"""Redraw the pictures by running the examples of plots.md: ``python docs/images/draw.py``."""

import doctest
import io
import re
from pathlib import Path

from matplotlib import pyplot as plt
from PIL import Image

FOLDER = Path(__file__).parent
DOTS_PER_INCH = {"volcano.png": 110}  # it also opens the README


def main() -> None:
    plt.switch_backend("agg")
    page = (FOLDER.parent / "plots.md").read_text(encoding="utf-8")
    parts = re.split(r"!\[.*?\]\(images/(.*?)\)", page)
    variables: dict[str, object] = {}
    for text, name in zip(parts[::2], parts[1::2], strict=False):
        for example in doctest.DocTestParser().get_examples(text):
            exec(example.source, variables)
        picture = io.BytesIO()
        plt.savefig(picture, dpi=DOTS_PER_INCH.get(name, 85))
        small = Image.open(picture).convert("RGB").quantize(128, Image.Quantize.MAXCOVERAGE)
        small.save(FOLDER / name, optimize=True)


if __name__ == "__main__":
    main()
