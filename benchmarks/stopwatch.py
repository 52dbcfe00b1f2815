"""Milliseconds, by the browser's clock, from an action until the series and its correlograms show.

Each time ends after the first frame that holds the new line and the new bars.
"""

from pathlib import Path

from selenium.webdriver.common.by import By

from tests.browser.page import Page

_WATCH = """{
    const outline = (selector) => [...document.querySelectorAll(`.js-plotly-plot ${selector}`)]
        .slice(0, 3).map((path) => path.getAttribute("d")).join("");
    const outlines = () => [outline(".scatterlayer .js-line"), outline(".bars path")];
    const before = outlines();
    window.shown = new Promise((resolve) => {
        const look = () => {
            if (outlines().every((now, at) => now && now !== before[at]))
                setTimeout(() => resolve(performance.now()));
            else requestAnimationFrame(look);
        };
        requestAnimationFrame(look);
    });
}"""
_ELAPSED = "shown.then((end) => arguments[arguments.length - 1](end - (window.began ?? 0)));"


def pause(page: Page, seconds: float) -> None:
    page.driver.execute_async_script("setTimeout(arguments[1], arguments[0])", 1000 * seconds)


def time_click(page: Page, selector: str) -> float:
    click = "window.began = performance.now(); document.querySelector(arguments[0]).click();"
    return page.driver.execute_async_script(_WATCH + click + _ELAPSED, selector)


def time_link(page: Page, link: str) -> float:
    """From the start of the navigation."""
    page.driver.execute_cdp_cmd("Page.addScriptToEvaluateOnNewDocument", {"source": _WATCH})
    page.driver.get(link)
    return page.driver.execute_async_script(_ELAPSED)


def time_upload(page: Page, file: Path) -> float:
    """From the moment at which the file is chosen."""
    chosen = f"(event) => {{ window.began = event.timeStamp; {_WATCH} }}"
    page.run(f"addEventListener('change', {chosen}, {{ capture: true, once: true }})")
    page.driver.find_element(By.ID, "file").send_keys(str(file))
    return page.driver.execute_async_script(_ELAPSED)
