"""`shell-tube-methanol` written by hand for Numba. It computes only the active flow regime."""

import numpy as np


def equations(ds, do, b, length):
    """Returns the cost and violation, from shell and tube diameter, baffle spacing and length."""
    tubes = np.floor(0.249 * (ds / do) ** 2.207)
    di, pr = 0.8 * do, 8e-4 * 4200 / 0.59
    g_tube = 68.9 * 2 / (np.pi / 4 * di * di * tubes)
    re = g_tube * di / 8e-4
    if re < 2300:
        f, gz = 64 / re, re * pr * di / length
        nu = 3.66 + 0.0668 * gz / (1 + 0.04 * gz ** (2 / 3))
    else:
        f = 1 / (1.82 * np.log10(re) - 1.64) ** 2
        if re < 1e4:
            nu = f / 8 * (re - 1000) * pr / (1 + 12.7 * np.sqrt(f / 8) * (pr ** (2 / 3) - 1))
            nu *= 1 + (di / length) ** 0.67
        else:
            nu = 0.027 * pr ** (1 / 3) * re**0.8
    dp_tube = g_tube * g_tube / 995 * (length / di * f + 2.5)

    de = 4 * (0.43 * 1.25**2 - np.pi / 8) / (np.pi / 2) * do
    g_shell = 27.8 / (0.2 * ds * b)
    re_shell = g_shell * de / 3.4e-4
    h_shell = 0.36 * 0.19 * (3.4e-4 * 2840 / 0.19) ** (1 / 3) * re_shell**0.55 / de
    dp_shell = 1.44 * re_shell**-0.15 * g_shell * g_shell / (2 * 750) * length * ds / (b * de)

    area, c_min, ratio = np.pi * do * length * tubes, 27.8 * 2840, 27.8 * 2840 / (68.9 * 4200)
    ntu = area / (c_min * (1 / h_shell + 3.3e-4 + 1.25 * (2e-4 + di / (0.59 * nu))))
    s = np.sqrt(1 + ratio * ratio)
    x = np.exp(-ntu * s)
    duty = 2 * (1 - x) / ((1 + ratio) * (1 - x) + s * (1 + x)) * c_min * 70
    power = (68.9 / 995 * dp_tube + 27.8 / 750 * dp_shell) / 0.8
    cost = 8000 + 259.2 * area**0.91 + power * (0.12e-3 * 7000 * (1 - 1.1**-10.0) / 0.1)
    short, few = 1 - duty / 4342.36e3, 1 - tubes / 2
    return cost, short * (short > 1e-9) + few * (few > 1e-9)
