"""Widths, themes, the keyboard and accessibility, on every tab."""

from importlib import resources

import pytest
from selenium.webdriver import ActionChains, Keys

from components.views import VIEWS
from tests.browser.test_main_job import AIRLINE

AXE = resources.files("axe_playwright_python").joinpath("axe.min.js").read_text("utf-8")
ANALYSIS = {"data": "airline", "transform": "log", "model": AIRLINE, "lag": 12, "origins": 2}

_LAYOUT_FAULTS = """
    const faults = [];
    const boxOf = (element) => element.getBoundingClientRect();
    const shown = (within, selector) => [...within.querySelectorAll(selector)]
        .filter((element) => element.checkVisibility() && boxOf(element).width);
    const overlap = (a, b) => Math.min(a.right, b.right) - Math.max(a.left, b.left) > 2
        && Math.min(a.bottom, b.bottom) - Math.max(a.top, b.top) > 3;
    if (document.documentElement.scrollWidth > innerWidth) faults.push("sideways scrolling");
    for (const label of shown(document, ".label, .button, h2, .segments button")) {
        if (label.scrollWidth > label.clientWidth + 1) faults.push(`clipped ${label.innerText}`);
    }
    for (const graph of shown(document, ".graph")) {
        const frame = boxOf(graph);
        const texts = shown(graph, ".legendtext, [class$=tick] text, text[class$=title]");
        for (const [at, text] of texts.entries()) {
            const box = boxOf(text);
            const said = `${graph.ariaLabel}: '${text.textContent}'`;
            if (box.left < frame.left - 2 || box.right > frame.right + 2 || box.top < frame.top - 3
                || box.bottom > frame.bottom + 2) faults.push(`${said} is clipped`);
            const other = texts.slice(at + 1).find((other) => overlap(box, boxOf(other)));
            if (other && !/rotate\\((?!0|-90)/.test(text.getAttribute("transform"))) {
                faults.push(`${said} overlaps '${other.textContent}'`);
            }
        }
        for (const legend of shown(graph, ".legend")) {
            const covers = shown(graph, ".nsewdrag")
                .some((plot) => overlap(boxOf(plot), boxOf(legend)));
            if (covers) faults.push(`${graph.ariaLabel}: the legend covers the plot`);
        }
    }
    return faults;
"""
_VIOLATIONS = """axe.run({ resultTypes: ["violations"] }).then(({ violations }) => arguments[0](
    violations.filter(({ impact }) => ["serious", "critical"].includes(impact))
        .map(({ id, nodes }) => `${id}: ${nodes[0].html.slice(0, 200)}`)))"""


def every_screen(page):
    """Shows the first screen, each tab with its jobs done, and the dialogs."""
    page.open()
    yield "welcome"
    page.open(**ANALYSIS)
    for view in VIEWS:
        page.run("Lagscope.change({ tab: arguments[0] })", view.name)
        page.settle()
        for start in page.all("[data-command=start]"):
            page.click(start)
        page.wait(lambda: not page.all(".job"))
        page.run("for (const one of document.querySelectorAll('details')) one.open = true")
        page.settle()
        yield view.name
    for name in ("Share link", "Recent"):
        page.press(name)
        yield name
        page.press("Close", "dialog[open]")


@pytest.mark.parametrize("width", [1920, 1366, 1024, 390])
def test_nothing_is_clipped_or_overlaps(page, width):
    page.resize(width)
    faults = {screen: page.run(_LAYOUT_FAULTS) for screen in every_screen(page)}
    assert {screen: found for screen, found in faults.items() if found} == {}


@pytest.mark.parametrize("theme", ["light", "dark"])
def test_axe_finds_nothing_serious(page, theme):
    page.prefer(theme)
    found = {}
    for screen in every_screen(page):
        if not page.run("return Boolean(window.axe)"):
            page.run(AXE)
        found[screen] = page.driver.execute_async_script(_VIOLATIONS)
    assert {screen: violations for screen, violations in found.items() if violations} == {}


def test_the_theme_reaches_the_plots_and_is_remembered(page):
    page.open(data="airline")
    ink = "return getComputedStyle(document.querySelector('.xtick text')).fill"
    light = page.run(ink)
    page.click("#theme")
    page.driver.refresh()
    page.settle()
    assert page.run(ink) != light


def test_the_whole_job_from_the_keyboard(page):
    def keys(*pressed):
        ActionChains(page.driver).send_keys(*pressed).perform()
        page.settle()

    def tab_to(selector, text=""):
        script = """const focused = document.activeElement;
            return focused.matches(arguments[0]) && focused.textContent.startsWith(arguments[1])"""
        for _ in range(150):
            ActionChains(page.driver).send_keys(Keys.TAB).perform()
            if page.run(script, selector, text):
                return
        raise AssertionError(f"Tab never reaches {selector} {text}")

    page.open()
    tab_to('[data-example="airline"]')
    keys(Keys.ENTER)
    tab_to('[data-control="transform"] button')
    keys(Keys.ENTER)
    keys(Keys.DOWN)
    keys(Keys.ENTER)
    for name in ("diff", "seasonal_diff"):
        tab_to(f'[data-control="{name}"] button', "1")
        keys(Keys.SPACE)
    assert "131 points" in page.text()
    tab_to('.graph[aria-label="Correlograms"] .tool-table')
    keys(Keys.ENTER)
    assert "−0.34112" in page.text("dialog[open]")
    tab_to("dialog button", "12")
    keys(Keys.ENTER)
    assert "Lag 12" in page.text()
    tab_to(".term", "PACF")
    assert "Partial autocorrelation function" in page.text("#tip")
    tab_to("button", f"Fit {AIRLINE}")
    keys(Keys.ENTER)
    tab_to("button", "Check the residuals")
    keys(Keys.ENTER)
    assert "look like white noise" in page.text()
    tab_to("#share-open")
    keys(Keys.ENTER)
    tab_to("[data-copy]")
    keys(Keys.ESCAPE)
    assert not page.all("dialog[open]")
