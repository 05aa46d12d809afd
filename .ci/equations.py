"""Integrate the exported Python with SciPy against `fluid`, and compile the exported LaTeX."""
import json
import random
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import Any

import numpy as np
from scipy.integrate import solve_ivp

ROOT = Path(__file__).resolve().parent.parent
EXAMPLES = """inhibition-chain triggers call-centre outage day brown-out go-back-n predator-prey
forced-firing-closed loss-network thrashing""".split()
RANDOM_NETWORKS = 8
TOLERANCE = 1e-4
# The exported delay equations interpolate their past, and have a simpler wait for a client's attempts.
DELAYED = {"siphon": 1e-3, "retry-storm": 1e-3, "autoscaler": 1e-3, "stale-information": 1e-3}
DELAYED |= {"storm": 1e-3, "storm-budget": 1e-3, "storm-shedding": 0.05}
HOSTILE = r"""name: '\input{x} $ % "'
parameters: {lambda: 2, np: 5, 'a"; raise SystemExit #': 3}
until: 5
queues:
  '\end{document}_^&é': {arrivals: lambda, service: np, next: '"]; import os'}
  '"]; import os': {service: '`a"; raise SystemExit #`', servers: 2}
"""
LANGUAGES = """name: Bob's Büro & Łąka, «λ» [50%] € Ω Склад 窓口 🙂
until: 5
queues:
  Büro: {arrivals: 1, service: 2}
"""
JUMPS = """until: 20
queues:
  api: {arrivals: 30 - floor(length(db) / 4), service: 40, next: {db: 'if(length(db) < 10, 1, 0.2)'}}
  db: {service: 15}
"""


def sluice(*arguments: str) -> str:
    return subprocess.run([ROOT / "sluice", *arguments], check=True, capture_output=True, text=True).stdout


def g_network(seed: int) -> str:
    """Routes, and signals that remove one customer, remove a batch or move one."""
    draw = random.Random(seed)
    names = [f"q{i}" for i in range(draw.randint(2, 6))]
    queues, signals = {}, []
    for name in names:
        others = [other for other in names if other != name]
        queues[name] = {
            "arrivals": f"load * {draw.uniform(0.2, 1):.3f}",
            "service": round(draw.uniform(1, 4), 3),
            "servers": draw.choice([1, 1, 3]),
            "initial": draw.choice([0, 8]),
            "next": {draw.choice(others): round(draw.uniform(0.1, 0.5), 3)},
        }
        effect = draw.choice([{}, {"batch": 3}, {"move": {name: 0.5}}])
        signals.append({"from": name, "to": draw.choice(others), "p": round(draw.uniform(0.1, 0.4), 3), **effect})
    return json.dumps({"parameters": {"load": 2}, "until": 20, "queues": queues, "signals": signals})


def integrate(program: dict[str, Any], times: list[float]) -> np.ndarray:
    return solve_ivp(
        program["drift"], (0, times[-1]), program["initial"], "LSODA", times, rtol=1e-8, atol=1e-10, max_step=times[1]
    ).y


def check_arguments() -> None:
    """A parameter given as an argument acts as --set does, and the Jacobian is that of `structure`."""
    model = str(ROOT / "models/inhibition-chain.yaml")
    program: dict[str, Any] = {}
    exec(sluice("equations", model, "--format", "python"), program)
    found = json.loads(sluice("structure", model, "--set", "mu=12", "--at", "q1=8,q5=1", "--json"))
    names = program["names"]
    theirs = program["jacobian"](0, [found["at"][name] for name in names], mu=12)
    for entry in found["jacobian"]:
        theirs[names.index(entry["to"]), names.index(entry["from"])] -= entry["value"]
    if not np.max(np.abs(theirs)) < 1e-6:
        sys.exit("the exported Jacobian is not that of `structure`")


def gap(model: Path) -> float:
    """The widest gap between the two curves, as a share of the peak."""
    program: dict[str, Any] = {}
    exec(sluice("equations", str(model), "--format", "python"), program)
    run = json.loads(sluice("run", str(model), "--method", "fluid", "--rtol", "1e-9", "--json"))
    fluid = run["methods"]["fluid"]
    ours = {**fluid["queues"], **fluid.get("variables", {})}
    times = run["times"]
    theirs = program["solve"](times) if "solve" in program else integrate(program, times)
    return max(
        np.max(np.abs(curve - ours[name]["mean"])) / max(1, np.max(np.abs(curve)))
        for name, curve in zip(program["names"], theirs, strict=True)
    )


def typeset(model: Path, folder: Path, method: str = "fluid") -> None:
    (folder / "equations.tex").write_text(sluice("equations", str(model), "--format", "latex", "--method", method))
    done = subprocess.run(
        ["pdflatex", "-no-shell-escape", "-halt-on-error", "equations.tex"],
        cwd=folder, capture_output=True, text=True, stdin=subprocess.DEVNULL,
    )
    if done.returncode != 0:
        sys.exit(f"{model.name}: the LaTeX does not compile\n{done.stdout[-1500:]}")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        written = {f"random-{seed}": g_network(seed) for seed in range(RANDOM_NETWORKS)}
        written |= {"odd-names": HOSTILE, "languages": LANGUAGES, "jumps": JUMPS}
        for title, text in written.items():
            Path(scratch, f"{title}.yaml").write_text(text)
        check_arguments()
        typeset(Path(scratch, "odd-names.yaml"), Path(scratch), "moments")
        bundled = [ROOT / f"models/{name}.yaml" for name in [*EXAMPLES, *DELAYED]]
        for file in [*bundled, *sorted(Path(scratch).glob("*.yaml"))]:
            typeset(file, Path(scratch))
            found = gap(file)
            print(f"{file.stem}: SciPy is within {found:.1e}", flush=True)
            if not found <= DELAYED.get(file.stem, TOLERANCE):
                sys.exit(f"{file.name}: the exported Python does not follow the fluid")
