"""Use report.html in headless Chromium, at phone and desktop widths. Screenshots go to target/report."""
import os
import shutil
import subprocess
import tempfile
from pathlib import Path

from selenium import webdriver
from selenium.webdriver import ActionChains
from selenium.webdriver.chrome.service import Service
from selenium.webdriver.common.by import By

ROOT = Path(__file__).resolve().parent.parent
OUT = ROOT / "target/report"
NAMES = ["<script>", "=1+1", "</script><img src=x onerror=alert(1)>"]
MODEL = f"""name: <b>Odd</b> names
until: 20
queues:
  "{NAMES[0]}": {{arrivals: 1, service: 4, initial: 9, next: "{NAMES[1]}"}}
  "{NAMES[1]}": {{service: 3, next: "{NAMES[2]}"}}
  "{NAMES[2]}": {{service: 3}}
"""
FLAGS = """--headless --disable-gpu --disable-quic --no-first-run --disable-background-networking
--disable-component-update --disable-sync --disable-dev-shm-usage""".split()


def browser(profile: str) -> webdriver.Chrome:
    options = webdriver.ChromeOptions()
    options.binary_location = shutil.which("chromium")
    # Chromium refuses to start as root inside its sandbox.
    for flag in [*FLAGS, f"--user-data-dir={profile}", *(["--no-sandbox"] if os.geteuid() == 0 else [])]:
        options.add_argument(flag)
    options.set_capability("goog:loggingPrefs", {"browser": "ALL"})
    return webdriver.Chrome(service=Service(shutil.which("chromedriver")), options=options)


def use(page: webdriver.Chrome, folder: Path, width: int, names: list[str]) -> None:
    def found(selector: str) -> list:
        return page.find_elements(By.CSS_SELECTOR, selector)

    def resize(height: int) -> None:
        page.execute_cdp_cmd("Emulation.setDeviceMetricsOverride",
                             {"width": width, "height": height, "deviceScaleFactor": 1, "mobile": False})

    resize(900)
    page.get((folder / "report.html").as_uri())
    resize(page.execute_script("return document.documentElement.scrollHeight"))
    page.save_screenshot(str(OUT / f"{folder.name}-{width}.png"))
    assert page.execute_script("return document.documentElement.scrollWidth") <= width, "it scrolls sideways"
    assert found("main > *")[0].text.removeprefix("Unchecked: ").startswith(tuple(names)), "the finding comes first"
    assert [caption.text for caption in found("#charts figcaption")] == names
    assert len(found("script")) == 2 and not found("img, h1 b"), "a name became markup"
    assert page.execute_script("return performance.getEntriesByType('resource').length") == 0

    ActionChains(page).move_to_element(found("#charts svg")[0]).perform()
    assert "fluid" in found("#charts output")[0].text, "pointing shows values"
    assert len(found(".curve")) == 2 * len(names)
    found("#methods input")[0].click()
    assert len(found(".curve")) == len(names)
    found("#queues input")[0].click()
    assert len(found("#charts figure")) == len(names) - 1
    assert not page.get_log("browser")


if __name__ == "__main__":
    OUT.mkdir(parents=True, exist_ok=True)
    (OUT / "odd.yaml").write_text(MODEL)
    cases = {OUT / "odd.yaml": NAMES, ROOT / "models/inhibition-chain.yaml": [f"q{i}" for i in range(1, 6)]}
    with tempfile.TemporaryDirectory() as scratch, browser(scratch) as chromium:
        for model, queues in cases.items():
            subprocess.run([ROOT / "sluice", "run", model, "--method", "marginal,fluid", "--out", OUT / model.stem],
                           check=True, stdout=subprocess.DEVNULL)
            for pixels in (375, 1280):
                use(chromium, OUT / model.stem, pixels, queues)
    print("report.html: ok")
