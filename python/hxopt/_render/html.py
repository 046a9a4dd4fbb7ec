"""Renders a document as self-contained HTML.

No other module makes markup, and every piece of text is escaped here.
"""

import base64
import io
import itertools
from collections.abc import Iterable, Sequence
from html import escape

from hxopt import _core
from hxopt._render.charts import Chart
from hxopt._render.document import Document, Form, Table
from hxopt._render.figures import draw

_STYLE = """
body { font: 15px/1.45 system-ui, sans-serif; color: #1c2530; background: #fff;
       max-width: 1080px; margin: 2em auto; padding: 0 1em; overflow-wrap: anywhere; }
h1 { font-size: 1.6em; margin-bottom: .2em; }
p { margin: .2em 0; }
img { display: block; max-width: 100%; margin: 1.5em auto; }
.tables { display: flex; flex-wrap: wrap; gap: 0 3em; align-items: flex-start; }
section { max-width: 100%; overflow-x: auto; margin-top: 1.5em; }
table { border-collapse: collapse; font-size: 14px; font-variant-numeric: tabular-nums;
        overflow-wrap: normal; }
caption { text-align: left; font-weight: 600; font-size: 16px; padding-bottom: .3em; }
th, td { padding: .15em .5em; border-bottom: 1px solid #dde2e8; vertical-align: bottom; }
td[style$="right"] { white-space: nowrap; }
th { font-weight: 500; color: #566272; }
footer { margin-top: 2em; color: #566272; font-size: 13px; }
.form { width: 100%; table-layout: fixed; border: 2px solid #1c2530; margin-bottom: -2px; }
.form th, .form td { border: 1px solid #9aa4b0; text-align: left; vertical-align: top; }
.form .title { text-align: center; color: #1c2530; font-weight: 700; text-transform: uppercase; }
.form .centred { text-align: center; }
article { margin-top: 1.2em; }
@page { size: A4; margin: 14mm; }
@media print {
  body { font-size: 9pt; margin: 0; padding: 0 2px; }
  table { font-size: 8.5pt; }
  caption { font-size: 10pt; }
  img { margin: 1em auto; }
  section { overflow: visible; }
  img, tr, .form, section { break-inside: avoid; }
}
"""


def _text(words: str) -> str:
    """Escapes text for HTML, and replaces any character that UTF-8 cannot encode."""
    return escape(words.encode(errors="replace").decode())


def _table(table: Table) -> str:
    aligns = ["right" if heading.startswith(">") else "left" for heading in table.columns]

    def row(tag: str, cells: Iterable[str]) -> str:
        pairs = zip(cells, aligns, strict=True)
        return "<tr>" + "".join(f'<{tag} style="text-align:{a}">{c}</{tag}>' for c, a in pairs)

    # A long name may break after each underscore or dot, so that a wide table still fits.
    names = (_text(heading.removeprefix(">")) for heading in table.columns)
    head = row("th", (name.replace("_", "_<wbr>").replace(".", ".<wbr>") for name in names))
    body = "\n".join(row("td", map(_text, cells)) for cells in table.rows)
    return (
        f"<section><table><caption>{_text(table.title)}</caption>\n{head}\n{body}</table></section>"
    )


def _form(form: Form) -> str:
    width = max(map(len, [*form.headings, *form.rows]))

    def row(cells: Sequence[str], tag: str) -> str:
        if not form.headings:
            tagged = zip(itertools.cycle(("th", "td")), cells)  # labels and values alternate
            return "".join(f"<{name}>{_text(x)}</{name}>" for name, x in tagged)
        start = f'<{tag} class="centred" colspan="{(width - 1) // (len(cells) - 1)}">'
        return f"<th>{_text(cells[0])}</th>" + "".join(
            f"{start}{_text(x)}</{tag}>" for x in cells[1:]
        )

    lines = [f'<th class="title" colspan="{width}">{_text(form.title)}</th>'] if form.title else []
    lines += [*(row(x, "th") for x in form.headings), *(row(x, "td") for x in form.rows)]
    columns = '<col style="width:34%">' if form.headings else ""
    return f'<table class="form">{columns}' + "".join(f"\n<tr>{x}" for x in lines) + "</table>"


def _image(chart: Chart) -> str:
    """Returns an <img> element with the chart embedded as SVG."""
    svg = io.BytesIO()
    draw(chart).savefig(svg, format="svg", metadata={"Date": None})
    data = base64.b64encode(svg.getvalue()).decode()
    return f'<img alt="{_text(chart.label)}" src="data:image/svg+xml;base64,{data}">'


def _paragraphs(document: Document) -> str:
    texts = [document.description, *(note.text for note in document.notes), document.provenance]
    texts += [f"Warning: {warning}" for warning in document.warnings]
    return "".join(f"<p>{_text(text)}</p>\n" for text in texts if text)


def html_fragment(document: Document) -> str:
    """Returns a document's text and tables, without charts, for a notebook to display."""
    tables = "".join(map(_table, document.tables))
    return f"<div><b>{_text(document.title)}</b>{_paragraphs(document)}{tables}</div>"


def _body(document: Document, level: int) -> str:
    """Returns the markup of a document and its parts, with its title as a heading of `level`."""
    images, leading = list(map(_image, document.charts)), document.leading_chart_count
    blocks = "".join(map(_form, document.form_blocks))
    form = f"<article>{blocks}</article>" if blocks else ""
    return f"""<h{level}>{_text(document.title)}</h{level}>
{_paragraphs(document)}{form}{"".join(images[:leading])}
<div class="tables">{"".join(map(_table, document.tables))}</div>
{"".join(images[leading:])}{"".join(_body(part, level + 1) for part in document.parts)}"""


def html_page(document: Document) -> str:
    return f"""<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy"
      content="default-src 'none'; img-src data:; style-src 'unsafe-inline'">
<link rel="icon" href="data:,">
<title>{_text(document.title)}</title>
<style>{_STYLE}</style>
<main>{_body(document, level=1)}</main>
<footer>hxopt {_core.VERSION}</footer>
</html>
"""
