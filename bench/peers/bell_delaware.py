"""The equations of `bell-delaware-methanol`, written out for Numba in the method's own symbols."""

import numba
import numpy as np

#: The change that makes hxopt's case match these equations, which cover only one layout.
HELD = {"model.layout": "triangular"}

_inline = numba.njit(fastmath=True, error_model="numpy", inline="always")
#: The ideal tube bank's j and f: a coefficient and an exponent for each band of Reynolds numbers.
_J = np.array([(1.4, -0.667), (1.36, -0.657), (0.593, -0.477), (0.321, -0.388)])
_F = np.array([(48, -1), (45.1, -0.973), (4.57, -0.476), (0.486, -0.152), (0.372, -0.123)])
#: The Reynolds numbers at which the power laws of neighbouring bands cross.
_J_EDGES, _F_EDGES = (np.exp(-np.diff(np.log(x[:, 0])) / np.diff(x[:, 1])) for x in (_J, _F))
#: The width of the bundle that pass partitions take, in tube pitches, by half the number of passes.
_LANES = np.array([0.55, 1.65, 3.65, 4.5, 5.55])
_PR_SHELL, _PR_TUBE = 3.4e-4 * 2840 / 0.19, 8e-4 * 4200 / 0.59


@_inline
def _bank(bands, edges, c3, c4, re, pitch_ratio):
    """Returns j or f of an ideal tube bank."""
    band = 0
    while band < len(edges) and re > edges[band]:
        band += 1
    return (
        bands[band, 0] * re ** bands[band, 1] * (1.33 / pitch_ratio) ** (c3 / (1 + 0.14 * re**c4))
    )


@_inline
def _shell_side(ds, do, pitch_ratio, lbb, tubes, baffles, b, cut):
    """Returns h, the pressure drop, the velocity, Re, and the leakage over the cross-flow area."""
    dctl, pitch = ds - lbb - do, pitch_ratio * do
    x, y = 1 - 2 * cut, min(1.0, ds * (1 - 2 * cut) / dctl)
    tds = 2 * np.arccos(x)
    fw = (np.arccos(y) - y * np.sqrt(1 - y * y)) / np.pi
    sm = b * (lbb + dctl * (1 - 1 / pitch_ratio))
    sw = ds * ds * (tds - 2 * x * np.sqrt(1 - x * x)) / 8 - tubes * fw * np.pi / 4 * do * do
    ltb = 4e-4 if do < 0.0318 and 2 * b >= 0.9145 else 8e-4
    ssb = ds * (0.0031 + 0.004 * ds) * (2 * np.pi - tds) / 4
    leak = ssb + np.pi / 4 * ltb * (2 * do + ltb) * tubes * (1 - fw)
    rs, rlm, bypass = ssb / leak, leak / sm, b * lbb / sm
    ntcc, ntcw = ds * x / (0.866 * pitch), 0.4 * dctl * (1 - y) / (0.866 * pitch)

    g = 27.8 / sm
    re, gw = g * do / 3.4e-4, 27.8 / np.sqrt(sm * sw)
    w, jr, window = 1.0, 1.0, (2 + 0.6 * ntcw) * gw * gw / 1500
    if re < 150:
        w = max(np.log(re * 0.015) / np.log(2.25), 0.0)
        dw = 4 * sw / (np.pi * do * tubes * fw + ds * tds / 2)
        laminar = (26 * 3.4e-4 * (ntcw / (pitch - do) + b / (dw * dw)) + gw) * gw / 750
        window = laminar + w * (window - laminar)
    if re < 100:
        full = min(1.0, (10 / ((ntcc + ntcw) * (baffles + 1))) ** 0.18)
        jr = max(0.4, full + (1 - full) * max(re - 20, 0.0) / 80)
    jl = 0.44 * (1 - rs) + (0.56 + 0.44 * rs) * np.exp(-2.2 * rlm)
    h = _bank(_J, _J_EDGES, 1.45, 0.519, re, pitch_ratio) * g * (2840 * _PR_SHELL ** (-2 / 3))
    h *= (1.27 - 1.44 * fw) * jl * np.exp((0.1 * w - 1.35) * bypass) * jr
    rl = np.exp(-1.33 * (1 + rs) * rlm ** (0.65 - 0.15 * rs))
    row = (
        _bank(_F, _F_EDGES, 7.0, 0.5, re, pitch_ratio)
        * g
        * g
        / 375
        * np.exp((0.8 * w - 4.5) * bypass)
    )
    drop = ((baffles - 1) * row * ntcc + baffles * window) * rl + 2 * row * (ntcc + ntcw)
    return h, drop, g / 750, re, rlm


@_inline
def _tube_side(di, length, tubes, passes):
    """Returns h, the pressure drop and the velocity in the tubes."""
    g = 68.9 * passes / (np.pi / 4 * di * di * tubes)
    re, x = g * di / 8e-4, di / length
    laminar = turbulent = 0.0
    if re < 1e4:
        gz = min(re, 2300.0) * _PR_TUBE * x
        entry = (2 / (1 + 22 * _PR_TUBE)) ** 0.5 * gz * np.sqrt(gz)
        laminar = np.cbrt(3.66**3 + 0.7**3 + (1.615 * np.cbrt(gz) - 0.7) ** 3 + entry)
    if re > 2300:
        fast = max(re, 1e4)
        root = 1 / (8**0.5 * (1.8 * np.log10(fast) - 1.5))
        turbulent = root * root * fast * _PR_TUBE * (1 + x ** (2 / 3))
        turbulent /= 1 + 12.7 * (_PR_TUBE ** (2 / 3) - 1) * root
    nu = laminar + (turbulent - laminar) * min(max((re - 2300) / 7700, 0.0), 1.0)
    both = (2.457 * 0.9 * np.log(re / 7)) ** 16 + (37530 / re) ** 16
    f = 8 * ((8 / re) ** 12 + 1 / (both * np.sqrt(both))) ** (1 / 12)
    return nu * 0.59 / di, passes * (f / x + 2.5) * g * g / 1990, g / 995


@_inline
def _excess(share):
    return share if share > 1e-9 else 0.0


@_inline
def _outside(x, low, high):
    return _excess(max(1 - x / low, x / high - 1))


@numba.njit(fastmath={"reassoc", "contract", "arcp", "afn", "nsz"}, error_model="numpy")
def row(x):
    """Returns the total cost and the violation of one design."""
    ds, do, length, passes, pitch_ratio, baffles, cut = x[0], x[1], x[2], x[3], x[4], x[5], x[6]
    lbb, di, b = 0.0128 + 0.005 * ds, do - 0.003302, length / (baffles + 1)
    across = (ds - lbb - do) / (pitch_ratio * do)
    tubes = np.floor(np.pi / 4 / 0.866 * across * (across - _LANES[int(passes / 2)]))
    if tubes < 1:
        return np.inf, np.inf
    h_shell, dp_shell, v_shell, re, rlm = _shell_side(
        ds, do, pitch_ratio, lbb, tubes, baffles, b, cut
    )
    h_tube, dp_tube, v_tube = _tube_side(di, length, tubes, passes)

    area, c_min, ratio = np.pi * do * length * tubes, 27.8 * 2840, 27.8 * 2840 / (68.9 * 4200)
    resistance = 1 / h_shell + 3.3e-4 + do * np.log(do / di) / 100 + do / di * (1 / h_tube + 2e-4)
    ntu = area / (c_min * resistance)
    if passes == 1:
        left = np.exp(-ntu * (1 - ratio))
        e, correction = (1 - left) / (1 - ratio * left), 1.0
    else:
        s = np.sqrt(1 + ratio * ratio)
        left = np.exp(-ntu * s)
        e = 2 * (1 - left) / ((1 + ratio) * (1 - left) + s * (1 + left))
        correction = np.log((1 - e * ratio) / (1 - e)) / ((1 - ratio) * ntu)
    power = (68.9 / 995 * dp_tube + 27.8 / 750 * dp_shell) / 0.8
    cost = 8000 + 259.2 * area**0.91 + power * (0.12e-3 * 7000 * (1 - 1.1**-10.0) / 0.1)

    added = 2.03 if pitch_ratio < 1.3 else 1.78 if pitch_ratio < 1.4 else 1.47
    mass = np.pi / 4 * (7850 * (do * do - di * di) + 995 * di * di + added * 750 * do * do)
    frequency = np.pi / 8 / (b * b) * np.sqrt(200e9 * np.pi / 64 * (do**4 - di**4) / mass)
    violation = (
        _excess(1 - e * c_min * 70 / 4342.36e3)
        + _outside(v_tube, 0.9, 2.5)
        + _excess(dp_shell / 7e4 - 1)
        + _excess(dp_tube / 7e4 - 1)
        + _excess(v_shell / (3 * frequency * np.sqrt(mass * 0.1 / 750)) - 1)
        + _excess(1 - correction / 0.75)
        + _excess(1 - tubes / passes)
        + _outside(cut, 0.15, 0.45)
        + _outside(pitch_ratio, 1.25, 1.5)
        + _excess(rlm / 0.75 - 1)
        + _outside(re, 1, 1e5)
        + _excess(1 - ds / 0.15)
        + _outside(cut / (0.16 + 0.205 * b / ds), 0.7, 1.4)
        + _excess(1 - (baffles + 1) / 4)
        + _excess(1 - b / 0.0508)
        + _outside(b / ds, 0.2, 1)
        + _excess(2 * b / min(52 * do + 0.532, 68 * do + 0.228) - 1)
        + _outside(length / ds, 3, 15)
        + _excess(750 * v_shell * v_shell / 5953 - 1)
    )
    return cost, violation
