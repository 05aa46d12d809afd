#!/usr/bin/env python3
"""Time Sluice beside SciPy and CVODE: compare.py FOLDER. Started by bench/run.

A time counts only after the answers agree. Sluice's is the median of three; the others run once.
"""
import csv
import json
import os
import shutil
import statistics
import subprocess
import sys
import time
from pathlib import Path
from typing import Any, Callable, NamedTuple, Sequence

import numpy as np

import workloads

BASELINE = [sys.executable, "bench/scipy_baseline.py"]
CHAIN = "models/inhibition-chain.yaml"
FIRST = [f"q{i}" for i in range(20)]
# Settings that pin OpenBLAS to an older processor would slow SciPy unfairly.
ENVIRONMENT = {k: v for k, v in os.environ.items() if not k.startswith("OPENBLAS_")}


class Timed(NamedTuple):
    answer: Any
    process: float
    solve: float


def timed(command: Sequence[object], solve: Callable[[Any], float], repeats: int = 1,
          heap: str = "1g", limit: float | None = None) -> Timed:
    found = []
    for _ in range(repeats):
        began = time.perf_counter()
        done = subprocess.run(list(map(str, command)), stdout=subprocess.PIPE, check=True,
                              timeout=limit, env=ENVIRONMENT | {"JAVA_OPTS": f"-Xmx{heap}"})
        process = time.perf_counter() - began
        answer = json.loads(done.stdout)
        found.append(Timed(answer, process, solve(answer)))
    return Timed(found[0].answer, statistics.median(t.process for t in found),
                 statistics.median(t.solve for t in found))


def own_seconds(answer: Any) -> float:
    return answer["seconds"]


def fluid(model: object, *flags: str, repeats: int = 3, heap: str = "1g") -> Timed:
    return timed(["./sluice", "run", model, "--method", "fluid", "--json", *flags],
                 lambda answer: answer["methods"]["fluid"]["seconds"], repeats, heap)


def agree(ours: Any, theirs: Any, tolerance: float = 1e-4) -> float:
    gap = float(np.max(np.abs(np.subtract(ours, theirs)) / np.maximum(1, np.abs(theirs))))
    if not gap <= tolerance:
        sys.exit(f"the answers differ by {gap:.2g}")
    return gap


def row(work: str, ours: float, other: str, theirs: float) -> None:
    print(f"| {work} | {ours:.2f} s | {other} {theirs:.2f} s | {theirs / ours:.2f} |", flush=True)


def network(kind: str, size: int, work: Path) -> Timed:
    model = workloads.write(kind, size, work / kind)
    ours = fluid(model, "--points", "11", "--queues", ",".join(FIRST))
    means = [ours.answer["methods"]["fluid"]["queues"][name]["mean"] for name in FIRST]
    scipy = timed([*BASELINE, kind, model.parent], own_seconds)
    gap = agree(means, scipy.answer["first_queues"])
    row(f"{kind}, solve (agrees to {gap:.0e})", ours.solve, "SciPy", scipy.solve)
    row(f"{kind}, process", ours.process, "SciPy", scipy.process)
    whole = fluid(model, "--points", "11")
    row(f"{kind}, solve, reporting every queue", whole.solve, "SciPy", scipy.solve)
    row(f"{kind}, process, reporting every queue", whole.process, "SciPy", scipy.process)
    for setting in ("gmres", "klu", "adams"):
        command = [work / "cvode_driver", model.parent, workloads.HORIZON[kind], setting]
        try:
            cvode = timed(command, own_seconds, limit=2 * scipy.process)
        except subprocess.TimeoutExpired:
            print(f"| {kind}, solve | | CVODE {setting} stopped at twice SciPy's time | |")
            continue
        agree(means, cvode.answer["first_queues"])
        row(f"{kind}, solve", ours.solve, f"CVODE {setting}", cvode.solve)
    return ours


def scale(mesh: Timed, work: Path) -> None:
    steady = timed(["./sluice", "steady", work / "mesh/model.yaml", "--json", "--queues", "q0"],
                   own_seconds, 3)
    row("mesh, steady", steady.solve, "run", mesh.solve)
    model = workloads.write("mesh", 1_000_000, work / "million")
    million = fluid(model, "--points", "11", "--queues", ",".join(FIRST), repeats=1, heap="2g")
    row("mesh of 100,000, solve", mesh.solve, "1,000,000 in 2 GB", million.solve)
    row("mesh of 100,000, process", mesh.process, "1,000,000 in 2 GB", million.process)


def chain(work: Path, points: int = 20_000) -> None:
    row("chain, process", fluid(CHAIN, repeats=5).process, "SciPy",
        timed([*BASELINE, "sweep", 1], own_seconds, 5).process)
    scipy = timed([*BASELINE, "sweep", points], own_seconds)
    sweep = ["./sluice", "sweep", CHAIN, "--method", "fluid", "--vary", f"load=10:19:{points}"]

    def process(*flags: str) -> float:
        shutil.rmtree(work / "sweep", ignore_errors=True)
        began = time.perf_counter()
        subprocess.run([*sweep, *flags], stdout=subprocess.DEVNULL, check=True,
                       env=ENVIRONMENT | {"JAVA_OPTS": "-Xmx128m"})
        return time.perf_counter() - began

    bare = statistics.median(process() for _ in range(3))
    written = statistics.median(process("--out", str(work / "sweep")) for _ in range(3))
    with open(work / "sweep/sweep.csv") as rows:
        peaks = [float(r["peak"]) for r in csv.DictReader(rows) if r["queue"] == "q1"]
    agree(peaks, scipy.answer["peaks"], 2e-3)  # SciPy reads its peaks off a grid
    row(f"sweep of {points:,} loads, process", bare, "SciPy", scipy.process)
    row("the same, writing the CSV and charts", written, "SciPy", scipy.process)


if __name__ == "__main__":
    folder = Path(sys.argv[1])
    print("| Work | Sluice | Against | Ratio |\n|---|---|---|---|")
    scale(network("mesh", 100_000, folder), folder)
    network("stiff", 5_000, folder)
    chain(folder)
