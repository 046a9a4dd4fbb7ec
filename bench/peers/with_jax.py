"""Both exchangers for JAX in float64, with the power laws rewritten by hand in logarithms."""

import math
import os
from concurrent.futures import ThreadPoolExecutor

import numpy as np

from ..timing import on_one_core

os.environ["XLA_FLAGS"] = "--xla_cpu_prefer_vector_width=512"

import jax
import jax.numpy as jnp
from jax.numpy import exp, log

jax.config.update("jax_enable_x64", True)
jax.config.update("jax_cpu_enable_async_dispatch", False)
with on_one_core():  # XLA sizes its pool by the cores that it sees when it starts
    jnp.zeros(1).block_until_ready()

_second_thread = ThreadPoolExecutor(1)


def _violation(*excesses):
    return sum(jnp.where(excess > 1e-9, excess, 0) for excess in excesses)


def _outside(x, low, high):
    return jnp.maximum(1 - x * (1 / low), x * (1 / high) - 1)


def plate_fin(la, lb, H, t, n, l, N):
    s, h = 1 / n - t, H - t
    alpha, delta, gamma = s / h, t / l, t / s
    dh = 4 * s * h * l / (2 * (s * l + h * l + t * h) + t * s)
    a, d, g = log(alpha), log(delta), log(gamma)
    layer = la * lb * (1 + 2 * n * h)

    def side(flow, viscosity, density, heat, length, width, layers):
        flux = flow / (h * (1 - n * t) * width * layers)
        reynolds = flux * dh * (1 / viscosity)
        r = log(reynolds)
        j = 0.1 * log(1 + 5.269e-5 * exp(0.504 * a + 0.456 * d - 1.055 * g + 1.34 * r))
        f = 0.1 * log(1 + 7.669e-8 * exp(0.92 * a + 3.767 * d + 0.236 * g + 4.429 * r))
        j = exp(j - 0.1541 * a + 0.1499 * d - 0.0678 * g - 0.5403 * r)
        f = exp(f - 0.1856 * a + 0.3053 * d - 0.2659 * g - 0.7422 * r)
        drop = 2 * 9.6243 / density * f * length * flux * flux / dh
        return reynolds, 0.6522 * heat * j * flux * layer * layers, drop

    re_hot, hot, dp_hot = side(1.66, 4.01e-5, 0.6296, 1122 * 0.731 ** (-2 / 3), la, lb, N)
    re_cold, cold, dp_cold = side(2.0, 3.36e-5, 0.9638, 1073 * 0.694 ** (-2 / 3), lb, la, N + 1)
    c_min, ratio = 1.66 * 1122, 1.66 * 1122 / (2.0 * 1073)
    ntu = hot * cold / (c_min * (hot + cold))
    power = ratio * exp(0.78 * log(ntu))
    duty = (1 - exp(ntu / power * (exp(-power) - 1))) * (c_min * 700)
    capital = 0.1 / (1 - 1.1**-10.0) * 90 * exp(0.6 * log(layer * (2 * N + 1)))
    cost = capital + 0.1 / 0.6 * (dp_hot * (1.66 / 0.6296) + dp_cold * (2.0 / 0.9638))
    return cost, _violation(
        1 - duty * (1 / 1069.8e3),
        *(dp_hot * (1 / most) - 1 for most in (9500, 160e3)),
        *(dp_cold * (1 / most) - 1 for most in (8000, 200e3)),
        (H - 1e-3 + N * (2 * H + 1e-3)) * (1 / 1.5) - 1,
        _outside(re_hot, 120, 1e4),
        _outside(re_cold, 120, 1e4),
        _outside(alpha, 0.134, 0.997),
        _outside(delta, 0.012, 0.048),
        _outside(gamma, 0.041, 0.121),
    )


def shell_and_tube(ds, do, b, length):
    tubes = jnp.floor(0.249 * exp(2.207 * log(ds / do)))
    di, pr = 0.8 * do, 8e-4 * 4200 / 0.59
    g_tube = 68.9 * 2 / (math.pi / 4 * di * di * tubes)
    re = g_tube * di * (1 / 8e-4)
    r, slender = log(re), log(di / length)
    root = 1 / (1.82 / math.log(10) * r - 1.64)
    f = jnp.where(re < 2300, 64 / re, root * root)
    power = exp(
        jnp.where(
            re < 2300,
            2 / 3 * (r + slender + math.log(pr)),
            jnp.where(re < 1e4, 0.67 * slender, 0.8 * r),
        )
    )
    laminar = 3.66 + 0.0668 * pr * re * di / (length * (1 + 0.04 * power))
    middle = f * (pr / 8) * (re - 1000) / (1 + 12.7 / 8**0.5 * (pr ** (2 / 3) - 1) * root)
    nu = jnp.where(re < 1e4, middle * (1 + power), 0.027 * pr ** (1 / 3) * power)
    nu = jnp.where(re < 2300, laminar, nu)
    dp_tube = g_tube * g_tube * (1 / 995) * (length / di * f + 2.5)

    de = 4 * (0.43 * 1.25**2 - math.pi / 8) / (math.pi / 2) * do
    g_shell = 27.8 / (0.2 * ds * b)
    r = log(g_shell * de * (1 / 3.4e-4))
    film = de * exp(-0.55 * r) * (1 / (0.36 * 0.19 * (3.4e-4 * 2840 / 0.19) ** (1 / 3)))
    dp_shell = 1.44 / 1500 * exp(-0.15 * r) * g_shell * g_shell * length * ds / (b * de)

    area, c_min, ratio = math.pi * do * length * tubes, 27.8 * 2840, 27.8 * 2840 / (68.9 * 4200)
    ntu = area / (c_min * (film + 3.3e-4 + 1.25 * (2e-4 + di / (0.59 * nu))))
    s = math.hypot(1, ratio)
    x = exp(-s * ntu)
    duty = 140 * c_min * (1 - x) / ((1 + ratio) * (1 - x) + s * (1 + x))
    pumping = 68.9 / 995 / 0.8 * dp_tube + 27.8 / 750 / 0.8 * dp_shell
    cost = 8000 + 259.2 * exp(0.91 * log(area)) + pumping * (8.4 * (1 - 1.1**-10.0))
    return cost, _violation(1 - duty * (1 / 4342.36e3), 1 - tubes * 0.5)


def prepared(equations, X, threads=1, chunk=None):
    """Returns a function of no arguments that scores X, in chunks of `chunk` rows if possible.

    The columns are split and moved into JAX's memory beforehand, so that this is not timed.
    """
    if threads > 1:
        first, second = (prepared(equations, half, 1, chunk) for half in np.array_split(X, 2))

        def both():
            other = _second_thread.submit(second)
            return first(), other.result()

        return both
    if chunk is None or len(X) <= chunk or len(X) % chunk:
        columns, function = [jnp.asarray(column) for column in X.T], equations
    else:  # chunks that fit in the cache
        columns = [jnp.asarray(column.reshape(-1, chunk)) for column in X.T]

        def function(*chunks):
            return jax.lax.map(lambda chunk: equations(*chunk), chunks)

    compiled = jax.jit(function)
    return lambda: jax.block_until_ready(compiled(*columns))
