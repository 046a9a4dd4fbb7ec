"""Times rivals in turn, so that a noisy machine treats them alike."""

import time

import numpy as np


def race(rivals, rounds=9, at_least=0.02):
    """Seconds a call for each of `rivals`, a dict of functions: the best of several rounds.

    A first call is left out, and with it any compile time. Short calls are repeated.
    """
    repeats, best = {}, dict.fromkeys(rivals, np.inf)
    for name, call in rivals.items():
        call()
        repeats[name] = max(1, round(at_least / _time(call, 1)))
    for _ in range(rounds):
        for name, call in rivals.items():
            best[name] = min(best[name], _time(call, repeats[name]))
    return best


def _time(call, repeats):
    start = time.perf_counter()
    for _ in range(repeats):
        call()
    return (time.perf_counter() - start) / repeats


def population(case, rows):
    """Row-major designs, uniform over the case's bounds."""
    return case._space.decode(np.random.default_rng(0).random((rows, len(case.variables))))


def check_peer(case, name, score):
    """A peer is timed only if it computes what hxopt does."""
    X = population(case, 2000)
    ours, (objective, violation) = case.evaluate(X), score(X)
    np.testing.assert_allclose(objective, ours.objective, rtol=1e-10, err_msg=name)
    np.testing.assert_allclose(violation, ours.violation, rtol=1e-10, atol=1e-12, err_msg=name)


def figure(value):
    """Three significant digits."""
    return f"{value:,.0f}" if value >= 99.95 else f"{value:#.3g}"


def table(headings, rows):
    """Markdown, with every column but the first aligned right."""
    lines = [headings, ["---", *["--:"] * (len(headings) - 1)], *rows]
    return "\n".join("| " + " | ".join(map(str, line)) + " |" for line in lines)
