"""`plate-fin-cost` as one would write it by hand: for NumPy arrays, or for Numba on scalars."""

import numpy as np


def rate(la, lb, H, t, n, l, N, area_price=90.0, electricity_price=20 / 3.6e9):
    """Returns the annual cost of a design, and then each output that has a limit.

    The design is the hot and the cold flow length, the fin's height, thickness and frequency, the
    strip length, and the number of hot layers.
    """
    s, h = 1 / n - t, H - t
    alpha, delta, gamma = s / h, t / l, t / s
    dh = 4 * s * h * l / (2 * (s * l + h * l + t * h) + t * s)
    g_hot = 1.66 / (h * (1 - n * t) * lb * N)
    g_cold = 2.0 / (h * (1 - n * t) * la * (N + 1))
    re_hot, re_cold = g_hot * dh / 4.01e-5, g_cold * dh / 3.36e-5

    # The fin's share of each power law is the same on both sides.
    j1 = 0.6522 * alpha**-0.1541 * delta**0.1499 * gamma**-0.0678
    j2 = 5.269e-5 * alpha**0.504 * delta**0.456 * gamma**-1.055
    f1 = 9.6243 * alpha**-0.1856 * delta**0.3053 * gamma**-0.2659
    f2 = 7.669e-8 * alpha**0.92 * delta**3.767 * gamma**0.236
    j_hot = j1 * re_hot**-0.5403 * (1 + j2 * re_hot**1.34) ** 0.1
    j_cold = j1 * re_cold**-0.5403 * (1 + j2 * re_cold**1.34) ** 0.1
    f_hot = f1 * re_hot**-0.7422 * (1 + f2 * re_hot**4.429) ** 0.1
    f_cold = f1 * re_cold**-0.7422 * (1 + f2 * re_cold**4.429) ** 0.1

    layer = la * lb * (1 + 2 * n * h)
    ha_hot = j_hot * g_hot * (1122 * 0.731 ** (-2 / 3)) * layer * N
    ha_cold = j_cold * g_cold * (1073 * 0.694 ** (-2 / 3)) * layer * (N + 1)
    c_min, c_ratio = 1.66 * 1122, 1.66 * 1122 / (2.0 * 1073)
    ntu = 1 / (c_min * (1 / ha_hot + 1 / ha_cold))
    duty = (1 - np.exp(ntu**0.22 / c_ratio * (np.exp(-c_ratio * ntu**0.78) - 1))) * c_min * 700
    dp_hot = 2 * f_hot * la * g_hot * g_hot / (0.6296 * dh)
    dp_cold = 2 * f_cold * lb * g_cold * g_cold / (0.9638 * dh)
    capital = 0.1 / (1 - 1.1**-10.0) * area_price * (layer * (2 * N + 1)) ** 0.6
    power = (dp_hot * (1.66 / 0.6296) + dp_cold * (2.0 / 0.9638)) / 0.6
    cost = capital + electricity_price * (5000 * 3600) * power
    stack = H - 1e-3 + N * (2 * H + 1e-3)
    return cost, duty, dp_hot, dp_cold, stack, re_hot, re_cold, alpha, delta, gamma


def score(rating):
    """Returns the cost and the violation, from what `rate` returned."""
    cost, duty, dp_hot, dp_cold, stack, re_hot, re_cold, alpha, delta, gamma = rating
    violation = 0.0
    for excess in (
        1 - duty / 1069.8e3,
        dp_hot / 9500 - 1,
        dp_cold / 8000 - 1,
        dp_hot / 160e3 - 1,
        dp_cold / 200e3 - 1,
        stack / 1.5 - 1,
        np.maximum(1 - re_hot / 120, re_hot / 1e4 - 1),
        np.maximum(1 - re_cold / 120, re_cold / 1e4 - 1),
        np.maximum(1 - alpha / 0.134, alpha / 0.997 - 1),
        np.maximum(1 - delta / 0.012, delta / 0.048 - 1),
        np.maximum(1 - gamma / 0.041, gamma / 0.121 - 1),
    ):
        violation = violation + excess * (excess > 1e-9)
    return cost, violation


def with_numpy(X):
    """Scores X in chunks that fit in the cache."""
    scores = np.empty((2, len(X)))
    for start in range(0, len(X), 4096):
        scores[:, start : start + 4096] = score(rate(*X[start : start + 4096].T.copy()))
    return scores
