"""The site: Sphinx renders the notebooks in nbs/ with their saved outputs."""

import json
import re
from configparser import ConfigParser
from pathlib import Path
from typing import Any

settings = ConfigParser(interpolation=None)
settings.read(Path(__file__).parent.parent / "settings.ini", encoding="utf-8")
project = html_title = settings["DEFAULT"]["lib_name"]
release = settings["DEFAULT"]["version"]

extensions = ["myst_nb", "sphinx.ext.autodoc", "sphinx.ext.mathjax", "sphinx-mathjax-offline"]
exclude_patterns = ["**.ipynb_checkpoints"]
nb_execution_mode = "off"
nb_output_stderr = "error"
myst_enable_extensions = ["dollarmath"]
myst_heading_anchors = 3
default_role = "code"
autodoc_member_order = "bysource"

html_theme = "pydata_sphinx_theme"
html_static_path = ["static"]
html_css_files = ["site.css"]
html_show_sourcelink = html_copy_source = html_show_copyright = False
html_show_search_summary = False  # summaries need a web server, and the site also opens from disk
html_sidebars: dict[str, list[str]] = {"index": [], "reference": [], "interface": []}
html_context = {"default_mode": "light"}
html_theme_options = {
    "header_links_before_dropdown": 7,
    "navbar_end": [],  # no dark mode: the figures are drawn on white
    "secondary_sidebar_items": ["page-toc"],
    "footer_start": [],
    "footer_end": [],
}

PARTS = ["guide/index", "algebra/index", "paper/index", "solver/index", "io/index", "reference"]


def contents(docname: str) -> str | None:
    """The table of contents that ends an index page."""
    if docname == "index":
        return "\n".join(["```{toctree}", ":hidden:", *PARTS, "```"])
    if docname.endswith("/index"):
        return "\n".join(["```{toctree}", ":maxdepth: 1", ":glob:", "*", "```"])
    return None


def for_readers(app: Any, docname: str, source: list[str]) -> None:
    """Take nbdev's directives out of a notebook, and give an index page its contents."""
    if Path(app.env.doc2path(docname)).suffix != ".ipynb":
        return
    notebook = json.loads(source[0])
    for cell in notebook["cells"]:
        if cell["cell_type"] == "code":
            cell["source"] = re.sub(r"\A(#\|.*\n?)+", "", "".join(cell["source"])).strip()
    notebook["cells"] = [cell for cell in notebook["cells"] if cell["source"]]
    if toctree := contents(docname):
        notebook["cells"].append(
            {"cell_type": "markdown", "id": "contents", "metadata": {}, "source": toctree}
        )
    source[0] = json.dumps(notebook)


def setup(app: Any) -> None:
    app.connect("source-read", for_readers)
