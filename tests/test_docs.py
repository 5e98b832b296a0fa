import json
import re
import runpy
from pathlib import Path

import pytest

import pyzx_algebraic as za

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


@pytest.mark.parametrize("demo", sorted((ROOT / "demos").glob("*.py")), ids=lambda path: path.stem)
def test_demo(demo, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    runpy.run_path(str(demo))
    assert list(tmp_path.glob("*.png"))


def test_the_notebook_is_the_first_demo_and_runs():
    notebook = json.loads((ROOT / "demos/1_paper.ipynb").read_text("utf-8"))
    assert notebook == runpy.run_path(str(ROOT / "docs/pictures.py"))["notebook_content"]()
    exec("\n".join(cell["source"] for cell in notebook["cells"] if cell["cell_type"] == "code"), {})


def test_links_lead_somewhere():
    for page in PAGES:
        for target in re.findall(r"\]\((?!https:)([^)#]+)", page.read_text("utf-8")):
            assert (page.parent / target).exists(), (page.name, target)


def test_the_api_page_names_everything_public():
    text = (ROOT / "docs/api.md").read_text("utf-8")
    assert [name for name in za.__all__ if f"`{name}" not in text] == []
