"""The array types of the formulas."""

import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.float64]
Values = Array | float
