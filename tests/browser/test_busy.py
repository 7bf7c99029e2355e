import nbformat
import pytest
from playwright.sync_api import expect

from tools.browser import notebook_page

pytestmark = pytest.mark.browser

CELL = """
import pathlib, time, ipywidgets

def work(button):
    while not pathlib.Path({gate!r}).exists():
        time.sleep(0.05)
    button.description = "Done"

button = ipywidgets.Button(description="Work")
button.on_click(work)
button
"""


def test_a_slow_control_shows_busy_until_it_ends(tmp_path):
    gate = tmp_path / "gate"
    cell = nbformat.v4.new_code_cell(CELL.format(gate=str(gate)))
    notebook = nbformat.v4.new_notebook(cells=[cell])
    notebook.metadata.kernelspec = {"name": "python3", "display_name": "Python"}
    nbformat.write(notebook, tmp_path / "slow.ipynb")
    with notebook_page(tmp_path / "slow.ipynb") as page:
        page.get_by_role("button", name="Work", exact=True).click()
        expect(page.get_by_text("| Busy")).to_be_visible(timeout=120_000)
        gate.touch()
        expect(page.get_by_role("button", name="Done")).to_be_visible(timeout=120_000)
        expect(page.get_by_text("| Idle")).to_be_visible(timeout=120_000)
