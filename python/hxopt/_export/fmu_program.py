"""Packs a `TracedModel` as resources/model.bin, which the FMU's interpreter runs.

``src/fmu/interpreter.c`` reads the file, so the two must agree on its layout.
"""

import struct

from hxopt._export.traced_model import TracedModel


def program_bytes(traced: TracedModel, guid: str) -> bytes:
    """Returns the content of model.bin, in little-endian byte order.

    In turn it has the counts, the start values and tables, the operations, the checks, the step
    that gives each output and derivative, and the null-terminated texts. A step is one operation,
    and is referred to by its index among them.
    """
    # The rating's steps come first, so that the interpreter can stop before the derivatives.
    rating_steps = len(traced.operations(traced.rating_nodes))
    steps = traced.operations([*traced.rating_nodes, *traced.derivative_nodes])
    index = {step.node: i for i, step in enumerate(steps)}
    checks = traced.checks.values()
    numbers = [*traced.start_values, *traced.tables]
    results = [index[node] for node in (*traced.output_nodes, *traced.derivative_nodes)]
    texts = [guid, *traced.inputs, *(check.message for check in checks)]
    counts = (
        len(traced.inputs),
        len(traced.outputs),
        len(traced.tables),
        rating_steps,
        len(steps),
        len(checks),
        len(traced.refusals),
        traced.standing_warnings,
    )
    return b"".join(
        [
            struct.pack("<8I", *counts),
            struct.pack(f"<{len(numbers)}d", *numbers),
            *(
                struct.pack(
                    "<4I3d", x.kind, *[*(index[n] for n in x.operands), 0, 0, 0][:3], *x.constants
                )
                for x in steps
            ),
            *(struct.pack("<Q2d", index[check.node], check.low, check.high) for check in checks),
            struct.pack(f"<{len(results)}Q", *results),
            *(text.replace("\0", " ").encode("utf-8", "replace") + b"\0" for text in texts),
        ]
    )
