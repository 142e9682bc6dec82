"""Opens every page of the built site in Chromium, offline, and reports what a reader would trip on."""

import argparse
import os
import shutil
import sys
from pathlib import Path
from urllib.parse import unquote, urlsplit
from urllib.request import url2pathname

from playwright.sync_api import Page, sync_playwright

INSPECT = r"""() => {
  const article = document.querySelector("article.bd-article") ?? document.querySelector("main");
  const faults = [];
  const prose = article.cloneNode(true);
  prose.querySelectorAll("pre, code, mjx-container, script, style").forEach(node => node.remove());
  const raw = prose.textContent.match(/.{0,30}(\\[a-zA-Z(\[]|\$).{0,30}/);
  if (raw) faults.push(`raw LaTeX: ${raw[0]}`);
  if (/\|\s*:?(--|–|—)/.test(prose.textContent)) faults.push("a raw Markdown table");
  for (const node of article.querySelectorAll("mjx-merror, mjx-mtext[style*='red']"))
    faults.push(`bad mathematics: ${node.closest("mjx-container").textContent.slice(0, 80)}`);
  for (const node of article.querySelectorAll(".cell_input pre"))
    if (/^#\s?\|/m.test(node.textContent)) faults.push("a directive line");
  for (const node of article.querySelectorAll(".cell_output pre"))
    if (/^<(IPython|Axes|matplotlib)/m.test(node.textContent)) faults.push(`stray: ${node.textContent}`);
  const isClipped = node => node.matches("pre") && node.scrollWidth > node.clientWidth + 1;
  const edge = article.getBoundingClientRect().right + 1;
  for (const node of article.querySelectorAll("table, img, mjx-math, .highlight pre"))
    if (node.getBoundingClientRect().right > edge || isClipped(node))
      faults.push(`too wide: ${node.tagName} ${node.parentElement.textContent.trim().slice(0, 60)}`);
  for (const image of article.querySelectorAll("img"))
    if (!image.naturalWidth) faults.push(`missing image: ${image.src}`);
  return faults;
}"""
LINKS = "() => [...document.querySelectorAll('a[href]')].map(link => link.href)"


def link_faults(page: Page) -> list[str]:
    """Links within the site whose page or anchor does not exist."""
    faults = []
    for link in map(urlsplit, set(page.evaluate(LINKS))):
        target = Path(url2pathname(link.path))
        if link.scheme != "file":
            continue
        anchor = f'id="{unquote(link.fragment)}"' if link.fragment else ""
        if not target.is_file() or (anchor and anchor not in target.read_text(encoding="utf-8")):
            faults.append(f"broken link: {link.geturl()}")
    return faults


def page_faults(page: Page, path: Path) -> list[str]:
    page.goto(path.as_uri())
    page.evaluate("async () => { await window.MathJax?.startup?.promise; await document.fonts.ready; }")
    return page.evaluate(INSPECT) + link_faults(page)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("site", type=Path)
    parser.add_argument("--screenshots", type=Path, help="save a picture of each page in this folder")
    arguments = parser.parse_args()
    site = arguments.site.resolve()
    browser = os.environ.get("CHROMIUM") or shutil.which("chromium") or shutil.which("google-chrome")
    if not browser:
        sys.exit("This check needs Chromium. Install it, or set CHROMIUM to its path.")
    paths = [path for path in sorted(site.rglob("*.html")) if "_static" not in path.parts]
    faults: list[str] = []
    with sync_playwright() as playwright:
        chromium = playwright.chromium.launch(executable_path=browser)
        page = chromium.new_page(viewport={"width": 1440, "height": 900}, offline=True)
        page.on("requestfailed", lambda request: faults.append(f"cannot load {request.url}"))
        page.on("pageerror", lambda error: faults.append(f"script error on {page.url}: {error}"))
        for path in paths:
            name = path.relative_to(site)
            faults += [f"{name}: {fault}" for fault in page_faults(page, path)]
            if arguments.screenshots:
                picture = "-".join(name.with_suffix(".png").parts)
                page.screenshot(path=arguments.screenshots / picture, full_page=True)
        page.goto(f"{(site / 'search.html').as_uri()}?q=sphere")
        page.wait_for_selector("ul.search li")
    print(*faults, f"{len(paths)} pages, {len(faults)} faults", sep="\n")
    sys.exit(bool(faults))


if __name__ == "__main__":
    main()
