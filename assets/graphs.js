/* What every graph can do: clicks that change settings, zooming, and downloads. */
(() => {
  const { element } = Lagscope;
  const plotIn = (frame) => frame.querySelector(".js-plotly-plot");
  const zooms = new Map();
  let serial = 0;

  /* The graph's change of settings for one point, or null if the point has none. */
  Lagscope.clickChanges = (frame, point) => {
    if (point.customdata?.constructor === Object) return point.customdata;
    if (!frame.dataset.click) return null;
    let complete = true;
    const field = (_, name) => ((complete &&= point[name] != null), point[name]);
    const filled = JSON.parse(frame.dataset.click, (_, value) =>
      typeof value === "string" ? value.replace(/\{(x|y|customdata)\}/g, field) : value,
    );
    return complete ? filled : null;
  };

  function zoomed(frame, update) {
    const keys = Object.keys(update);
    if (!keys.some((key) => /^[xy]axis\d*\.(range|autorange)/.test(key))) return;
    const isZoom = keys.some((key) => key.includes("range["));
    frame.classList.toggle("zoomed", isZoom);
    const plot = plotIn(frame);
    const whole = plot.layout.meta?.whole;
    frame.classList.toggle("widened", Boolean(whole) && String(update["xaxis.range"]) === String(whole.xaxis));
    const leaveOut = frame.querySelector(".tool-out");
    if (leaveOut) leaveOut.textContent = isZoom && Lagscope.spans.moves(plot) ? "Move the span here" : "Leave out";
    const panel = frame.closest("[data-panel]");
    const request = panel && Lagscope.answeredRequest(panel);
    if (!frame.dataset.zoom || !plot.layout.meta?.thinned || !request) return;
    const data = { serial: String(++serial), params: request.params };
    zooms.set(data.serial, { frame, panel, request });
    window.dash_clientside.set_props(`zoom-${panel.dataset.panel}`, {
      data: { ...data, range: isZoom ? [...plot.layout.xaxis.range] : null },
    });
  }

  window.dash_clientside.lagscope.showDetail = (detail) => {
    const { frame, panel, request } = zooms.get(detail?.serial) ?? {};
    zooms.delete(detail?.serial);
    if (!frame?.isConnected || Lagscope.answeredRequest(panel) !== request) return;
    const along = (axis) => detail.traces.map((trace) => trace[axis]);
    Plotly.restyle(plotIn(frame), { x: along("x"), y: along("y") }, [...detail.traces.keys()]);
  };

  function useAsRange(frame) {
    const plot = plotIn(frame);
    const [low, high] = plot.layout.xaxis.range;
    const at = (x) => (typeof x === "number" ? x : x.replace("T", " "));
    const inside = plot.data[0].x.map(at).filter((x) => x >= low && x <= high);
    if (inside.length) Lagscope.change({ start: inside[0], end: inside.at(-1) });
  }

  function showRanges(frame, which) {
    const plot = plotIn(frame);
    const reset = {};
    for (const [name, range] of Object.entries(plot.layout.meta?.[which] ?? {})) {
      reset[`${name}.range`] = [...range];
    }
    for (const name of Object.keys(plot.layout).filter((key) => /^[xy]axis\d*$/.test(key))) {
      if (!(`${name}.range` in reset) && !plot.layout[name].fixedrange) reset[`${name}.autorange`] = true;
    }
    Plotly.relayout(plot, reset);
  }

  function download(frame, format) {
    const plot = plotIn(frame);
    const layout = { ...plot.layout, paper_bgcolor: "#ffffff", plot_bgcolor: "#ffffff" };
    const title = frame.closest("[data-needs-data=true]") && Lagscope.get("title");
    if (title) {
      const text = title.replace(/[&<>%]/g, (sign) => `&#${sign.charCodeAt(0)};`);
      layout.title = { text, font: { size: 14 }, x: 0, xref: "paper", y: 1, yanchor: "top", pad: { t: 12 } };
      layout.margin = { ...layout.margin, t: layout.margin.t + 32 };
    }
    Plotly.downloadImage(
      { data: plot.data, layout },
      {
        format,
        filename: frame.ariaLabel.toLowerCase().replace(/[^\p{L}\p{N}]+/gu, "-").slice(0, 60),
        width: plot.offsetWidth,
        height: plot.offsetHeight + (title ? 32 : 0),
        scale: format === "png" ? 2 : 1,
      },
    );
  }

  const TOOLS = {
    out: ["Leave out", (frame) => Lagscope.spans.leaveOut(plotIn(frame))],
    range: ["Use as range", useAsRange],
    reset: ["Reset zoom", (frame) => showRanges(frame, "ranges")],
    whole: ["Whole past", (frame) => showRanges(frame, "whole")],
    table: ["Table", (frame) => Lagscope.showTable(frame, plotIn(frame))],
    png: ["PNG", (frame) => download(frame, "png")],
    svg: ["SVG", (frame) => download(frame, "svg")],
  };

  function addTools() {
    for (const frame of document.querySelectorAll(".graph:not(:has(> .graph-tools))")) {
      const buttons = Object.entries(TOOLS).map(([name, [label, act]]) => {
        const onclick = () => plotIn(frame)?.data && act(frame);
        return element("button", { className: `tool-${name}`, type: "button", onclick }, label);
      });
      frame.append(element("div", { className: "graph-tools" }, ...buttons));
    }
  }

  /* Plotly makes its element some time after Dash does, so listeners wait for the user or a resize. */
  const listening = new WeakSet();
  function listen({ target }) {
    const frame = target.closest?.(".graph");
    const plot = frame && plotIn(frame);
    if (!plot?.on || listening.has(plot)) return;
    listening.add(plot);
    plot.on("plotly_relayout", (update) => zoomed(frame, update));
    // Plotly leaves a legend over the plot when a new width takes a row off it.
    plot.on("plotly_relayout", ({ autosize }) => {
      if (autosize && plot.layout.showlegend) Plotly.relayout(plot, { "legend.y": plot.layout.legend.y });
    });
    plot.on("plotly_react", () => {
      const { xaxis, meta } = plot.layout;
      const whole = xaxis?.autorange || String(xaxis?.range) === String(meta?.ranges?.xaxis);
      if (whole) frame.classList.remove("zoomed", "widened");
    });
  }

  for (const type of ["pointerover", "pointerdown", "focusin"]) document.addEventListener(type, listen, true);
  addEventListener("resize", () => document.querySelectorAll(".graph").forEach((target) => listen({ target })));
  Lagscope.onDrawn(addTools);
})();
