"""Use `sluice explore` in headless Chromium, and try its refusals. Screenshots go to target/explorer."""
import csv
import http.client
import json
import subprocess
import tempfile
import zipfile
from pathlib import Path
from urllib.parse import urlsplit

from selenium.webdriver import Keys

from browser import NAMES, ODD_MODEL, ROOT, Page, browser, explorer, layered

OUT = ROOT / "target/explorer"
# M/M/1, whose steady mean is load / (4 - load).
MODEL = """name: One queue
parameters: {load: 2}
until: 60
queues:
  desk: {arrivals: load, service: 4}
"""
SHOP = """name: Shop
time_unit: min
parameters: {mu: 5}
queues:
  till: {arrivals: {file: data/visits.csv, holds: rates}, service: mu}
"""


def settled(page: Page, steady: str) -> None:
    page.until(lambda: page.state() == "checked" and page.texts(".level") == [f"steady state {steady}"], f"steady {steady}")


def write(page: Page, text: str) -> None:
    page.one("#text").send_keys(Keys.CONTROL, "a")
    page.one("#text").send_keys(text)


def slide(page: Page) -> None:
    settled(page, "1")
    before = page.drawing("#charts canvas")
    page.one("#pin").send_keys(Keys.ENTER)
    page.execute_script("window.stages = []; addEventListener('drawn', e => stages.push(e.detail))")
    page.execute_script("addEventListener('drawn', () => window.first = document.querySelector('#status').textContent, {once: true})")
    page.one(".slider [type=range]").send_keys(Keys.ARROW_RIGHT * 100)
    settled(page, "3")
    stages = page.execute_script("return stages")
    assert stages[0] == "quick" and stages[-1] == "checked", stages
    assert "by moments" in page.execute_script("return first")
    assert page.drawing("#charts canvas") != before
    assert page.one("#status").text.startswith("Exact")
    assert any(entry.startswith("fluid") for entry in page.texts(".entry"))

    page.one("#time").send_keys(Keys.END)
    assert page.texts(".entry.pinned") == ["pinned marginal 1"] and "load = 2" in page.one("#pinned").text
    assert abs(float(page.texts(".box text")[-1]) - 3) < 0.02 and page.texts(".arrow text")[0] == "3"
    page.photograph(OUT / "pinned.png", 1280)
    page.one("#time").send_keys(Keys.HOME)
    assert page.texts(".box text")[-1] == "0"
    write(page, MODEL + "time_unit: h\n")
    page.until(lambda: page.one("#apart").is_displayed() and not page.all(".entry.pinned"), "hours are not compared")
    write(page, MODEL)
    page.until(lambda: page.state() == "checked" and page.all(".entry.pinned"), "the pinned run is back")
    page.one("#unpin").click()
    assert not page.all(".entry.pinned")


def mistype(page: Page) -> None:
    """A good value and at once a bad one: the good one's curves must not pass for current."""
    page.execute_script("""const box = document.querySelector('.slider [type=number]');
        for (const value of [1, -1]) { box.value = value; box.dispatchEvent(new Event('change')); }""")
    page.until(lambda: page.state() == "failed" and page.texts("#gutter mark") == ["5"], "a value that is refused")
    page.one(".slider [type=number]").send_keys(Keys.CONTROL, "a", Keys.NULL, "3", Keys.ENTER)
    settled(page, "3")


def look(page: Page) -> None:
    whole = page.drawing("#charts canvas")
    page.one("#zoom-in").send_keys(Keys.ENTER)
    page.until(lambda: page.drawing("#charts canvas") != whole, "it zooms")
    page.one("#zoom-off").send_keys(Keys.ENTER)
    page.until(lambda: page.drawing("#charts canvas") == whole, "it zooms back")
    page.scheme("dark")
    page.until(lambda: page.drawing("#charts canvas") != whole, "the charts follow the colour scheme")
    page.photograph(OUT / "narrow-dark.png", 375)
    page.scheme("light")
    page.resize(1280)

    page.one("#time").send_keys(Keys.END)
    page.one("#show [value=waits]").click()
    # At rest the wait is load / (4 (4 - load)).
    page.until(lambda: page.state() == "checked" and "mean wait 0.7" in page.texts(".curve")[0], "waits")
    page.execute_script("stages = []; for (const v of ['lengths', 'waits']) document.querySelector(`[value=${v}]`).click()")
    page.until(lambda: "checked" in page.execute_script("return stages"), "a quick switch and back")
    assert "mean wait" in page.texts(".curve")[0]
    page.one("#show [value=lengths]").click()
    page.one("#signs").send_keys(Keys.SPACE)
    page.until(lambda: "globally stable: yes" in page.texts("#verdicts li"), "verdicts")
    page.one("#signs").send_keys(Keys.SPACE)


def fetch(page: Page, button: str, file: Path) -> Path:
    page.one(f"#downloads [value='{button}']").click()
    page.until(lambda: file.exists() and file.stat().st_size, file.name)
    return file


def download(page: Page, folder: Path) -> None:
    def saved(button: str, name: str) -> Path:
        return fetch(page, button, folder / name)

    assert saved("model", "desk (1).yaml").read_text() == MODEL.replace("load: 2", "load: 3")
    assert (folder / "desk.yaml").read_text() == MODEL, "the model was overwritten"
    with open(saved("trajectory.csv", "desk-trajectory.csv")) as rows:
        assert abs(float(list(csv.DictReader(rows))[200]["mean"]) - 3) < 0.02
    assert "load = 3" in saved("report.html", "desk-report.html").read_text()
    assert "summary.json" in zipfile.ZipFile(saved("results.zip", "desk-results.zip")).namelist()


def edit(page: Page, file: Path) -> None:
    write(page, MODEL.replace("service: 4", "service: fast"))
    page.until(lambda: page.state() == "failed" and "fast" in page.one("#errors").text, "an error")
    assert page.texts("#gutter mark") == ["5"] and page.one("#errors").text.startswith("Line 5")
    page.photograph(OUT / "broken.png", 1280)
    write(page, MODEL.replace("service: 4", "service: 5"))
    settled(page, "1.5")
    assert not page.all("#errors li, #gutter mark")

    file.write_text(MODEL.replace("service: 4", "service: 6"))
    page.until(page.one("#conflict").is_displayed, "it asks before it replaces an edit")
    assert "service: 5" in page.one("#text").get_attribute("value")
    page.one("#take").click()
    settled(page, "1")
    file.write_text(ODD_MODEL)
    page.until(lambda: page.texts("#charts figcaption") == NAMES, "it follows the file")
    assert page.one("#title").text == "<b>Odd</b> names" and not page.all("body img, body script, h1 b")

    file.write_text(layered(200))
    page.until(lambda: len(page.all(".box")) == 200 and page.state() == "checked", "200 queues")
    page.all(".box")[150].click()
    assert "s150" in page.texts("#charts figcaption")
    page.photograph(OUT / "large.png", 1280)


def work(page: Page) -> list[str]:
    return page.execute_script("return ['#text', '.slider [type=number]', '#until'].map(s => document.querySelector(s)?.value)")


def run_zipped(file: Path) -> dict:
    with tempfile.TemporaryDirectory() as elsewhere:
        zipfile.ZipFile(file).extractall(elsewhere)
        command = [ROOT / "sluice", "run", Path(elsewhere) / "shop.yaml", "--method", "fluid", "--json"]
        return json.loads(subprocess.run(command, check=True, stdout=subprocess.PIPE).stdout)


def drafts(page: Page, folder: Path) -> None:
    """Nothing typed is lost, whatever happens to the page or to Sluice."""
    file = folder / "shop.yaml"
    file.write_text(SHOP)
    (folder / "data").mkdir()
    (folder / "data/visits.csv").write_text("time,rate\n0,1\n60,3\n120,3\n")
    edited = SHOP.replace("Shop", "Büro")
    typed = [edited, "7", "2h"]

    def restored(what: str) -> None:
        page.until(lambda: work(page) == typed and page.state() == "checked", what)

    with explorer(file) as address:
        page.get(address)
        page.until(lambda: page.all(".slider"), "the sliders")
        write(page, edited)
        page.one(".slider [type=number]").send_keys(Keys.CONTROL, "a", Keys.NULL, "7", Keys.ENTER)
        page.one("#until").send_keys("2h")
        page.refresh()
        restored("a reload keeps the draft")
        page.one("header a").click()
        page.until(lambda: page.all("#examples a"), "the gallery")
        page.back()
        restored("Back keeps the draft")
        page.execute_script("document.querySelector('#text').value += '#'.repeat(3e7)")
        page.one("#downloads [value='report.html']").click()
        page.until(lambda: "4 MB" in page.one("#notice").text, "the page hears why a huge request is refused")
        page.refresh()
        restored("the draft is back")
    page.until(lambda: "does not answer" in page.one("#notice").text, "it tells that Sluice has stopped")
    for name, line in ("shop.zip", ""), ("shop (1).zip", "# typed without Sluice\n"):
        page.one("#text").send_keys(Keys.CONTROL, Keys.HOME, Keys.NULL, line)
        typed[0] = line + typed[0]
        run = run_zipped(fetch(page, "model", folder / name))
        assert (run["name"], run["parameters"], run["times"][-1]) == ("Büro", {"mu": 7}, 120), run
        assert abs(run["methods"]["fluid"]["queues"]["till"]["totals"]["arrivals"] - 240) < 0.01
    write(page, typed[0].replace("{mu: 5}", "{mu: 5, spare: 1}"))
    typed[0] = work(page)[0]
    with zipfile.ZipFile(fetch(page, "model", folder / "shop (2).zip")) as files:
        assert files.read("shop.yaml").startswith(b"# Run this with --set mu=7\n"), "a slider was dropped in silence"

    file.write_text(SHOP + "# changed meanwhile\n")
    with explorer(file) as address:
        page.switch_to.new_window("tab")
        page.get(address)
        page.until(page.one("#conflict").is_displayed, "it asks before it replaces a draft")
        page.one("#keep").click()
        restored("a restart keeps the draft")
        page.one("#discard").click()
        page.switch_to.alert.accept()
        page.refresh()
        typed[:] = [file.read_text(), "5", ""]
        restored("a draft can be discarded")
        assert not page.one("#discard").is_displayed()


def refusals(address: str, folder: Path) -> None:
    own = urlsplit(address)

    def answer(path: str, body: str | None = None, **headers: str) -> tuple[int, str]:
        connection = http.client.HTTPConnection(own.hostname, own.port, timeout=60)
        connection.request("POST" if body else "GET", path, body, headers)
        response = connection.getresponse()
        return response.status, response.read().decode()

    assert answer(own.path)[0] == 200
    assert answer("/")[0] == answer("/" + "0" * 32 + "/")[0] == 403
    assert answer(own.path, Host=f"other.invalid:{own.port}")[0] == 403
    assert answer(own.path + "open", "{}", Origin="http://other.invalid")[0] == 403
    assert answer(own.path + "../desk.yaml")[0] == 404
    assert answer(own.path + "quick", json.dumps({"text": "#" * 1_100_000}))[0] == 413
    (folder.parent / "outside.csv").write_text("time,rate\n0,1\n1,1\n")
    status, why = answer(own.path + "quick", json.dumps({"text": "queues: {a: {arrivals: {file: ../outside.csv, holds: rates}}}"}))
    assert status == 422 and "only files under" in why, why
    # Linux lists each listening socket's address; Java may use the IPv6 form of 127.0.0.1.
    tables = "".join(table.read_text() for table in Path("/proc/net").glob("tcp*"))
    bound = [row[1] for row in map(str.split, tables.splitlines()) if row[3] == "0A" and row[1].endswith(f":{own.port:04X}")]
    assert bound and all("0100007F:" in one for one in bound), bound


def gallery(page: Page) -> None:
    with explorer() as address:
        page.get(address)
        listed = [line for line in (ROOT / "models/index.txt").read_text().splitlines() if line[0] != "#"]
        page.until(lambda: page.texts("#examples .key") == listed, "the gallery")
        page.photograph(OUT / "gallery.png", 1280)
        page.one("#examples a[href$='=day']").send_keys(Keys.ENTER)
        page.until(lambda: page.state() == "checked", "an example with a data file")
        fetched = page.execute_script("return performance.getEntriesByType('resource').map(entry => entry.name)")
        assert all(name.startswith(address) for name in fetched), "it needs the network"


if __name__ == "__main__":
    OUT.mkdir(parents=True, exist_ok=True)
    with tempfile.TemporaryDirectory() as scratch:
        models = Path(scratch) / "models"
        models.mkdir()
        (models / "desk.yaml").write_text(MODEL)
        with browser(downloads=models) as chromium:
            with explorer(models / "desk.yaml") as started:
                chromium.resize(1280)
                chromium.get(started)
                slide(chromium)
                mistype(chromium)
                look(chromium)
                download(chromium, models)
                edit(chromium, models / "desk.yaml")
                refusals(started, models)
            drafts(chromium, models)
            gallery(chromium)
            # A refused request is logged as coming from the network.
            assert not [entry for entry in chromium.get_log("browser") if entry["source"] != "network"]
    print("explorer: ok")
