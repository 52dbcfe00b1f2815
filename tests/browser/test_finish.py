"""Widths, themes, the keyboard and accessibility, on every tab."""

from importlib import resources

import numpy as np
import pandas as pd
import pytest
from selenium.webdriver import ActionChains, Keys

from components.views import VIEWS
from services.examples import EXAMPLES
from tests.browser.test_main_job import AIRLINE

AXE = resources.files("axe_playwright_python").joinpath("axe.min.js").read_text("utf-8")
ANALYSIS = {"data": "airline", "transform": "log", "model": AIRLINE, "lag": 12, "origins": 2}
WITH_INPUTS = {
    "data": "seatbelts",
    "column": "drivers",
    "model": "(1,0,1)(0,1,1)[12]",
    "constant": "true",
    "regressor": ["law", "log_petrol"],
    "event": ["pulse:1976-02"],
    "calendar": ["weekday", "leap-year"],
    "related": ["front", "rear"],
}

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
    const FRAMES = ".card, .finding, .advice, .guide, .example, dialog, #settings, #header, #main";
    const parts = `.button, .control, .graph, .table, .facts, .maths, h2, p, ${FRAMES}`;
    for (const part of shown(document, `:is(${parts}):not(.table *, #main, #header, dialog)`)) {
        const frame = part.parentElement.closest(FRAMES);
        if (!frame) continue;
        const { paddingLeft, paddingRight } = getComputedStyle(frame);
        const [box, outer] = [boxOf(part), boxOf(frame)];
        if (box.left < outer.left + parseFloat(paddingLeft) - 1
            || box.right > outer.right - parseFloat(paddingRight) + 1) {
            faults.push(`overhanging ${part.className} ${part.innerText.slice(0, 40)}`);
        }
    }
    // Only a grid of figures may have to be scrolled sideways, and then only on a narrow page.
    const fitting = innerWidth < 1280 ? ".stacks" : ".table";
    for (const table of shown(document, fitting)) {
        if (table.scrollWidth > table.clientWidth + 1) faults.push(`cut off ${table.ariaLabel}`);
    }
    for (const graph of shown(document, ".graph")) {
        const frame = boxOf(graph);
        const texts = shown(graph, `.legendtext, .annotation-text, .textpoint text,
            [class$=tick] text, text[class$=title]`);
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
_VIOLATIONS = """const [options, done] = arguments;
    axe.run({ resultTypes: ["violations"], ...options }).then(({ violations }) => done(
        violations.filter(({ impact }) => ["serious", "critical"].includes(impact))
            .map(({ id, nodes }) => `${id}: ${nodes[0].html.slice(0, 200)}`)))"""
_RULES_OF_COLOUR = ["color-contrast", "link-in-text-block"]
_BACKGROUND = "return getComputedStyle(document.body).backgroundColor"


def every_screen(page, by_link):
    """Shows the first screen, each tab with its jobs done, and the dialogs.

    A tab that is opened `by_link` is the only one in the document, which axe reads far sooner.
    """
    page.open()
    yield "welcome"
    page.open(**ANALYSIS)
    for view in VIEWS:
        if by_link:
            page.open(**ANALYSIS, tab=view.name)
        else:
            page.run("Lagscope.change({ tab: arguments[0] })", view.name)
            page.settle()
        for start in page.all("[data-command=start]"):
            page.click(start)
        page.wait(lambda: not page.all(".job"))
        page.run("for (const one of document.querySelectorAll('details')) one.open = true")
        page.settle()
        yield view.name
    for tab in ("fit", "inputs", "relations", "forecast", "lab"):
        page.open(**WITH_INPUTS, tab=tab)
        yield f"{tab}, with inputs"
    page.open(**ANALYSIS, title="Sales", note="See March.", was="transform=")
    yield "a link that was sent back"
    doubtful = page.downloads / "doubtful.csv"
    doubtful.write_text("year;x\n" + "".join(f"{1950 + x};10{x % 7}.070\n" for x in range(30)))
    page.upload(doubtful)
    for name in ("panel-guesses > button", "share-open", "recent-open"):
        page.click(f"#{name}")
        yield name
        page.press("Close", "dialog[open]")
    page.open(**ANALYSIS)
    later = page.downloads / "later.csv"
    later.write_bytes(EXAMPLES["airline"].content().replace(b",508", b",515") + b"1961-01,450\n")
    page.upload(later)
    page.find("#offer button")
    yield "offer"
    page.press("Keep the analysis")
    page.run("for (const one of document.querySelectorAll('details')) one.open = true")
    page.settle()
    yield "what is new"


def serious_violations(page):
    """What axe finds in both themes. They differ in colour alone, so only that is checked twice."""
    if not page.run("return Boolean(window.axe)"):
        page.run(AXE)
    found, light = page.driver.execute_async_script(_VIOLATIONS, {}), page.run(_BACKGROUND)
    page.prefer("dark")
    page.wait(lambda: page.run(_BACKGROUND) != light, "the dark theme")
    found += page.driver.execute_async_script(_VIOLATIONS, {"runOnly": _RULES_OF_COLOUR})
    page.prefer("light")
    page.wait(lambda: page.run(_BACKGROUND) == light, "the light theme")
    return found


def test_every_screen_is_accessible_and_whole_on_a_desktop(page):
    """One walk serves every size and theme, since reaching a screen costs more than checking it."""
    faults = {}
    for screen in every_screen(page, by_link=True):
        faults[screen, "axe"] = serious_violations(page)
        faults[screen, "as opened"] = page.run(_LAYOUT_FAULTS)
        for size in ((1920, 900), (1280, 720), (1024, 900)):
            page.resize(*size)
            page.settle()
            faults[screen, size] = page.run(_LAYOUT_FAULTS)
        page.resize(1440, 900)
    assert {where: found for where, found in faults.items() if found} == {}


def test_every_screen_is_whole_on_a_phone(page):
    page.resize(390, 844)
    faults = {screen: page.run(_LAYOUT_FAULTS) for screen in every_screen(page, by_link=False)}
    assert {screen: found for screen, found in faults.items() if found} == {}


@pytest.mark.parametrize("size", [(1280, 720), (390, 844)])
def test_many_columns_with_long_names_fit(page, tmp_path, size):
    names = [f"{number}_turnover_of_shops_and_restaurants" for number in range(9)]
    shocks = np.random.default_rng(1).normal(size=(200, 9)).cumsum(axis=1)
    pd.DataFrame(shocks, columns=names).to_csv(tmp_path / "shops.csv", index=False)
    page.resize(*size)
    page.open()
    page.upload(tmp_path / "shops.csv")
    for view in ("Regressors and events", "Related columns"):
        page.tab("Fit", view)
        assert page.all(".graph")
        assert page.run(_LAYOUT_FAULTS) == []


def test_the_theme_reaches_the_plots_and_is_remembered(page):
    page.open(data="airline")
    ink = "return getComputedStyle(document.querySelector('.xtick text')).fill"
    light = page.run(ink)
    page.click("#theme")
    page.driver.refresh()
    page.settle()
    assert page.run(ink) != light


def test_a_focused_terms_tip_stays_when_the_page_scrolls_under_a_resting_pointer(page):
    page.open(**ANALYSIS, tab="check")
    page.mouse("mouseMoved", {"x": 700, "y": 400}, button="none")
    page.run("addEventListener('pointerover', () => (window.passedUnder = true))")
    page.run("arguments[0].focus()", page.all("main .term")[-1])
    page.run("scrollBy(0, 300)")
    page.wait(lambda: page.run("return window.passedUnder"))
    assert page.text("#tip")
    page.mouse("mouseMoved", {"x": 100, "y": 20}, button="none")
    page.wait(lambda: not page.text("#tip"))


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
