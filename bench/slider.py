#!/usr/bin/env python3
"""Time a slider's move to redrawn curves, beside `run --method fluid` as a process. Started by bench/run."""
import statistics
import subprocess
import sys
import time
from pathlib import Path

sys.path.insert(0, str(Path(__file__).resolve().parent.parent / ".ci"))
from browser import ROOT, Page, browser, explorer, layered  # noqa: E402

ROUNDS = 5
MOVES = 12
# The clock stops once the frame with the new curves has been painted. It starts on a page at rest.
MOVE = """
const [value, done] = arguments, slider = document.querySelector('.slider [type=range]');
const before = document.querySelector('#charts canvas').toDataURL();
requestAnimationFrame(() => setTimeout(() => {
  const began = performance.now();
  addEventListener('drawn', function drawn(event) {
    if (event.detail !== 'quick') return;
    removeEventListener('drawn', drawn);
    requestAnimationFrame(() => setTimeout(() => {
      const taken = performance.now() - began;
      done(document.querySelector('#charts canvas').toDataURL() === before ? null : taken);
    }));
  });
  slider.value = value;
  slider.dispatchEvent(new Event('input'));
}));
"""


def process(model: Path) -> float:
    began = time.perf_counter()
    subprocess.run([ROOT / "sluice", "run", model, "--method", "fluid"], stdout=subprocess.DEVNULL, check=True)
    return 1000 * (time.perf_counter() - began)


def measure(page: Page, model: Path, low: float, high: float) -> None:
    """Each round drags the slider through values not seen before, and lets the check end."""
    moves: list[float] = []
    processes: list[float] = []
    with explorer(model) as address:
        page.get(address)
        for turn in range(ROUNDS):
            page.until(lambda: page.state() == "checked", "the checked answer")
            processes.append(process(model))
            moves += [page.execute_async_script(MOVE, low + (high - low) * (k * ROUNDS + turn) / (MOVES * ROUNDS))
                      for k in range(MOVES)]
        page.get("about:blank")
    assert None not in moves, "a move did not change the curves"
    move, whole = statistics.median(moves), statistics.median(processes)
    print(f"| {model.stem} | {move:.0f} ms | {statistics.quantiles(moves, n=10)[-1]:.0f} ms | {moves[0]:.0f} ms "
          f"| {whole:.0f} ms | {move / whole:.3f} |", flush=True)


if __name__ == "__main__":
    large = Path(sys.argv[1]) / "200-queues.yaml"
    large.write_text(layered(200))
    print("| Model | Median move | 90th percentile | First move | Process | Ratio |\n|---|---|---|---|---|---|")
    with browser() as chromium:
        chromium.resize(1400)
        measure(chromium, ROOT / "models/inhibition-chain.yaml", 12, 18)
        measure(chromium, large, 6, 12)
