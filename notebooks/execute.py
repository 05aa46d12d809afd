"""Run the notebooks: execute.py {execute|save} [NOTEBOOK...]. Started by notebooks/run."""
import sys
from pathlib import Path

import nbformat
from jupyter_client import KernelManager
from nbclient import NotebookClient

FOLDER = Path(__file__).resolve().parent
STARTS = 6


def started() -> KernelManager:
    """A kernel that answers. Some starts hang, so the start is retried; a cell never is."""
    for _ in range(STARTS):
        manager = KernelManager(kernel_name="sluice")
        manager.start_kernel(cwd=str(FOLDER))
        client = manager.client()
        client.start_channels()
        try:
            client.wait_for_ready(timeout=12)
            return manager
        except RuntimeError:
            manager.shutdown_kernel(now=True)
        finally:
            client.stop_channels()
    sys.exit(f"the Java kernel did not start in {STARTS} tries")


def execute(path: Path, save: bool) -> None:
    notebook = nbformat.read(path, as_version=4)
    manager = started()
    try:
        NotebookClient(notebook, km=manager, timeout=300, record_timing=False).execute()
    finally:
        manager.shutdown_kernel(now=True)
    outputs = [output for cell in notebook.cells for output in cell.get("outputs", [])]
    if any(output.output_type == "error" for output in outputs):
        sys.exit(f"{path.name}: a cell failed")
    if not any("image/png" in output.get("data", {}) for output in outputs):
        sys.exit(f"{path.name}: no chart was drawn")
    if save:
        nbformat.write(notebook, path)
    print(f"{path.name}: ok", flush=True)


if __name__ == "__main__":
    for file in map(Path, sys.argv[2:] or sorted(FOLDER.glob("*.ipynb"))):
        execute(file, sys.argv[1] == "save")
