"""Times each guide's search against a default run of its model: decisions.py FOLDER [CALLS.csv]

CALLS.csv has a bank's calls in every five minutes. With it, its first week is rostered too.
"""

import json
import shlex
import statistics
import subprocess
import sys
import time
from pathlib import Path

REPEATS = 3
ROWS_A_WEEK = 845
GOAL = "--queue agents --every 30min --goal 'service_level >= 0.8'"


def seconds(command: str) -> float:
    began = time.perf_counter()
    subprocess.run(["./sluice", *shlex.split(command)], check=True, capture_output=True)
    return time.perf_counter() - began


def compare(name: str, search: str, run: str) -> None:
    pairs = [(seconds(search), seconds(run)) for _ in range(REPEATS)]
    long, short = (statistics.median(side) for side in zip(*pairs, strict=True))
    print(f"{name}: {long:.1f} s, or {long / short:.1f} default runs of {short:.1f} s", flush=True)


def week(folder: Path, calls: Path) -> Path:
    (folder / "week.csv").write_text("".join(calls.read_text().splitlines(True)[:ROWS_A_WEEK + 1]))
    agents = {"arrivals": {"file": "week.csv", "holds": "counts"}, "service": "1 / 4min",
              "patience": {"exponential": "2min"}, "target": {"wait": "20s"}}
    shifts = {"full": {"length": "8h", "break": "30min", "cost": 200}, "part": {"length": "4h", "cost": 115}}
    model = folder / "week.json"
    model.write_text(json.dumps({"time_unit": "min", "queues": {"agents": agents}, "shifts": shifts}))
    return model


def main(folder: Path, calls: Path | None) -> None:
    folder.mkdir(parents=True, exist_ok=True)
    fitted = folder / "fitted.yaml"
    compare("fit",
            "fit models/incident.yaml --data models/incident-dashboard.csv --free mu,slow --averaged"
            " --column 'In flight=app.mean' --column 'Completed (req/s)=app.throughput'"
            f" --column 'Errors (req/s)=app.loss' --out {folder}",
            f"run {fitted}")
    compare("settings",
            f"optimise {fitted} --vary workers=8:40 --vary room=0:400 --minimise '50 * workers + room'"
            " --subject-to 'app.loss <= 0.1% and app.peak_stay_p99 <= 3s'",
            f"run {fitted}")
    chain = "models/inhibition-chain.yaml --until 20"
    compare("admission",
            f"optimise {chain} --vary 'load=0:20 every 2' --minimise q1.peak --subject-to 'q5.throughput >= 145'",
            f"run {chain}")
    compare("roster", f"staff models/help-line.yaml {GOAL} --shifts 4h,8h", "run models/help-line.yaml")
    if calls:
        print(f"a week of calls: {seconds(f'staff {week(folder, calls)} {GOAL}'):.1f} s")


if __name__ == "__main__":
    main(Path(sys.argv[1]), Path(sys.argv[2]) if len(sys.argv) > 2 else None)
