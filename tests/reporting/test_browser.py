"""TensorBoard as a user sees it. Needs Chromium and its driver; run with `make test-browser`."""

import json
import os
import shutil
import time
from urllib.request import urlopen

import pytest
from tensorboard import program

pytestmark = pytest.mark.browser


@pytest.fixture
def browser():
    webdriver = pytest.importorskip("selenium.webdriver")
    if not (driver := shutil.which("chromedriver")):
        pytest.skip("chromedriver is not on the PATH")
    options = webdriver.ChromeOptions()
    for flag in ("--headless", "--no-sandbox", "--window-size=1500,900"):
        options.add_argument(flag)
    # The page needs nothing but TensorBoard, so the browser may reach nothing else.
    options.add_argument("--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1")
    with webdriver.Chrome(options, webdriver.ChromeService(driver)) as chrome:
        yield chrome


def wait_for(browser, words):
    """Fails unless the page, with its shadow trees, comes to show all of `words`."""
    from selenium.webdriver.support.wait import WebDriverWait

    script = """
        const text = node => node.nodeType == Node.TEXT_NODE ? node.data
            : ["STYLE", "SCRIPT"].includes(node.tagName) ? ""
            : [...(node.shadowRoot?.childNodes ?? []), ...node.childNodes].map(text).join("");
        return text(document.body);"""
    WebDriverWait(browser, 20).until(
        lambda _: all(map(browser.execute_script(script).__contains__, words))
    )


def test_a_sweep_shows_as_twelve_runs_with_curves_pictures_and_a_table(cli, browser, tmp_path):
    sweep = "-m", "solver=qea_gcp,ma_gcp", "graph=queen8_8,myciel5", "seed=0,1,2"
    assert cli(*sweep, "stop.generations=600", "stop.target=null", "hydra.sweep.dir=sweep")[0] == 0
    board = program.TensorBoard()
    board.configure(logdir="sweep", host="127.0.0.1", port=0, load_fast="false")
    address, names = board.launch(), [path.name for path in tmp_path.glob("sweep/*_seed*")]
    assert len(names) == 12
    tabs = {
        "?tagFilter=fitness/(best|mean)|chances#timeseries": [
            *names,
            "fitness/mean",
            "qbits/chances",
        ],
        "#hparams": [*names, "solver.epsilon", "solver.crossover_probability", "value/best"],
    }
    for tab, words in tabs.items():
        browser.get(address + tab)
        wait_for(browser, words)
        if folder := os.environ.get("QTORCH_SCREENSHOTS"):
            time.sleep(3)  # the charts fade in
            browser.save_screenshot(f"{folder}/{tab.partition('#')[2]}.png")
    with urlopen(f"{address}data/runs") as response:
        assert sorted(json.load(response)) == sorted(names)
