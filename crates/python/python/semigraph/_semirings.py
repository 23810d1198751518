"""The semirings of best paths.

Written by `cargo xtask codegen` from xtask/src/codegen/table.rs. Do not edit.
"""

from typing import Literal, TypeAlias

Semiring: TypeAlias = Literal[
    "min-plus",
    "max-plus",
    "min-times",
    "max-times",
    "min-max",
    "max-min",
    "min-probor",
]

# The value of no path.
UNREACHED = {
    "min-plus": float("inf"),
    "max-plus": float("-inf"),
    "min-times": float("inf"),
    "max-times": float("0"),
    "min-max": float("inf"),
    "max-min": float("-inf"),
    "min-probor": float("1"),
}
