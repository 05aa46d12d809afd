"""Measures staffing and the exact waits: waits.py FOLDER [CALLS.csv]

CALLS.csv has a bank's calls in columns DateTime and Calls, from 07:00. Without it the day is the
help line's forecast, at fifteen times its volume.
"""

import json
import random
import statistics
import subprocess
import sys
import time
from pathlib import Path
from typing import Any

import numpy as np
from scipy.linalg import expm

Document = dict[str, Any]

GOAL = 0.8
REPEATS = 5
SEEDS = 16
RUNS_A_SEED = 250


def sluice(*arguments: object) -> tuple[Document, float]:
    began = time.perf_counter()
    done = subprocess.run(["./sluice", *map(str, arguments), "--json"], stdout=subprocess.PIPE, check=True)
    return json.loads(done.stdout), time.perf_counter() - began


def write(file: Path, until: float, queue: Document) -> Path:
    file.write_text(json.dumps({"time_unit": "min", "until": until, "queues": {"agents": queue}}))
    return file


def staffing(folder: Path, calls: Path | None) -> None:
    arrivals: Document = {"file": str(Path("models/help-line-forecast.csv").resolve()), "scale": 15}
    if calls:
        arrivals = {"file": str(calls.resolve()), "time": "DateTime", "value": "Calls"}
    until = 840 if calls else 720
    queue = {"arrivals": arrivals | {"holds": "counts"}, "service": "1 / 4min", "servers": 300,
             "patience": {"exponential": "2min"}, "target": {"wait": "20s"}}
    model = write(folder / "day.json", until, queue)
    plans = [sluice("staff", model, "--queue", "agents", "--every", 30, "--goal", f"service_level >= {GOAL}")
             for _ in range(REPEATS)]
    plan = plans[0][0]["plan"]["agents"]
    staffed = write(folder / "staffed.json", until,
                    queue | {"servers": {"steps": dict(zip(plan["start"], plan["servers"]))}})
    runs = [sluice("run", staffed, "--method", "marginal") for _ in range(REPEATS)]
    whole = statistics.median(seconds for _, seconds in plans)
    one = statistics.median(seconds for _, seconds in runs)
    solve = statistics.median(run["methods"]["marginal"]["seconds"] for run, _ in runs)
    print(f"staff {whole:.2f} s; one marginal run {one:.2f} s as a process ({whole / one:.1f} times), "
          f"{solve:.2f} s to solve ({whole / solve:.1f} times); at most {max(plan['servers'])} servers")

    levels = np.array([
        sluice("run", staffed, "--method", "simulation", "--every", 30, "--runs", RUNS_A_SEED, "--seed", seed)[0]
        ["methods"]["simulation"]["queues"]["agents"]["intervals"]["service_level"] for seed in range(SEEDS)])
    mean, error = levels.mean(0), levels.std(0, ddof=1) / np.sqrt(SEEDS)
    gaps = mean - plan["service_level"]
    print(f"{SEEDS * RUNS_A_SEED} simulated days, {len(mean)} intervals: the widest gap is {abs(gaps).max():.4f}, and "
          f"{abs(gaps / error).max():.1f} standard errors; {np.sum(mean + 2 * error < GOAL)} fall short")


def service_levels(rates: list[float], servers: int, service: float, abandon: float, target: float) -> list[float]:
    """For each half hour, by matrix exponentials of the length and of the place in line."""
    top = servers + 400
    lengths = np.arange(top)
    leaving = service * np.minimum(lengths, servers) + abandon * np.maximum(lengths - servers, 0)
    ahead = np.diag(leaving[1:], -1) - np.diag(leaving + abandon)
    ahead[:servers] = 0
    in_time = expm(ahead * target)[:, :servers].sum(1)
    law, levels = np.eye(top)[0], []
    for rate in rates:
        moves = np.diag(np.full(top - 1, rate), 1) + np.diag(leaving[1:], -1)
        # The last column integrates the service level over the interval (Van Loan, 1978).
        both = np.zeros((top + 1, top + 1))
        both[:top, :top], both[:top, top] = moves - np.diag(moves.sum(1)), in_time
        *law, integral = np.append(law, 0) @ expm(both * 30)
        levels.append(integral / 30)
    return levels


def exactness(folder: Path, count: int = 20) -> None:
    draw, worst = random.Random(1), 0.0
    for _ in range(count):
        servers, service = draw.choice([1, 3, 12, 50, 200]), 1 / draw.uniform(1, 8)
        abandon, target = draw.uniform(0.2, 1), draw.uniform(0.1, 1)
        rates = [servers * service * draw.uniform(0.4, 1.3) for _ in range(8)]
        model = write(folder / "exact.json", 240, {
            "arrivals": {"steps": {30 * k: rate for k, rate in enumerate(rates)}}, "servers": servers,
            "service": service, "abandon": abandon, "target": {"wait": target}})
        found = sluice("run", model, "--method", "marginal", "--every", 30)[0]
        ours = found["methods"]["marginal"]["queues"]["agents"]["intervals"]["service_level"]
        worst = max(worst, np.abs(np.subtract(ours, service_levels(rates, servers, service, abandon, target))).max())
    print(f"{count} seeded queues: an interval's service level is at most {worst:.5f} from SciPy's")


if __name__ == "__main__":
    work = Path(sys.argv[1])
    work.mkdir(parents=True, exist_ok=True)
    staffing(work, Path(sys.argv[2]) if len(sys.argv) > 2 else None)
    exactness(work)
