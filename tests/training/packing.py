"""Writes a panel as the product's file of constants."""

import base64
import textwrap
from pathlib import Path

FILE = Path(__file__).parents[2] / "domain" / "forecast" / "predictor" / "constants.py"
_HEAD = '''"""The predictor's fitted constants, written by tests.training.

Each array is its shape, and its little-endian half-precision numbers in base 64.
"""

PACKED: dict[str, tuple[tuple[int, ...], str]] = {
'''


def packed(panel):
    arrays = {"limits": panel.limits, "rules": panel.rules}
    for name in ("sorter", "simulated", "dated"):
        arrays |= {f"{name} {i}": layer for i, layer in enumerate(getattr(panel, name), 1)}
    return {
        name: (array.shape, base64.b64encode(array.astype("<f2").tobytes()).decode())
        for name, array in arrays.items()
    }


def source(panel):
    entry = '    "{}": (\n        {},\n        """\n{}\n""",\n    ),\n'
    entries = [
        entry.format(name, shape, textwrap.fill(text, 100))
        for name, (shape, text) in packed(panel).items()
    ]
    return _HEAD + "".join(entries) + "}\n"
