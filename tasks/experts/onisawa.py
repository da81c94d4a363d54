"""From a possibility to a probability."""

import numpy as np
from numpy.typing import ArrayLike, NDArray


def onisawa(possibility: ArrayLike) -> NDArray[np.float64]:
    """10^−K with K = 2.301 · ((1 − x) ÷ x)^(1/3), and 0 where x is 0."""
    # The cube root turns the last bit of a corner that should be 1 into the fifth digit of the answer.
    x = np.round(np.asarray(possibility, dtype=np.float64), 14)
    with np.errstate(divide="ignore"):
        return np.asarray(10.0 ** (-2.301 * np.cbrt((1 - x) / x)))
