import os
import shutil

import pytest
from lxml import html
from selenium import webdriver

import esmp
from tests.kit import ALDER, BIRCH, ELM, production, run, schedule, series

HOSTILE = "<script>"


@pytest.fixture
def page(file, tmp_path):
    file(
        "in/a.xml", schedule("cim-5.2", series(HOSTILE), production("</li><img src=x>", -1), series("ALONE", buyer=ELM))
    )
    file("in/b.xml", schedule("ess-2.3", series(points=[10] * 8 + [7, 7] + [10] * 14), sender=BIRCH))
    file("in/<b>.xml" if os.name == "posix" else "in/junk.xml", "junk")
    run("confirm", tmp_path / "in", "--out", tmp_path / "out", "--report", tmp_path / "report.html")
    return tmp_path / "report.html"


@pytest.fixture
def browser():
    binary, driver = shutil.which("chromium") or shutil.which("google-chrome"), shutil.which("chromedriver")
    if not (binary and driver):
        pytest.skip("needs chromium and chromedriver on the PATH")
    options = webdriver.ChromeOptions()
    options.binary_location = binary
    for flag in (
        "headless",
        "disable-gpu",
        "disable-quic",
        "disable-background-networking",
        "disable-component-update",
    ):
        options.add_argument(f"--{flag}")
    if hasattr(os, "geteuid") and os.geteuid() == 0:
        options.add_argument("--no-sandbox")
    with webdriver.Chrome(options, webdriver.ChromeService(driver)) as chrome:
        yield chrome


def test_a_browser_shows_the_mismatch_and_takes_names_as_text(page, browser):
    browser.get(page.as_uri())
    (mismatch,) = browser.find_elements("css selector", "#mismatches .fault")
    assert all(fact in mismatch.text for fact in (ALDER, BIRCH, HOSTILE, "2026-01-15 08:00 CET to 10:00 CET 7 10 7"))
    heights = {
        line: mismatch.find_element("css selector", f"path.{line}").rect["height"]
        for line in ("buyer", "seller", "settled")
    }
    assert min(heights["buyer"], heights["settled"]) > heights["seller"] + 20
    assert "partly accepted" in browser.find_element("id", "parties").text
    assert browser.find_elements("css selector", "script, img, b") == []


def test_the_page_needs_nothing_else(page):
    tree = html.parse(page)
    assert tree.xpath("//script | //link | //*[@src] | //a[not(starts-with(@href, '#'))]") == []
    assert len(tree.xpath("//*[@id='alone']//svg")) == len(tree.xpath("//*[@id='errors']")) == 1


def test_a_large_day_lists_every_mismatch_and_charts_the_largest():
    def side(sender, extra):
        trades = (series(f"S{n}", [1 + extra * n], resolution="P1D", agreement=f"T{n}") for n in range(1, 1011))
        return schedule("cim-5.2", *trades, sender=sender)

    tree = html.fromstring(esmp.confirm([side(ALDER, 0), side(BIRCH, 1)]).report())
    faults = tree.xpath("//details[.//svg]")
    assert (len(faults), len(tree.xpath("//details[@class='more']//li"))) == (1000, 10)
    assert ("S1010" in faults[0].text_content(), sum("open" in fault.attrib for fault in faults)) == (True, 20)
