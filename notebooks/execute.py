"""Run the notebooks: execute.py {execute|save} [NOTEBOOK...]. Started by notebooks/run."""
import base64
import os
import subprocess
import sys
from pathlib import Path

import nbformat
from nbclient import NotebookClient

FOLDER = Path(__file__).resolve().parent
STARTS = 8


def executed(path: Path) -> nbformat.NotebookNode:
    """Some kernel starts hang, so the start is retried; a cell never is."""
    for _ in range(STARTS):
        notebook = nbformat.read(path, as_version=4)
        started: list[object] = []
        client = NotebookClient(
            notebook, startup_timeout=10, timeout=300, shutdown_kernel="immediate", record_timing=False,
            on_cell_start=lambda cell, cell_index: started.append(cell))
        try:
            return client.execute(cwd=str(FOLDER), stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
        except RuntimeError:
            if started:
                raise
    sys.exit(f"the Java kernel did not start in {STARTS} tries")


def whole(picture: str) -> str:
    """The kernel drops up to two bytes of a PNG's closing chunk, and strict viewers then refuse it."""
    data = base64.b64decode(picture)
    return base64.b64encode(data[:data.rindex(b"IEND")] + b"IEND\xaeB`\x82").decode()


def execute(path: Path, save: bool) -> None:
    notebook = executed(path)
    outputs = [output for cell in notebook.cells for output in cell.get("outputs", [])]
    if any(output.output_type == "error" for output in outputs):
        sys.exit(f"{path.name}: a cell failed")
    if not any("image/png" in output.get("data", {}) for output in outputs):
        sys.exit(f"{path.name}: no chart was drawn")
    if save:
        for data in (output.get("data", {}) for output in outputs):
            if "image/png" in data:
                data["image/png"] = whole(data["image/png"])
        for cell in notebook.cells:
            if cell.source.startswith("%jars"):
                cell.outputs = []  # it prints an absolute path
        nbformat.write(notebook, path)
    print(f"{path.name}: ok", flush=True)


if __name__ == "__main__":
    for file in map(Path, sys.argv[2:] or sorted(FOLDER.glob("*.ipynb"))):
        execute(file, sys.argv[1] == "save")
    os._exit(0)  # after a hung start, nbclient's exit hook fails noisily
