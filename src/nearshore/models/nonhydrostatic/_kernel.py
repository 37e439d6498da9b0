"""How the flume's loops are compiled.

Arrays are indexed ``[layer, x]`` with layer 0 on the bed, and inner loops run along x so that they
vectorise. Face ``i`` is the seaward side of cell ``i``. No kernel calls one in another file,
because Numba's cache would miss a change there.
"""

import numba

kernel = numba.njit(cache=True, error_model="numpy", fastmath={"contract", "arcp", "nsz"})
