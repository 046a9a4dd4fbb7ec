"""`plate-fin-cost` for SCIP, in logarithms, where each power law is linear."""

import math

from pyscipopt import Model, exp, log
from scipy.optimize import brentq

from .with_numba import HIGH, LOW

C_MIN, C_RATIO = 1.66 * 1122, 1.66 * 1122 / (2.0 * 1073)


def least_ntu():
    """The least NTU that meets the duty. With it, SCIP needs no effectiveness equation."""

    def surplus(ntu):
        exponent = ntu**0.22 / C_RATIO * math.expm1(-C_RATIO * ntu**0.78)
        return -math.expm1(exponent) * C_MIN * 700 - 1069.8e3

    return brentq(surplus, 1, 100, xtol=1e-14)


def build(low=LOW, high=HIGH):
    """Returns SCIP's model. Its variables are logarithms, apart from `layers` and `cost`."""
    model = Model()
    model.hideOutput()
    ln = math.log

    def named(value, least=1e-9, most=1e9):
        """Returns a new variable that equals `value`, between the logarithms of the two bounds."""
        variable = model.addVar(lb=ln(least), ub=ln(most))
        model.addCons(variable == value)
        return variable

    la, lb, H, t, n, l = (
        model.addVar(lb=ln(a), ub=ln(b)) for a, b in zip(low[:6], high[:6], strict=True)
    )
    layers = model.addVar(vtype="I", lb=low[6], ub=high[6])
    s = named(log(1 - exp(t + n)) - n, 8e-4, 1e-2)
    h = named(H + log(1 - exp(t - H)), 1.8e-3, 1e-2)
    alpha, delta = named(s - h, 0.134, 0.997), named(t - l, 0.012, 0.048)
    gamma = named(t - s, 0.041, 0.121)
    dh = named(ln(4) + s - log(2 + 2 * exp(alpha) + 2 * exp(delta) + exp(alpha + delta)))
    layer = named(la + lb + log(1 + 2 * exp(n + h)))

    def side(count, length, width, flow, viscosity, density, cp, prandtl, most_drop):
        count = named(log(count), 1, 201)
        g = ln(flow) - h - s - n - width - count
        re = named(g + dh - ln(viscosity), 120, 1e4)

        def law(factor, *powers):
            terms = zip(powers, (re, alpha, delta, gamma), strict=True)
            return ln(factor) + sum(power * x for power, x in terms)

        j = law(0.6522, -0.5403, -0.1541, 0.1499, -0.0678)
        j += 0.1 * log(1 + exp(law(5.269e-5, 1.34, 0.504, 0.456, -1.055)))
        f = law(9.6243, -0.7422, -0.1856, 0.3053, -0.2659)
        f += 0.1 * log(1 + exp(law(7.669e-8, 4.429, 0.92, 3.767, 0.236)))
        drop = named(ln(2 / density) + f + length + 2 * g - dh, most=most_drop)
        conductance = named(j + g + ln(cp * prandtl ** (-2 / 3)) + layer + count)
        return exp(ln(C_MIN) - conductance), exp(drop) * (flow / density)

    hot = side(layers, la, lb, 1.66, 4.01e-5, 0.6296, 1122, 0.731, 9500)
    cold = side(layers + 1, lb, la, 2.0, 3.36e-5, 0.9638, 1073, 0.694, 8000)
    model.addCons(hot[0] + cold[0] <= 1 / least_ntu())
    model.addCons(exp(H) * (2 * layers + 1) + 1e-3 * (layers - 1) <= 1.5)
    area = named(layer + log(2 * layers + 1))
    cost = model.addVar()
    capital = 0.1 / (1 - 1.1**-10.0) * 90 * exp(0.6 * area)
    model.addCons(cost >= capital + 20e-6 * 5000 / 0.6 * (hot[1] + cold[1]))
    model.setObjective(cost)
    return model


def prove(gap, seconds, best):
    """Returns the seconds that SCIP takes and its bound. It is told `best`, the optimal cost."""
    model = build()
    model.setObjlimit(best * (1 - gap))
    model.setParam("limits/time", seconds)
    model.optimize()
    return model.getSolvingTime(), min(model.getDualbound(), best * (1 - gap))


def cost_near(design):
    """SCIP's least cost within a relative 1e-6 of one design."""
    model = build([x * (1 - 1e-6) for x in design], [x * (1 + 1e-6) for x in design])
    model.optimize()
    return model.getObjVal()
