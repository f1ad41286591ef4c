"""The report in headless Chromium."""

import shutil

import numpy as np
import pytest
from selenium import webdriver
from selenium.webdriver.chrome.service import Service
from selenium.webdriver.common.by import By
from selenium.webdriver.support.ui import Select

NAME = "</script><img src=x onerror=document.title='run'>{{scene}}"


@pytest.fixture
def page(risray):
    # Ubuntu ships Chromium only as a snap, which ./run leaves to the user.
    driver = shutil.which("chromedriver") or shutil.which("chromium.chromedriver") or pytest.skip("no chromedriver")
    risray.room["receivers"].append({"name": NAME, "position": [2, 2, 1]})
    risray.room["study"]["variants"] = [{"name": NAME, "set": {"ris": None}}]
    risray.run("study", risray.write(), "-o", "out")
    options = webdriver.ChromeOptions()
    for argument in ("--headless=new", "--no-sandbox", "--window-size=1300,2400", "--disable-background-networking"):
        options.add_argument(argument)
    options.set_capability("goog:loggingPrefs", {"browser": "ALL"})
    with webdriver.Chrome(service=Service(driver), options=options) as browser:
        browser.get((risray.folder / "out/report.html").as_uri())
        yield browser
        assert browser.get_log("browser") == []


def texts(page, selector):
    return [element.text for element in page.find_elements(By.CSS_SELECTOR, selector)]


def test_the_report_answers_and_responds(page, risray):
    assert texts(page, "#verdict p")[0].startswith("geometric wins")
    assert page.title == "Coverage study: scene"
    assert texts(page, "#power figcaption") == ["none", "geometric", NAME]
    assert page.execute_script("return [...document.images].every(i => i.naturalWidth && i.src.startsWith('data:'))")

    covered = page.find_elements(By.CSS_SELECTOR, "#tables th")[1]
    covered.click()
    assert texts(page, "#tables td:first-child")[0] == "geometric"
    covered.click()
    assert texts(page, "#tables td:first-child")[-1] == "geometric"

    canvas = page.find_elements(By.CSS_SELECTOR, "#power figure canvas")[1]
    right, down = (round(share * canvas.size[side]) for share, side in ((16.5 / 48, "width"), (8.5 / 32, "height")))
    webdriver.ActionChains(page).move_to_element(canvas).move_by_offset(right, down).perform()
    place, value = texts(page, "#power output")[1].split(": ")
    assert place.startswith("x 5.06") and ", y 0.93" in place
    assert float(value.split()[0]) == pytest.approx(
        np.load(risray.folder / "out/geometric/power_dbm.npy")[7, 40], abs=0.06
    )

    assert "gain of tile tile (geometric)" in texts(page, "#budget td")
    page.find_elements(By.CSS_SELECTOR, "#paths tbody tr")[1].click()
    assert any(line.startswith("diffraction at") for line in texts(page, "#budget td"))
    Select(page.find_element(By.ID, "link")).select_by_index(1)
    assert texts(page, "#paths td")[0] == "line of sight"
