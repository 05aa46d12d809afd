"""Measures how the fluid model's error falls with scale where customers are held: sharing.py FOLDER [NAME ...]

Each model has a parameter k that multiplies its arrivals, and either its servers and places or its speeds.
"""

import json
import subprocess
import sys
from pathlib import Path

import numpy as np

SCALE = 25
EVENTS = 6e7

CLASSES = """
queues:
  a: {arrivals: 'k * (1.5 + 4 * pulse(10, 16))', service: 1, abandon: 0.1}
  b: {arrivals: 'k * (1.5 - 1.2 * pulse(12, 22))', service: 0.5}
groups: {g: {queues: [a, b], servers: {steps: {0: 6 * k, 14: 4 * k, 20: 7 * k}}, ORDER}}"""

MODELS = {
    "fcfs": CLASSES.replace("ORDER", "order: fcfs"),
    "priority": CLASSES.replace("ORDER", "order: priority"),
    "preemptive": CLASSES.replace("ORDER", "order: preemptive"),
    "weights": CLASSES.replace("ORDER", "weights: {a: 4}").replace(", abandon: 0.1", ""),
    "block": """
queues:
  a: {arrivals: 'k * (2 + 4 * pulse(10, 18))', service: 1, servers: 8 * k, next: {b: 0.7}}
  b: {service: 0.5, servers: 4 * k, capacity: 5 * k, when_full: block}""",
    "limit": """
queues:
  api: {arrivals: 3 * k, servers: infinite, service: 1, next: db}
  db: {servers: 2 * k, service: '2.5 * (1 - 0.75 * pulse(10, 16))'}
groups: {threads: {queues: [api, db], limit: 7 * k}}""",
    "fork, many servers": """
queues: {a: {service: 1, servers: 4 * k}, b: {service: 0.5, servers: infinite}, c: {service: 2, servers: 3 * k}}
forks: {f: {arrivals: 'k * (2 + 4 * pulse(10, 18))', branches: [a, b], next: c}}""",
    "fork, fast servers": """
queues: {a: {service: 2 * k}, b: {service: 2.5 * k}, c: {service: 1.6 * k}}
forks: {f: {arrivals: 'k * (1 + 2 * pulse(10, 18))', branches: [a, b], next: c}}""",
}


def measure(model: Path, scale: int) -> tuple[float, float, float]:
    """The fluid's error, the simulation's own bound, and the seconds that the fluid took."""
    runs = int(EVENTS / 600 / scale)
    done = subprocess.run(["./sluice", "run", str(model), "--set", f"k={scale}", "--method", "fluid,simulation",
                           "--runs", str(runs), "--json"], stdout=subprocess.PIPE, check=True)
    methods = json.loads(done.stdout)["methods"]
    error = max(np.abs(np.subtract(methods["fluid"]["queues"][name]["mean"], queue["mean"])).max()
                / max(1, *queue["mean"]) for name, queue in methods["simulation"]["queues"].items())
    return error, methods["simulation"]["error"], methods["fluid"]["seconds"]


if __name__ == "__main__":
    folder = Path(sys.argv[1])
    folder.mkdir(parents=True, exist_ok=True)
    print(f"| Feature | Error | At {SCALE} times the scale | Ratio | The simulations' bounds | Fluid's seconds |")
    print("|---|---|---|---|---|---|")
    for name in sys.argv[2:] or MODELS:
        file = folder / (name.replace(", ", "-").replace(" ", "-") + ".yaml")
        file.write_text("parameters: {k: 1}\nuntil: 40" + MODELS[name] + "\n")
        small, large = measure(file, 1), measure(file, SCALE)
        print(f"| {name} | {small[0]:.1%} | {large[0]:.1%} | {small[0] / large[0]:.1f} "
              f"| {small[1]:.1%}, {large[1]:.1%} | {small[2]:.2f}, {large[2]:.2f} |", flush=True)
