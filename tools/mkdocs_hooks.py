"""MkDocs hooks that turn the plain Markdown of docs/ into the site.

The README becomes the front page, the API reference is made from the docstrings, and files
outside docs/ that a page links to are copied in. Equations become MathML, which needs no script.
"""

import html
import posixpath
import re
from pathlib import Path

from latex2mathml.converter import convert
from mkdocs.structure.files import File

import hxopt

ROOT = Path(__file__).parent.parent
#: The pages that lie outside docs/, each with its name in the site.
PAGES = {"README.md": "index.md", "CONTRIBUTING.md": "contributing.md"}
#: Matches the path of a relative Markdown link, without any #fragment.
LINK = re.compile(r"(?<=\]\()(?!https?:|#)[^)#\s]+")
EQUATION = re.compile(r'<(span|div) class="arithmatex">\\[(\[](.*?)\\[)\]]</\1>', re.S)


def api_page():
    """Returns the Markdown of the API reference, with a directive for each public name."""
    rules = [x for x in hxopt.algorithms.__all__ if x != "Algorithm"]
    rest = [x for x in hxopt.__all__ if x not in (*rules, "adapters", "plots")]
    sections = {
        "Functions": [x for x in rest if x[0].islower()],
        "Classes": [x for x in rest if x[0].isupper()],
        "Algorithms": rules,
        "hx.adapters": [f"adapters.{x}" for x in hxopt.adapters.__all__],
        "hx.plots": [f"plots.{x}" for x in hxopt.plots.__all__],
    }
    lines = ["# API reference\n", "These are the public names. `hx` is `import hxopt as hx`.\n"]
    for title, names in sections.items():
        lines.append(f"## {title}\n")
        for name in names:
            bare = name in (*rules, "InputError", "ModelWarning")  # their members are inherited
            lines.append(f"::: hxopt.{name}\n" + "    options: {members: false}\n" * bare)
    return "\n".join(lines)


def listing_page(path):
    """Returns a Markdown page that shows a file, or each file of a folder, as a block of code."""
    blocks = [f"# {path.relative_to(ROOT).as_posix()}\n"]
    for file in sorted(filter(Path.is_file, path.iterdir())) if path.is_dir() else [path]:
        blocks += [f"## {file.name}\n"] * path.is_dir()
        blocks.append(f"````{file.suffix[1:]}\n{file.read_text(encoding='utf-8')}````\n")
    return "\n".join(blocks)


def in_site(target):
    """Returns the name in the site of a path from the project's root."""
    if target.startswith("docs/"):
        return target.removeprefix("docs/")
    return PAGES.get(target, f"files/{target.lstrip('.')}.md")


def on_files(files, config):
    """Adds the generated pages, and points each relative link at its target's name in the site."""
    sources = {f"docs/{x.src_uri}": x.content_string for x in files.documentation_pages()}
    sources |= {name: (ROOT / name).read_text(encoding="utf-8") for name in PAGES}
    pages = {"api.md": api_page()}
    for source, text in sources.items():

        def relink(found, source=source):
            target = posixpath.normpath(posixpath.join(posixpath.dirname(source), found[0]))
            if in_site(target).startswith("files/"):
                pages[in_site(target)] = listing_page(ROOT / target)
            return in_site(target)

        pages[in_site(source)] = LINK.sub(relink, text)
    for name, text in pages.items():
        if (old := files.get_file_from_path(name)) is not None:
            files.remove(old)
        files.append(File.generated(config, name, content=text))
    return files


def on_page_content(page_html, **_):
    """Returns the page's HTML with its LaTeX equations converted to MathML."""

    def typeset(found):
        display = "block" if found[1] == "div" else "inline"
        return convert(html.unescape(found[2]).strip(), display=display)

    return EQUATION.sub(typeset, page_html)
