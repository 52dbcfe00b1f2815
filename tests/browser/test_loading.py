"""What the page fetches, in which order, and what it shows meanwhile."""

_REQUESTS = """return performance.getEntriesByType("resource")
    .filter(({ name }) => name.includes(arguments[0])).map((entry) => entry.toJSON())"""
_NOTE_BARS = """new MutationObserver((records) => {
    window.drewBars ||= records.some(({ target }) => target.matches?.(".bars"));
}).observe(document, { subtree: true, childList: true });"""
_HOLD_NEXT_ANSWER = """const plain = window.fetch;
    window.fetch = async (address, options) => {
        if (!options.body.includes("request-identify")) return plain(address, options);
        window.fetch = plain;
        const answer = await (await plain(address, options)).json();
        await new Promise((resolve) => (window.letItIn = resolve));
        return { json: async () => answer };
    };"""
_HOLD_PLOTLY = """{
    const append = Element.prototype.append;
    HTMLHeadElement.prototype.append = function (child) {
        if (!child.src?.includes("plotly")) return append.call(this, child);
        window.letPlotlyIn = () => append.call(this, child);
    };
    const plain = window.fetch;
    window.asked = [];
    window.fetch = (address, options) => (asked.push(options?.body), plain(address, options));
}"""
PLOTLY = "/package_data/plotly."


def requests(page, part):
    return page.run(_REQUESTS, part)


def test_a_link_asks_for_plotly_once_and_before_the_layout(page):
    page.open(data="airline")
    (plotly,), (layout,) = requests(page, PLOTLY), requests(page, "_dash-layout")
    assert plotly["startTime"] < layout["startTime"]
    assert all(chunk["startTime"] < layout["startTime"] for chunk in requests(page, "/async-"))
    assert requests(page, "_rehearsal") == []


def test_the_first_screen_rehearses_a_plot_and_leaves_nothing_of_it(new_page, server):
    page = new_page(server)
    page.driver.execute_cdp_cmd("Page.addScriptToEvaluateOnNewDocument", {"source": _NOTE_BARS})
    page.open()
    page.wait(lambda: page.run("return window.drewBars"), "the rehearsal")
    page.next_frame()
    assert page.all(".js-plotly-plot") == []
    page.click("[data-example=airline]")
    assert page.traces("Correlograms")
    assert len(requests(page, PLOTLY)) == 1


def test_a_plot_is_drawn_though_plotly_could_not_be_loaded_early(new_page, server):
    page = new_page(server)
    command = page.driver.execute_cdp_cmd
    command("Network.enable", {})
    command("Network.setBlockedURLs", {"urls": [f"*{PLOTLY}*"]})
    page.open()
    page.wait(lambda: requests(page, PLOTLY))
    command("Network.setBlockedURLs", {"urls": []})
    page.click("[data-example=airline]")
    assert page.traces("Correlograms")


def test_an_answer_that_is_overtaken_is_not_drawn(page):
    page.open(data="airline")
    page.run(f"{_HOLD_NEXT_ANSWER} Lagscope.change({{ diff: 1 }})")
    page.wait(lambda: page.run("return Boolean(window.letItIn)"))
    page.choose("diff", "2")
    page.run("letItIn()")
    page.settle()
    assert len(page.traces("Working series")[0]["y"]) == 142


def test_advice_waits_for_plotly(new_page, server):
    page = new_page(server)
    page.driver.execute_cdp_cmd("Page.addScriptToEvaluateOnNewDocument", {"source": _HOLD_PLOTLY})
    page.driver.get(f"{server.url}/?data=airline")
    page.find("#panel-identify .graph")
    page.wait(lambda: not page.all("[data-panel][aria-busy=true]:not([data-patient])"))
    page.driver.execute_async_script("requestIdleCallback(() => arguments[0]())")
    assert "request-next-step" not in page.run("return asked.join()")
    page.run("letPlotlyIn()")
    page.settle()
    assert "Take logs" in page.text("#next-step")


def test_a_panel_that_waits_is_dimmed_until_it_is_drawn(page):
    def opacity():
        return page.find("#panel-identify").value_of_css_property("opacity")

    page.open(data="airline")
    page.run(f"{_HOLD_NEXT_ANSWER} Lagscope.change({{ diff: 1 }})")
    page.wait(lambda: opacity() == "0.4" and page.run("return Boolean(window.letItIn)"), "dimming")
    page.run("letItIn()")
    page.settle()
    assert opacity() == "1"
