"""The page as a user meets it. Every action waits until the page has caught up."""

import os
from pathlib import Path
from urllib.parse import parse_qs, urlencode, urlsplit

from dash.testing.browser import Browser
from selenium.common import StaleElementReferenceException
from selenium.webdriver import ChromeOptions, Keys
from selenium.webdriver.common.by import By
from selenium.webdriver.support.wait import WebDriverWait

PATIENCE = 120

# The page watches itself, since each question through the driver costs more than its answer.
_SETTLE = """
    const [forAdvice, forSlowWork] = arguments;
    const shown = (selector) => [...document.querySelectorAll(selector)]
        .filter((element) => element.checkVisibility());
    const isDrawn = (plot) => plot?.querySelector(".main-svg")
        && Math.abs(plot._fullLayout.width - plot.offsetWidth) <= 1;
    const isSettled = () => document.body.dataset.ready === "true"
        && !window.store.getState().isLoading
        && !document.querySelector("#status progress")
        && !shown(".dash-graph--pending").length
        && new URL(Lagscope.link()).search === location.search
        && shown("[data-view]").every((view) => view.childElementCount)
        && shown("[data-panel]").every((panel) => panel.ariaBusy === "false")
        && !(forAdvice && shown(":is(#next-step, #reasoning) .job:not([data-phase=idle])").length)
        && !(forSlowWork && shown(".waiting-card .job:not([data-phase=idle])").length)
        && shown(".graph").every((graph) => isDrawn(graph.querySelector(".js-plotly-plot")));
    return (async () => {
        // A plot learns of a change in its size only when the page is next laid out.
        for (let round = 0; round < 2; round++) {
            await new Promise(requestAnimationFrame);
            await new Promise(requestAnimationFrame);
            while (!isSettled()) await new Promise((resolve) => setTimeout(resolve, 20));
        }
    })();
"""
_SHOWN = "return [...document.querySelectorAll(arguments[0])].filter((e) => e.checkVisibility())"


# One renderer serves every navigation, and so compiles Plotly and Dash once. No page lives long
# enough to repay the top optimising compiler.
THRIFTY = (
    "disable-features=BackForwardCache,RenderDocument,ProactivelySwapBrowsingInstance",
    "disable-site-isolation-trials",
    "process-per-site",
    "js-flags=--no-turbofan --min-semi-space-size=64",
)
# The same engine without the browser's own windows, which take a tenth of the time. The script of
# this name on the PATH will not do: the driver would end the script, and leave the browser running.
HEADLESS_SHELL = Path("/usr/lib/chromium/chromium-headless-shell")


def chromium_options(more):
    os.environ.update(SE_OFFLINE="true", SE_AVOID_STATS="true")
    options = ChromeOptions()
    if more and HEADLESS_SHELL.exists():
        options.binary_location = str(HEADLESS_SHELL)
    flags = "headless disable-gpu disable-quic no-first-run disable-background-networking"
    for flag in [*flags.split(), "disable-component-update", "disable-sync", *more]:
        options.add_argument(f"--{flag}")
    if hasattr(os, "geteuid") and os.geteuid() == 0:
        options.add_argument("--no-sandbox")
    return options


class Page:
    """A fresh browser, with no cookies, pointed at a server. Benchmarks give it no `flags`."""

    def __init__(self, url, downloads, flags=THRIFTY):
        self.url = url
        self.driver = Browser("chrome", options=[chromium_options(flags)], percy_run=False).driver
        self.driver.implicitly_wait(0)
        self.driver.set_script_timeout(PATIENCE)
        self.start_afresh(downloads)

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self.driver.quit()

    def start_afresh(self, downloads):
        """Forget all but the cached scripts, which take seconds to load."""
        self.downloads = downloads
        self.waits_for_advice = True  # A test of a large series need not wait for its search.
        self.waits_for_slow_work = True
        downloads.mkdir(parents=True, exist_ok=True)
        self.driver.get("about:blank")
        commands = {
            "Browser.setDownloadBehavior": {"behavior": "allow", "downloadPath": str(downloads)},
            "Network.clearBrowserCookies": {},
            "Storage.clearDataForOrigin": {"origin": self.url, "storageTypes": "local_storage"},
        }
        for command, options in commands.items():
            self.driver.execute_cdp_cmd(command, options)
        self.resize(1440, 900)
        self.prefer("light")
        self.console()

    def open(self, **params):
        """Open these settings, as a link would. A list is a repeated parameter."""
        self.visit(f"{self.url}/?{urlencode({'v': 1, **params}, doseq=True)}")

    def visit(self, link):
        self.driver.get(link)
        self.settle()

    def travel(self, steps):
        """Go back or forward in the history, which a browser does in its own time."""
        script = "addEventListener('popstate', () => arguments[1](), { once: true });"
        self.driver.execute_async_script(f"{script} history.go(arguments[0])", steps)
        self.settle()

    def resize(self, width, height=900):
        metrics = {"width": width, "height": height, "deviceScaleFactor": 1, "mobile": False}
        self.driver.execute_cdp_cmd("Emulation.setDeviceMetricsOverride", metrics)

    def prefer(self, scheme):
        """Have the system ask for the "light" or the "dark" theme."""
        features = [{"name": "prefers-color-scheme", "value": scheme}]
        self.driver.execute_cdp_cmd("Emulation.setEmulatedMedia", {"features": features})

    def run(self, script, *arguments):
        return self.driver.execute_script(script, *arguments)

    def wait(self, condition, what=""):
        """The first true value of `condition()`."""
        ignored = [StaleElementReferenceException]
        return WebDriverWait(self.driver, PATIENCE, 0.03, ignored).until(
            lambda _: condition(), what
        )

    def next_frame(self):
        """Wait until the browser has laid out and painted what it was last given."""
        frames = "requestAnimationFrame(() => requestAnimationFrame(arguments[0]))"
        self.driver.execute_async_script(frames)

    def settle(self):
        self.run(_SETTLE, self.waits_for_advice, self.waits_for_slow_work)

    def all(self, selector):
        """The matching elements that are on show."""
        return self.run(_SHOWN, selector)

    def find(self, selector):
        return self.wait(lambda: self.all(selector), selector)[0]

    def text(self, selector="main"):
        return "\n".join(element.text for element in self.all(selector))

    def wait_for_text(self, text, selector="main"):
        self.wait(lambda: text in self.text(selector), f"'{text}' in {selector}")
        self.settle()

    @property
    def link(self):
        return self.driver.current_url

    @property
    def params(self):
        """The address bar's parameters. A repeated one is a list."""
        found = parse_qs(urlsplit(self.link).query)
        return {name: values[0] if len(values) == 1 else values for name, values in found.items()}

    def click(self, element):
        """Click an element or a selector's first match."""
        element = self.find(element) if isinstance(element, str) else element
        self.run("arguments[0].scrollIntoView({block: 'center'})", element)
        element.click()
        self.settle()

    def button(self, label, within="body"):
        """The button, option or summary whose text starts with `label`."""
        kinds = f"{within} :is(button, summary, label, a, [role=option])"
        script = f"{_SHOWN}.find((e) => e.innerText.trim().startsWith(arguments[1]))"
        return self.wait(lambda: self.run(script, kinds, label), f"a button '{label}'")

    def press(self, label, within="body"):
        self.click(self.button(label, within))

    def tab(self, *titles):
        """Such as tab("Fit", "Residual checks")."""
        for title in titles:
            self.press(title, "#tabs")

    def control(self, name, key=""):
        return self.find(_control(name, key))

    def choose(self, name, label, key=""):
        """Pick an option of a choice or a dropdown by its label."""
        control = self.control(name, key)
        if "dropdown" in control.get_attribute("class"):
            control.find_element(By.CSS_SELECTOR, "button").click()
            self.press(label, ".dash-dropdown-content")
        else:
            self.press(label, _control(name, key))

    def enter(self, name, text, key=""):
        """Replace the text of a box."""
        box = self.find(f"{_control(name, key)} input")
        self.run("arguments[0].focus(); arguments[0].select()", box)
        box.send_keys(Keys.DELETE, str(text), Keys.ENTER)
        self.settle()

    def upload(self, path):
        """Choose a file, and wait until it is open or refused."""
        before = self.params.get("data")
        self.run("Lagscope.status()")
        self.driver.find_element(By.ID, "file").send_keys(str(path))
        self.wait(lambda: self.params.get("data") != before or self.all("#status.failed"))
        self.settle()

    def downloaded(self, pattern):
        """The finished download whose name matches."""
        return self.wait(lambda: sorted(self.downloads.glob(pattern)), f"a download {pattern}")[0]

    def plot(self, title):
        return self.find(f'.graph[aria-label="{title}"] .js-plotly-plot')

    def traces(self, title):
        """What a graph has drawn: each trace's name, x and y."""
        script = """return arguments[0]._fullData.map(
            ({ name, x, y }) => ({ name, x: Array.from(x ?? []), y: Array.from(y ?? []) }))"""
        return self.run(script, self.plot(title))

    def place_of(self, title, x, y=0, *, trace=0):
        """Where on the screen data coordinates lie, on the axes of one of a graph's traces."""
        script = """const [plot, x, y, trace] = arguments;
            plot.scrollIntoView({ block: "nearest" });
            const box = plot.getBoundingClientRect();
            const place = (name, value) => {
                const axis = plot._fullLayout[`${name[0]}axis${name.slice(1)}`];
                return axis._offset + axis.c2p(axis.d2c(value));
            };
            const { xaxis, yaxis } = plot._fullData[trace];
            return { x: box.left + place(xaxis, x), y: box.top + place(yaxis, y) };"""
        return self.run(script, self.plot(title), x, y, trace)

    def point_at(self, title, x, y=0, *, trace=0, click=False):
        """Move the mouse to data coordinates, and perhaps click there."""
        at = self.place_of(title, x, y, trace=trace)
        self.mouse("mouseMoved", at, button="none")
        if click:
            self.click_at(at)
        self.settle()
        return at

    def click_at(self, at):
        """Click a place on the screen, without waiting for the page."""
        self.mouse("mousePressed", at)
        self.mouse("mouseReleased", at)

    def mouse(self, event, at, button="left"):
        held = int(button == "left" and event != "mouseReleased")
        options = {"type": event, "button": button, "buttons": held, "clickCount": 1, **at}
        self.driver.execute_cdp_cmd("Input.dispatchMouseEvent", options)

    def console(self):
        """The warnings and errors logged since the last call."""
        entries = self.driver.get_log("browser")
        return [entry["message"] for entry in entries if entry["level"] in ("SEVERE", "WARNING")]


def _control(name, key):
    return f'[data-control="{name}"][data-key="{key}"]'
