"""Measures `fluid` and `moments` at two scales, where customers are held or fed back: sharing.py FOLDER [NAME ...]

Each model has a parameter k that multiplies its arrivals, and either its servers and places or its speeds.
"""

import json
import subprocess
import sys
from pathlib import Path

import numpy as np

SCALE = 25
EVENTS = 6e6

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

SLOWED = "queues: {a: {service: '1 - 0.7 * pulse(10, 15)', servers: 5 * k}}"


def client(load: float, timeout: float, more: str = "") -> str:
    return f"\nclients: {{app: {{arrivals: {load} * k, to: a, timeout: {timeout}, attempts: 2, backoff: 1{more}}}}}"


FEEDBACK = {
    "shedding": """
queues:
  a: {arrivals: 'k * (2 + 3 * pulse(10, 18)) * (length(a) + length(b) < 12 * k)', service: 4 * k, next: b}
  b: {service: 3 * k}""",
    "servers that follow another queue": """
queues:
  a: {arrivals: 'k * (2 + 3 * pulse(10, 18))', service: 1, servers: 4 * k, next: b}
  b: {service: 1, servers: '3 * k + floor(waiting(a) / 4)'}""",
    "an integral controller": """
queues: {a: {arrivals: 'k * (2 + 4 * pulse(10, 20))', service: k * v}}
variables: {v: {initial: 3, rate: 0.2 * (length(a) / k - 3), min: 2.5, max: 6}}""",
    "an autoscaler": """
queues: {a: {arrivals: 'k * (2 + 4 * pulse(10, 25))', service: 1, servers: v}}
variables: {v: {initial: 3 * k, every: 1, delay: 3, set: ceil(length(a) / 2), min: 3 * k, max: 9 * k}}""",
    "a circuit breaker": """
queues: {a: {arrivals: 'k * (2 + 4 * pulse(10, 25)) * (1 - 0.8 * v)', service: 4 * k}}
variables: {v: {initial: 0, every: 2, delay: 0.5, set: length(a) > 5 * k}}""",
    "retries": "\n" + SLOWED + client(2.5, 4),
    "cancelling": "\n" + SLOWED + client(3.5, 3, ", cancel: true"),
    "retries at a limit": """
queues: {a: {servers: infinite, service: 2, next: db}, db: {servers: 2 * k, service: '3 * (1 - 0.75 * pulse(10, 15))'}}
groups: {threads: {queues: [a, db], limit: 7 * k}}""" + client(3, 3),
    "retries under a priority": """
queues: {a: {service: 1}, b: {arrivals: 'k * (1 + 4 * pulse(10, 15))', service: 1}}
groups: {g: {queues: [b, a], servers: 6 * k, order: priority}}""" + client(2.5, 4),
    "retries with blocking": """
queues:
  a: {service: 2, servers: 5 * k, next: b}
  b: {service: '2 * (1 - 0.7 * pulse(10, 15))', servers: 3 * k, capacity: 4 * k, when_full: block}""" + client(3, 3),
}


def measure(name: str, model: Path, scale: int) -> list[str]:
    """The errors of `fluid` and `moments`, where they take the model, and the simulation's own bound."""
    odes = ["fluid"] if name.startswith("fork") else ["moments"] if name.startswith("retries ") else ["fluid", "moments"]
    runs = int(EVENTS / 600 / scale)
    done = subprocess.run(["./sluice", "run", str(model), "--set", f"k={scale}", "--runs", str(runs), "--json",
                           "--method", ",".join([*odes, "simulation"])], stdout=subprocess.PIPE, check=True)
    methods = json.loads(done.stdout)["methods"]
    errors = {ode: max(np.abs(np.subtract(methods[ode]["queues"][own]["mean"], queue["mean"])).max()
                       / max(1, *queue["mean"]) for own, queue in methods["simulation"]["queues"].items())
              for ode in odes}
    return [f"{errors[ode]:.1%}" if ode in errors else "-" for ode in ("fluid", "moments")] + [
        f"{methods['simulation']['error']:.1%}"]


if __name__ == "__main__":
    folder = Path(sys.argv[1])
    folder.mkdir(parents=True, exist_ok=True)
    print(f"| Feature | `fluid` | `moments` | The runs' bound | `fluid`, ×{SCALE} | `moments`, ×{SCALE} | The runs' bound |")
    print("|---|---|---|---|---|---|---|")
    models = MODELS | FEEDBACK
    for name in sys.argv[2:] or models:
        file = folder / (name.replace(", ", "-").replace(" ", "-") + ".yaml")
        file.write_text("parameters: {k: 1}\nuntil: 40" + models[name] + "\n")
        print("|", " | ".join([name, *measure(name, file, 1), *measure(name, file, SCALE)]), "|", flush=True)
