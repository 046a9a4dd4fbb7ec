"""Packs a `Listing` as resources/model.bin, which the FMU's interpreter runs.

``src/fmu/interpreter.c`` reads the file, so the two must agree on its layout.
"""

import struct

from hxopt._export.listing import Listing


def program_bytes(listing: Listing, guid: str) -> bytes:
    """Returns the content of model.bin, in little-endian byte order.

    In turn it has the counts, the start values and tables, the operations, the checks, the step
    that gives each output and derivative, and the null-terminated texts.
    """
    # The rating's steps come first, so that the interpreter can stop before the derivatives.
    rating_steps = len(listing.operations(listing.rating_nodes))
    steps = listing.operations([*listing.rating_nodes, *listing.derivative_nodes])
    index = {step.node: i for i, step in enumerate(steps)}
    checks = listing.checks.values()
    numbers = [*listing.start, *listing.tables]
    results = [index[node] for node in (*listing.output_nodes, *listing.derivative_nodes)]
    texts = [guid, *listing.inputs, *(check.message for check in checks)]
    counts = (
        len(listing.inputs),
        len(listing.outputs),
        len(listing.tables),
        rating_steps,
        len(steps),
        len(checks),
        len(listing.refusals),
        listing.standing_warnings,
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
