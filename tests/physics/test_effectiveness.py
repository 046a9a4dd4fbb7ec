import ht
import mpmath as mp
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import hxopt as hx

NTUS = [1e-9, 1e-5, 0.01, 0.5, 1, 2, 4.9, 5.3, 7, 12, 30, 400, 1e4]
RATIOS = [0, 1e-17, 1e-8, 0.01, 0.3, 0.868, 0.99, 1 - 1e-7, 1 - 1e-15, 1]


def crossflow(N, C):
    """Mason's series, with each incomplete gamma function from the one before."""
    terms, tails, total = [mp.exp(-N), mp.exp(-C * N)], [mp.mpf(1)] * 2, 0
    for n in range(1, int(N + 12 * N**0.5 + 40)):
        tails = [tail - term for tail, term in zip(tails, terms, strict=True)]
        terms = [terms[0] * N / n, terms[1] * C * N / n]
        total += tails[0] * tails[1]
    return total / (C * N)


def one_shell(N, C):
    return 2 / (1 + C + mp.sqrt(1 + C**2) * mp.coth(N * mp.sqrt(1 + C**2) / 2))


TEXTBOOK = {
    "crossflow": crossflow,
    "crossflow-approximate": lambda N, C: (
        1 - mp.exp(N ** mp.mpf("0.22") / C * (mp.exp(-C * N ** mp.mpf("0.78")) - 1))
    ),
    "counterflow": lambda N, C: (1 - mp.exp(-N * (1 - C))) / (1 - C * mp.exp(-N * (1 - C))),
    "parallel": lambda N, C: (1 - mp.exp(-N * (1 + C))) / (1 + C),
    "shell-and-tube": one_shell,
}


@pytest.fixture(scope="module", params=TEXTBOOK)
def exact(request):
    with mp.workdps(90):
        tiny = mp.mpf(10) ** -30
        ratios = [min(max(mp.mpf(C), tiny), 1 - tiny) for C in RATIOS]
        formula = TEXTBOOK[request.param]
        return request.param, [[float(formula(mp.mpf(N), C)) for C in ratios] for N in NTUS]


def test_against_mpmath(exact, isa):
    arrangement, values = exact
    np.testing.assert_allclose(hx.effectiveness(np.c_[NTUS], RATIOS, arrangement), values, 1e-12)


@pytest.mark.parametrize(
    ("arrangement", "subtype"),
    dict(
        zip(
            TEXTBOOK,
            ["crossflow", "crossflow approximate", "counterflow", "parallel", "S&T"],
            strict=True,
        )
    ).items(),
)
def test_against_ht(arrangement, subtype):
    for N in (0.1, 1, 3, 7):
        for C in (0.1, 0.5, 0.868):
            theirs = ht.effectiveness_from_NTU(N, C, subtype)
            assert hx.effectiveness(N, C, arrangement) == pytest.approx(theirs, rel=1e-9)


@pytest.mark.parametrize(
    ("arguments", "value"),
    [
        ((2, 0), 0.8646647167633873),
        ((2, 1e-17), 0.8646647167633873),
        ((2, 0, "crossflow-approximate"), 0.8646647167633873),
        ((2, 1e-17, "crossflow-approximate"), 0.8646647167633873),
        ((2, 1), 0.614247239273578),
        ((400, 1), 0.9717949295876038),
        ((0, 0.5), 0),
        ((np.inf, 1), 1),
        ((np.inf, 1, "counterflow"), 1),
        ((np.inf, 0, "shell-and-tube"), 1),
        ((1e308, 1, "parallel"), 0.5),
    ],
)
def test_edge_cases(arguments, value):
    assert hx.effectiveness(*arguments) == pytest.approx(value, rel=1e-12, abs=0)


@given(st.floats(0, allow_infinity=True), st.floats(0, 1))
def test_the_arrangements_keep_their_order(N, C):
    order = "parallel", "shell-and-tube", "crossflow", "counterflow"
    values = np.array([0, *(hx.effectiveness(N, C, name) for name in order), 1])
    assert (values[:-1] <= values[1:] * (1 + 1e-12)).all()
    assert 0 <= hx.effectiveness(N, C, "crossflow-approximate") <= 1


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ((-1, 0.5), "ntu is -1.0"),
        (([1, np.nan], 0.5), "ntu holds nan"),
        ((1, 1.2), "capacity_ratio is 1.2; it must be from 0 to 1"),
        (([1, 2], [0, 0, 0]), "broadcast"),
        (("1", 0), "ntu is '1'"),
        ((1, 1, "crosflow"), "Did you mean 'crossflow'"),
    ],
)
def test_bad_input(arguments, message):
    with pytest.raises(hx.InputError, match=message):
        hx.effectiveness(*arguments)
