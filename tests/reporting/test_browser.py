"""TensorBoard as a user sees it. Needs Chromium and its driver; run with `make test-browser`."""

import os
import re
import shutil
import subprocess
import sys
import time
from contextlib import contextmanager, suppress

import pytest

from tests.support import saved_results

pytestmark = pytest.mark.browser

# What a browser leaves of a screen of 1366 by 768.
LAPTOP = {"width": 1366, "height": 680, "deviceScaleFactor": 1, "mobile": False}
# The texts of the elements, also in shadow trees, that match and lie wholly within the window.
IN_VIEW = """
    const all = root => [...root.querySelectorAll("*")]
        .flatMap(node => [node, ...(node.shadowRoot ? all(node.shadowRoot) : [])]);
    const inView = ({left, top, right, bottom, width}) =>
        width > 0 && left >= 0 && top >= 0 && right <= innerWidth && bottom <= innerHeight;
    return all(document).filter(node => node.matches(arguments[0]))
        .filter(node => inView(node.getBoundingClientRect()))"""
# A chart's tag, and how many runs its legend lists.
CHARTS = """.map(chart => chart.closest("scalar-card")).map(card => [
    card.querySelector(".tag").textContent.trim(),
    card.querySelectorAll("tb-data-table-content-row").length])"""
WHOLE_TEXTS = (
    ".filter(node => node.scrollWidth <= node.clientWidth).map(node => node.textContent.trim())"
)


@pytest.fixture
def browser():
    webdriver = pytest.importorskip("selenium.webdriver")
    if not (driver := shutil.which("chromedriver")):
        pytest.skip("chromedriver is not on the PATH")
    options = webdriver.ChromeOptions()
    for flag in ("--headless", "--no-sandbox", "--disable-dev-shm-usage"):
        options.add_argument(flag)
    # The page needs nothing but TensorBoard, so the browser may reach nothing else.
    options.add_argument("--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1")
    with webdriver.Chrome(options, webdriver.ChromeService(driver)) as chrome:
        chrome.execute_cdp_cmd("Emulation.setDeviceMetricsOverride", LAPTOP)
        yield chrome


@contextmanager
def served(folder):
    """The address of a TensorBoard with its default settings."""
    command = [sys.executable, "-m", "tensorboard.main", "--logdir", folder]
    local = ["--host", "127.0.0.1", "--port", "0"]
    with subprocess.Popen([*command, *local], stderr=subprocess.PIPE, text=True) as board:
        try:
            addresses = (re.search(r"http://127\.0\.0\.1:\d+/", line) for line in board.stderr)
            yield next(filter(None, addresses))[0]
        finally:
            board.terminate()


def seen(browser, address, selector, script, is_complete):
    """What comes into view. A page that loads before the runs are read is loaded again."""
    from selenium.common import TimeoutException
    from selenium.webdriver.support.wait import WebDriverWait

    def look():
        return browser.execute_script(IN_VIEW + script, selector)

    for _ in range(2):
        browser.get("about:blank")
        browser.get(address)
        with suppress(TimeoutException):
            WebDriverWait(browser, 20).until(lambda _: is_complete(look()))
            break
    if folder := os.environ.get("QTORCH_SCREENSHOTS"):
        time.sleep(3)  # the charts fade in
        browser.save_screenshot(f"{folder}/{address.partition('#')[2] or 'first'}.png")
    return look()


def test_the_first_screen_compares_the_solvers_and_the_table_shows_their_values(cli, browser):
    sweep = "-m", "solver=hybrid_gcp,qea_gcp,ma_gcp", "graph=queen8_8,queen9_9", "seed=0,1"
    assert cli(*sweep, "stop.seconds=0.2", "threads=1")[0] == 0
    values = sorted(result["value"] for result in saved_results())
    comparison = [[f"1 best colors/queen8_8 by {axis}", 6] for axis in ("elapsed µs", "generation")]

    def answers(cells):
        found = (re.fullmatch(r"(\d+) in [\d.]+ m?s", cell) for cell in cells)
        return sorted(int(each[1]) for each in found if each)

    with served("outputs") as address:
        charts = seen(browser, address, "scalar-card line-chart", CHARTS, comparison.__eq__)
        cells = seen(
            browser,
            f"{address}#hparams",
            ".table-cell",
            WHOLE_TEXTS,
            lambda x: answers(x) == values,
        )
    assert (charts, answers(cells)) == (comparison, values)
    assert len(values) == 12 and {"hybrid_gcp", "qea_gcp", "ma_gcp"} <= set(cells)
