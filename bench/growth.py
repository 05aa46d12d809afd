#!/usr/bin/env python3
"""Time each feature at its usual size and at ten times that: growth.py FOLDER [FEATURE...].

A model grows in three ways: more copies of itself, more servers and traffic, or a longer run.
A run's time is its solve, and a study's is its process.
"""
import json
import subprocess
import sys
import time
from pathlib import Path
from typing import Any, Callable

Document = dict[str, Any]
Part = Callable[[str, int], Document]

LONGEST = 300


def waits(x: str, scale: int) -> Document:
    return {"queues": {f"a{x}": {"arrivals": f"{scale} * (8 + 3 * sin(t / 4))", "service": 0.25, "servers": 40 * scale,
                                 "abandon": 0.3, "target": {"wait": 0.3}, "next": {f"b{x}": 0.3}},
                       f"b{x}": {"service": 1, "servers": 4 * scale}},
            "journeys": {f"call{x}": {"from": f"a{x}", "target": 8}}}


def priority(x: str, scale: int) -> Document:
    return {"queues": {f"a{x}": {"arrivals": 3 * scale, "service": 0.2, "abandon": 0.3},
                       f"b{x}": {"arrivals": f"{scale} * (8 + 3 * sin(t / 4))", "service": 0.25, "abandon": 0.2}},
            "groups": {f"g{x}": {"queues": [f"a{x}", f"b{x}"], "servers": 50 * scale, "order": "priority"}}}


def blocking(x: str, scale: int) -> Document:
    return {"queues": {f"a{x}": {"arrivals": f"{scale} * (8 + 3 * sin(t / 4))", "service": 1, "servers": 15 * scale,
                                 "next": f"b{x}"},
                       f"b{x}": {"service": 0.5, "servers": 20 * scale, "capacity": 20 * scale, "when_full": "block"}}}


def pool(x: str, scale: int) -> Document:
    return {"queues": {f"a{x}": {"arrivals": f"{scale} * (8 + 3 * sin(t / 4))", "service": 1, "servers": "infinite",
                                 "next": f"b{x}"},
                       f"b{x}": {"service": 2, "servers": 5 * scale}},
            "groups": {f"g{x}": {"queues": [f"a{x}", f"b{x}"], "limit": 25 * scale}}}


def fork(x: str, scale: int) -> Document:
    return {"queues": {f"{name}{x}": {"service": 3, "servers": 4 * scale} for name in "abc"},
            "forks": {f"f{x}": {"arrivals": f"{scale} * (8 + 3 * sin(t / 4))", "branches": [f"{n}{x}" for n in "abc"]}}}


def clients(x: str, scale: int) -> Document:
    return {"queues": {f"a{x}": {"service": "3 * (1 - pulse(10, 12))", "servers": 10 * scale}},
            "clients": {f"c{x}": {"arrivals": 12 * scale, "to": f"a{x}", "timeout": 2, "attempts": 2}}}


def autoscaler(x: str, scale: int) -> Document:
    return {"queues": {f"a{x}": {"arrivals": f"{scale} * (15 + 15 * step(10))", "service": 2, "servers": f"v{x}"}},
            "variables": {f"v{x}": {"initial": 10 * scale, "every": 1, "delay": 3, "max": 60 * scale,
                                    "set": f"{10 * scale} + floor(length(a{x}) / 10)"}}}


def chain(x: str, scale: int) -> Document:
    return {"queues": {f"a{x}": {"arrivals": f"{scale} * load", "service": 10, "servers": scale, "next": f"b{x}"},
                       f"b{x}": {"service": 10, "servers": scale}},
            "signals": [{"from": f"b{x}", "to": f"a{x}", "p": 0.5}]}


RUNS: list[Part] = [waits, priority, blocking, pool, fork, clients, autoscaler]
STUDIES: dict[str, tuple[Part, list[str]]] = {
    "staff": (waits, ["--queue", "a0", "--every", "10", "--goal", "service_level >= 0.8"]),
    "compare": (chain, ["--scenario", "busy: load=10", "--method", "fluid"]),
    "bounds": (chain, ["--range", "load=8:10"]),
    "phase": (chain, ["--queues", "a0,b0"]),
    "bifurcation": (chain, ["--vary", "load=1:12"]),
    "equations": (chain, []),
}
SIZES = {"usual": (2, 1, 60), "copies": (20, 1, 60), "servers": (2, 10, 60), "length": (2, 1, 600)}


def write(file: Path, part: Part, copies: int, scale: int, until: int) -> Path:
    model: Document = {"until": until, "parameters": {"load": 9}}
    for copy in range(copies):
        for key, entries in part(str(copy), scale).items():
            model[key] = model.get(key, []) + entries if isinstance(entries, list) else model.get(key, {}) | entries
    file.write_text(json.dumps(model))
    return file


def seconds(command: str, model: Path, flags: list[str]) -> float | str:
    began = time.perf_counter()
    try:
        done = subprocess.run(["./sluice", command, model, *flags, "--json"], capture_output=True, text=True,
                              timeout=LONGEST)
    except subprocess.TimeoutExpired:
        return f"over {LONGEST} s"
    if done.returncode:
        return f"refused: {done.stderr.strip().splitlines()[-1][:90]}"
    if command == "run":
        return json.loads(done.stdout)["methods"][flags[1]]["seconds"]
    return time.perf_counter() - began


def row(work: Path, name: str, part: Part, command: str, flags: list[str]) -> None:
    usual, *grown = (seconds(command, write(work / f"{part.__name__}-{way}.json", part, *size), flags)
                     for way, size in SIZES.items())
    if isinstance(usual, str):
        sys.exit(f"{name}: {usual}")
    ratios = (each if isinstance(each, str) else f"{each / usual:.1f}" for each in grown)
    print(f"| {name} | {usual:.2f} s | {' | '.join(ratios)} |", flush=True)


if __name__ == "__main__":
    folder, wanted = Path(sys.argv[1]), sys.argv[2:]
    folder.mkdir(parents=True, exist_ok=True)
    print("| Feature | Usual | Copies | Servers | Length |\n|---|---|---|---|---|")
    for feature in RUNS:
        if not wanted or feature.__name__ in wanted:
            row(folder, f"{feature.__name__}, fluid", feature, "run", ["--method", "fluid"])
            row(folder, f"{feature.__name__}, simulation", feature, "run", ["--method", "simulation", "--runs", "500"])
    if not wanted or "waits" in wanted:
        row(folder, "waits, marginal", waits, "run", ["--method", "marginal"])
    for study, (feature, options) in STUDIES.items():
        if not wanted or study in wanted:
            row(folder, study, feature, study, options)
