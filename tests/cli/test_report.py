"""The report in headless Chromium."""

import base64
import json
import re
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


def resize(page, width, height):
    metrics = {"width": width, "height": height, "deviceScaleFactor": 1, "mobile": width < 600}
    page.execute_cdp_cmd("Emulation.setDeviceMetricsOverride", metrics)
    page.refresh()


def pixel(page, canvas, x, y):
    """The colour at a place in the room."""
    script = """const [c, x, y] = arguments;
        const copy = new OffscreenCanvas(1, 1).getContext('2d');
        copy.drawImage(c, -Math.round(c.width * x / 6), -Math.round(c.height * (1 - y / 4)));
        return [...copy.getImageData(0, 0, 1, 1).data]"""
    return tuple(page.execute_script(script, canvas, x, y))


def test_the_first_screen_has_the_decision_on_a_desk_and_on_a_phone(page, risray):
    summary = json.loads(risray.files("out")["summary.json"])
    before, after = (f"{100 * variant['coverage_fraction']:.1f} %" for variant in summary["variants"][:2])
    for width, height in ((1366, 768), (390, 844)):
        resize(page, width, height)
        assert texts(page, "#verdict p")[0].startswith("Choose 'geometric'")
        assert "x 3.00 m, y 4.00 m, height 1.50 m, on 'walls'" in texts(page, "#work li")[0]
        assert texts(page, "#covered figcaption") == [f"Before: {before}", f"After (geometric): {after}"]
        assert page.execute_script("return document.querySelector('header').getBoundingClientRect().bottom") <= height
        assert page.execute_script("return document.documentElement.scrollWidth") <= width
    assert texts(page, "h2")[:3] == ["What to mount, and where", "Cautions", "Variants"]
    assert any("No turned metal plate" in line for line in texts(page, "#warnings li"))

    old, new = page.find_elements(By.CSS_SELECTOR, "#covered canvas")
    assert pixel(page, old, 2, 3) == pixel(page, new, 5.5, 1) != pixel(page, old, 5.5, 1)
    assert old.get_attribute("data-scale-bar") == "1 m"


def test_a_variant_keeps_its_colour_and_the_report_prints(page):
    chips = """return [...document.querySelectorAll(arguments[0])].filter(e => e.textContent == 'geometric')
        .map(e => getComputedStyle(e, '::before').backgroundColor)"""
    colours = page.execute_script(chips, ".variant td:first-child, .maps figcaption")
    assert len(colours) == 6 and set(colours) == {"rgb(230, 159, 0)"}  # three tables, three maps
    for image in page.find_elements(By.CSS_SELECTOR, ".figures img"):
        assert re.search(rb"90\.19\d*%, ?62\.35\d*%, ?0%", base64.b64decode(image.get_attribute("src").split(",")[1]))
    assert texts(page, "#sinr figcaption") == ["none", "geometric", NAME]
    assert "-95 dBm" in texts(page, "#settings td")
    assert texts(page, "#range th")[1:] == ["smooth walls", "rough walls", "1° off", "5 cm off"]

    assert 3 <= len(re.findall(rb"/Type /Page\b", base64.b64decode(page.print_page()))) <= 6
    page.execute_cdp_cmd("Emulation.setEmulatedMedia", {"media": "print"})
    resize(page, 680, 1000)  # A4, less its margins
    assert page.execute_script("return document.documentElement.scrollWidth") <= 680


def test_the_report_responds(page, risray):
    assert page.title == "Coverage study: scene"
    assert texts(page, "#power figcaption") == ["none", "geometric", NAME]
    assert page.execute_script("return [...document.images].every(i => i.naturalWidth && i.src.startsWith('data:'))")

    covered = page.find_elements(By.CSS_SELECTOR, "#tables th")[1]
    covered.click()
    assert texts(page, "#tables section:first-child td:first-child")[0] == "geometric"
    covered.click()
    assert texts(page, "#tables section:first-child td:first-child")[-1] == "geometric"

    canvas = page.find_elements(By.CSS_SELECTOR, "#power figure canvas")[1]
    right, down = (round(share * canvas.size[side]) for share, side in ((16.5 / 48, "width"), (8.5 / 32, "height")))
    page.execute_script("arguments[0].scrollIntoView({block: 'center'})", canvas)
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
