"""Holds imported JMT models against the results stored in their files: jmt.py FILE ...

Each is simulated for about EVENTS events. The first of PARTS stretches is dropped, and the rest give the standard error.
"""

import json
import subprocess
import sys
import xml.etree.ElementTree as Xml
from pathlib import Path
from typing import Any

import numpy as np

EVENTS = 3e8
PARTS = 20
RUNS = 4
POINTS_A_PART = 100
# JMT's intervals are at 99%.
QUANTILE = 2.88


def run(model: Path, until: float) -> dict[str, Any]:
    done = subprocess.run(["./sluice", "run", str(model), "--method", "simulation", "--runs", str(RUNS), "--json",
                           "--until", str(until), "--every", str(until / PARTS),
                           "--points", str(PARTS * POINTS_A_PART + 1)], stdout=subprocess.PIPE, check=True)
    return json.loads(done.stdout)["methods"]["simulation"]


def ours(kind: str, queues: list[dict[str, Any]], span: float) -> np.ndarray | None:
    """A measure of these queues together in each stretch, if Sluice has it."""
    def column(name: str) -> np.ndarray:
        return np.array([queue["intervals"][name] for queue in queues], float)

    served = column("throughput")
    if kind == "Number of Customers":
        return sum(np.reshape(queue["mean"][1:], (PARTS, -1)).mean(1) for queue in queues)
    if kind == "Throughput":
        return served.sum(0) / span
    if kind == "Utilization":
        return column("occupancy").sum(0)
    if kind in ("Queue Time", "Response Time"):
        return (served * column("wait" if kind == "Queue Time" else "stay")).sum(0) / served.sum(0)
    return None


def compare(file: Path) -> None:
    root = Xml.parse(file).getroot()
    stored = [measure for measure in root.iterfind("results/measure") if len(measure)]
    if not stored or subprocess.run(["./sluice", "import", str(file)], capture_output=True).returncode:
        return
    until = 1000 * EVENTS / run(file, 1000)["events"]
    queues = run(file, until)["queues"]
    forks = [node.get("name") for node in root.iter("node") if node.find("section[@className='Fork']") is not None]
    inside = compared = 0
    for measure in stored:
        station, customers = measure.get("referenceStation", ""), measure.get("referenceClass", "")
        kind = measure.get("name", "").rsplit("_", 1)[-1]
        if kind == "System Response Time" and len(forks) == 1:
            station, kind = forks[0], "Response Time"
        named = [queue for name, queue in queues.items()
                 if name in (station, f"{station}/{customers}") or (not customers and name.startswith(f"{station}/"))]
        values = ours(kind, named, until / PARTS) if named else None
        low, high = (float(measure[-1].get(bound, "nan")) for bound in ("lowerBound", "upperBound"))
        if values is None or not low < high:
            continue
        mean, margin = values[1:].mean(), QUANTILE * values[1:].std(ddof=1) / np.sqrt(PARTS - 1)
        compared += 1
        inside += low <= mean <= high
        if not low <= mean <= high:
            print(f"  {measure.get('name')}: {mean:.5g} ± {margin:.2g}, against {low:.5g} to {high:.5g}")
    print(f"{file.name}: {inside} of {compared} measures are inside JMT's interval; it stores {len(stored)}", flush=True)


if __name__ == "__main__":
    for path in sys.argv[1:]:
        compare(Path(path))
