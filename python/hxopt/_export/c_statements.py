"""The statements of a C function that computes some nodes of a listing."""

from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

from hxopt._export.c_text import number
from hxopt._export.listing import Listing, Op, Step

_LONGEST_INLINED = 44  # characters of an expression that is used once and gets no variable
_REORDERED = 500  # steps

# How tightly an expression holds together, for leaving out needless brackets.
_CHOICE, _SUM, _PRODUCT, _ATOM = range(4)

_CALLS = {
    Op.SQRT: "sqrt",
    Op.LOG2: "log2",
    Op.FLOOR: "floor",
    Op.LOGREL: "hx_logrel",
    Op.MIN: "hx_min",
    Op.MAX: "hx_max",
}
_SCALED_CALLS = {Op.EXP2: "exp2", Op.EXPM1: "expm1", Op.EXPREL: "hx_exprel"}
_SLOW = {*_SCALED_CALLS, Op.LOG2, Op.LOGREL, Op.SQRT, Op.DIVIDE, Op.RECIPROCAL}


class _Expression(NamedTuple):
    text: str
    binding: int = _ATOM

    def within(self, binding: int) -> str:
        return self.text if self.binding >= binding else f"({self.text})"


def _constant(value: float) -> _Expression:
    text = number(value)
    return _Expression(text, _SUM if text.startswith("-") else _ATOM)


def _call(function: str, *arguments: _Expression) -> _Expression:
    return _Expression(f"{function}({', '.join(x.text for x in arguments)})")


def _times(factor: float, x: _Expression) -> _Expression:
    if factor == 1:
        return x
    return _Expression(
        f"{'-' if factor == -1 else number(factor) + ' * '}{x.within(_ATOM)}", _PRODUCT
    )


def _plus(a: _Expression, factor: float, b: _Expression) -> _Expression:
    term = _times(abs(factor), b).within(_PRODUCT)
    return _Expression(f"{a.within(_SUM)} {'-' if factor < 0 else '+'} {term}", _SUM)


def _affine(x: _Expression, factor: float, offset: float) -> _Expression:
    scaled = _times(factor, x)
    return _plus(scaled, -1 if offset < 0 else 1, _constant(abs(offset))) if offset else scaled


def _product(a: _Expression, sign: str, b: _Expression) -> _Expression:
    return _Expression(f"{a.within(_PRODUCT)} {sign} {b.within(_ATOM)}", _PRODUCT)


def _choice(condition: str, a: _Expression, b: _Expression) -> _Expression:
    return _Expression(f"{condition} ? {a.within(_SUM)} : {b.within(_SUM)}", _CHOICE)


def _expression(step: Step, x: Sequence[_Expression], table: str) -> _Expression:
    op, k = step.op, step.k
    if op in _CALLS:
        return _call(_CALLS[op], *x)
    if op in _SCALED_CALLS:
        return _call(_SCALED_CALLS[op], _times(k[0], x[0]))
    match op:
        case Op.INPUT:
            return _Expression(f"inputs[{int(k[0])}]")
        case Op.CONSTANT:
            return _constant(k[0])
        case Op.AFFINE:
            return _affine(x[0], k[0], k[1])
        case Op.ADD:
            return _plus(x[0], k[0], x[1])
        case Op.MULTIPLY | Op.DIVIDE:
            return _product(x[0], "*" if op == Op.MULTIPLY else "/", x[1])
        case Op.RECIPROCAL:
            return _product(_constant(1), "/", x[0])
        case Op.SELECT:
            return _choice(f"{x[0].within(_SUM)} < {number(k[0])}", x[1], x[2])
        case Op.LOOKUP:
            return _call("hx_lookup", _Expression(f"{table} + {int(k[0])}"), _constant(k[1]), x[0])
        case Op.GUARD:
            inside = _call("hx_within", x[1], _constant(k[0]), _constant(k[1]))
            return _choice(inside.text, x[0], _constant(k[2]))
        case Op.EXCESS:
            return _plus(x[0], 1, _call("hx_excess", _affine(x[1], k[0], k[1]), _constant(k[2])))
        case Op.CHAIN:
            return _plus(x[0], k[0], _call("hx_chain", x[1], x[2]))
    raise NotImplementedError(op)


def _overlapping(steps: list[Step]) -> list[Step]:
    """Puts calls that do not wait for each other side by side, so that the CPU can overlap them.
    Steps move only a short way, or too many values would be in use at once.
    """
    ordered = []
    for start in range(0, len(steps), _REORDERED):
        some = steps[start : start + _REORDERED]
        calls_before: dict[int, int] = {}
        for step in some:
            waits = max((calls_before.get(x, 0) for x in step.operands), default=0)
            calls_before[step.node] = waits + (step.op in _SLOW)
        ordered += sorted(some, key=lambda step: calls_before[step.node])
    return ordered


class Statement(NamedTuple):
    """The one at place n gives the variable vn its value."""

    value: str
    label: str


def statements(
    listing: Listing, nodes: Sequence[int], table: str
) -> tuple[list[Statement], list[str]]:
    """Those that compute `nodes`, and then an expression for each. No expression is rearranged,
    so the rounding is nearly that of the kernels.
    """
    steps = _overlapping(listing.steps(nodes))
    uses = Counter([*nodes, *(operand for step in steps for operand in step.operands)])
    found: list[Statement] = []
    known: dict[int, _Expression] = {}
    for step in steps:
        value = _expression(step, [known[x] for x in step.operands], table)
        label = _label(listing, step)
        short = uses[step.node] == 1 and len(value.text) <= _LONGEST_INLINED and not label
        if step.op != Op.CONSTANT and not short:
            found.append(Statement(value.text, label))
            value = _Expression(f"v{len(found) - 1}")
        known[step.node] = value
    return found, [known[node].text for node in nodes]


def _label(listing: Listing, step: Step) -> str:
    if step.op == Op.INPUT:
        return listing.inputs[int(step.k[0])]
    factor, name = listing.labels.get(step.node, (1, ""))
    if abs(factor) == 1:
        return name if factor > 0 else f"-{name}"
    return f"{name} / {factor:.6g}"
