"""Measures the default run on seeded everyday models: everyday.py FOLDER [SEED] [COUNT]

The reference for each model is a long simulation with other random numbers, kept in FOLDER.
"""

import json
import random
import statistics
import subprocess
import sys
import time
from collections import Counter
from collections.abc import Callable
from pathlib import Path
from typing import Any, NamedTuple

Document = dict[str, Any]

REFERENCE_EVENTS = 400e6
MOST_REFERENCE_RUNS = 400_000


class Draw:
    """The random choices of one model. A large one has hundreds of times the traffic."""

    def __init__(self, seed: str, large: bool) -> None:
        self.random = random.Random(seed)
        self.until = self.random.choice([60, 120, 240])
        self.rate = self.between(400, 2500) if large else self.between(2, 10)
        self.pool = self.random.randint(40, 400) if large else self.random.randint(2, 8)

    def between(self, low: float, high: float) -> float:
        return float(f"{self.random.uniform(low, high):.3g}")

    def service(self, share: float = 1, servers: int = 1) -> float:
        """The rate at which these servers are 55% to 85% busy with a share of the traffic."""
        return float(f"{share * self.rate / servers / self.between(0.55, 0.85):.3g}")

    def window(self) -> str:
        start = self.between(0.1, 0.3) * self.until
        return f"pulse({start:.3g}, {start + self.between(0.04, 0.15) * self.until:.3g})"

    def arrivals(self) -> str:
        wave = f"{self.between(0.2, 0.5)} * sin(2 * pi * t / {self.until / self.random.randint(1, 3):.3g})"
        return f"{self.rate} * (1 + {self.random.choice([wave, f'{self.between(0.4, 1)} * {self.window()}'])})"

    def station(self, share: float = 1, servers: int | None = None) -> Document:
        servers = servers or self.pool
        rate = self.service(share, servers)
        if self.random.random() < 0.7:
            return {"servers": servers, "service": rate}
        return {"servers": servers, "service_time": self.distribution(1 / rate)}

    def distribution(self, mean: float) -> Document:
        shapes: list[Document] = [
            {"deterministic": mean},
            {"uniform": [0.3 * mean, 1.7 * mean]},
            {"gamma": {"mean": mean, "cv": self.between(0.4, 1.7)}},
            {"lognormal": {"mean": mean, "cv": self.between(0.5, 2)}},
            {"discrete": [[0.5 * mean, 0.92], [6.75 * mean, 0.08]]},
        ]
        return self.random.choice(shapes)


def call_centre(draw: Draw) -> Document:
    service = draw.service(1, draw.pool)
    agents = {
        "arrivals": draw.arrivals(),
        "servers": draw.pool,
        "service_time": {"lognormal": {"mean": 1 / service, "cv": draw.between(0.6, 1.4)}},
        "abandon": service * draw.between(0.3, 1),
        "on_abandon": {"redial": 0.4},
    }
    return {"queues": {"agents": agents, "redial": {"servers": "infinite", "service": 0.3, "next": "agents"}}}


def tiers(draw: Draw) -> Document:
    queues = {
        "front": draw.station() | {"arrivals": draw.arrivals(), "next": {"logic": 0.9}},
        "logic": draw.station(0.9, max(1, draw.pool // 4)) | {"next": {"store": 0.6}},
        "store": draw.station(0.54, 2),
    }
    return {"start": "steady", "queues": queues}


def brown_out(draw: Draw) -> Document:
    service = f"{draw.service(1, draw.pool)} * (1 - {draw.between(0.5, 1)} * {draw.window()})"
    api = {"arrivals": draw.rate, "servers": draw.pool, "service": service, "capacity": 12 * draw.pool}
    return {"start": "steady", "queues": {"api": api | {"next": {"mail": 0.3}}, "mail": draw.station(0.3, 1)}}


def retries(draw: Draw) -> Document:
    api = draw.station() | {"arrivals": draw.arrivals(), "capacity": 40 * draw.pool}
    api |= {"deadline": draw.between(4, 12) * draw.pool / draw.rate, "next": "log"}
    api |= {"late": {draw.random.choice(["pause", "api"]): draw.between(0.2, 0.8)}}
    return {"queues": {"api": api, "pause": {"servers": "infinite", "service": 2, "next": "api"}, "log": draw.station(1.2, 2)}}


def balancer(draw: Draw) -> Document:
    servers = max(1, draw.pool // 8)
    queues = {name: draw.station(1 / 3, servers) | {"capacity": 30 * servers} for name in "abc"}
    rules: list[Document] = [
        {"shortest": list(queues)},
        {"shortest": list(queues)},
        {"threshold": {"first": "a", "below": 2 * servers, "else": "b"}},
    ]
    rule = draw.random.choice(rules)
    if "threshold" in rule:
        queues = {name: draw.station(1 / 2, servers) for name in "ab"}
    return {"queues": queues, "dispatchers": {"door": {"arrivals": draw.arrivals()} | rule}}


def closed_loop(draw: Draw) -> Document:
    users = {"servers": "infinite", "service": 0.5, "initial": round(2 * draw.rate) + draw.pool, "next": "app"}
    return {"queues": {"users": users, "app": draw.station() | {"next": "db"}, "db": draw.station(1, 3) | {"next": "users"}}}


def shared_pool(draw: Draw) -> Document:
    quick = {"arrivals": draw.arrivals(), "service": draw.service(2, draw.pool)}
    slow = {"arrivals": draw.rate / 5, "service": draw.service(0.4, draw.pool)}
    pool = {"queues": ["quick", "slow"], "servers": draw.pool, "capacity": 6 * draw.pool}
    return {"queues": {"quick": quick, "slow": slow}, "groups": {"pool": pool}}


def cancellations(draw: Draw) -> Document:
    queues = {"orders": draw.station() | {"arrivals": draw.arrivals(), "next": {"packing": 0.8}}, "packing": draw.station(0.7, 1)}
    purge = {"to": "packing", "rate": draw.rate / 80, "batch": {"1": 0.6, "6": 0.4}}
    return {"queues": queues, "signals": [{"from": "orders", "to": "packing", "p": 0.1}, purge]}


def backlog(draw: Draw) -> Document:
    jobs = draw.station() | {"arrivals": draw.rate, "initial": round(draw.rate * draw.until / 15), "next": {"audit": 0.5}}
    return {"queues": {"jobs": jobs, "audit": draw.station(0.6, 4)}}


def rare_path(draw: Draw) -> Document:
    cache = draw.station(1.5, 1) | {"arrivals": draw.arrivals(), "next": {"origin": 0.03}}
    return {"queues": {"cache": cache, "origin": draw.station(0.03, 2)}}


def workshop(draw: Draw) -> Document:
    """A line whose stations each have a size and a feature of their own."""
    queues = {}
    for k in range(draw.random.randint(3, 6)):
        servers = draw.random.choice([1, 1, 3, draw.pool])
        features: list[Document] = [
            {},
            {},
            {"capacity": servers + 3 * draw.pool},
            {"abandon": draw.between(0.05, 0.5)},
            {"speed": f"1 / (1 + {0.1 / (servers + 9):.3g} * min(n, {servers + 9}))"},
        ]
        queues[f"s{k}"] = draw.station(0.85**k, servers) | draw.random.choice(features) | {"next": {f"s{k + 1}": 0.85}}
    queues["s0"]["arrivals"] = draw.arrivals()
    queues[f"s{len(queues) - 1}"]["next"] = {"s0": 0.05}
    return {"queues": queues}


def slow_jobs(draw: Draw) -> Document:
    """Services take a good part of the surge, so their distribution shapes it."""
    mean = draw.until / draw.between(20, 120)
    servers = round(draw.rate * mean * draw.between(1.1, 1.6)) + 1
    jobs = {"arrivals": draw.arrivals(), "servers": servers, "service_time": draw.distribution(mean)}
    return {"queues": {"jobs": jobs | {"next": {"upload": 0.6}}, "upload": draw.station(0.7, 2)}}


FAMILIES: list[Callable[[Draw], Document]] = [
    call_centre,
    tiers,
    brown_out,
    retries,
    balancer,
    closed_loop,
    shared_pool,
    cancellations,
    backlog,
    rare_path,
    workshop,
    slow_jobs,
]


class Score(NamedTuple):
    seconds: float
    error: float
    bound: float
    noise: float
    method: str

    def holds(self) -> bool:
        """The reference's own noise is independent of the error, so the two add in squares."""
        return self.error**2 <= self.bound**2 + self.noise**2


def run(model: Path, *flags: str) -> Document:
    done = subprocess.run(["./sluice", "run", model, "--json", *flags], capture_output=True, text=True, check=True)
    return json.loads(done.stdout)


def reference(model: Path) -> Document:
    kept = model.with_suffix(".reference")
    if not kept.exists():
        events = run(model, "--method", "simulation", "--runs", "2")["methods"]["simulation"]["events"] / 2
        runs = min(MOST_REFERENCE_RUNS, round(REFERENCE_EVENTS / events))
        kept.write_text(json.dumps(run(model, "--method", "simulation", "--seed", "1000", "--runs", str(runs))))
    return json.loads(kept.read_text())


def score(model: Path) -> Score:
    truth = reference(model)
    began = time.perf_counter()
    found = run(model)
    seconds = time.perf_counter() - began
    error = max(
        max(abs(a - b) for a, b in zip(found["methods"][found["best"]]["queues"][name]["mean"], true["mean"]))
        / max(1, true["peak"])
        for name, true in truth["methods"]["simulation"]["queues"].items()
    )
    return Score(seconds, error, found["accuracy"]["error"] or 0, truth["accuracy"]["error"], found["best"])


def row(name: str, scores: list[Score]) -> str:
    def spread(field: str, form: str) -> str:
        values = [getattr(one, field) for one in scores]
        return f"{statistics.median(values):{form}} ({max(values):{form}})"

    cells = [spread("seconds", ".1f"), spread("error", ".1%"), spread("bound", ".1%"), spread("noise", ".1%")]
    leads = ", ".join(f"{method} {count}" for method, count in Counter(one.method for one in scores).most_common())
    return " | ".join([name, *cells, f"{sum(one.holds() for one in scores)} of {len(scores)}", leads])


def main(folder: Path, seed: int = 1, count: int = 2) -> None:
    folder.mkdir(parents=True, exist_ok=True)
    rows = ["median (worst) | seconds | error | bound | reference's own bound | bound holds | leading method"]
    for size in ["small", "large"]:
        scores = []
        for name, family in [(f"{f.__name__}-{size}-{seed}-{k}", f) for f in FAMILIES for k in range(count)]:
            draw = Draw(name, size == "large")
            model = folder / f"{name}.json"
            model.write_text(json.dumps({"until": draw.until} | family(draw), indent=1))
            scores.append(score(model))
            print(row(name, scores[-1:]), file=sys.stderr, flush=True)
        rows.append(row(size, scores))
    print("\n".join(rows))


if __name__ == "__main__":
    main(Path(sys.argv[1]), *map(int, sys.argv[2:]))
