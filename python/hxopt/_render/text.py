"""Renders documents and tables as plain text."""

from hxopt._render.document import Document, Table


def table_text(table: Table) -> str:
    """Returns a table as aligned text. Columns are never cut to fit, so no digit is lost.

    If the first column has no heading, the title stands there instead of on a line of its own.
    """
    headings = [table.title, *(heading.removeprefix(">") for heading in table.columns[1:])]
    lines = [[f"  {row[0]}", *row[1:]] for row in table.rows]
    if table.columns[0]:
        headings[0] = "  " + table.columns[0].removeprefix(">")
    widths = [max(map(len, column)) for column in zip(headings, *lines, strict=True)]
    aligns = [str.rjust if heading.startswith(">") else str.ljust for heading in table.columns]
    text = [
        "  ".join(
            align(cell, w) for cell, w, align in zip(line, widths, aligns, strict=True)
        ).rstrip()
        for line in (headings, *lines)
    ]
    return "\n".join([table.title, *text] if table.columns[0] else text)


def document_text(document: Document, *, titled: bool) -> str:
    head = [document.title] if titled else []
    head += [note.text for note in document.notes]
    parts = ["\n".join(head), *map(table_text, document.tables), document.provenance]
    return "\n\n".join(filter(None, parts))
