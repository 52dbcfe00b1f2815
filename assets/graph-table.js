/* Any graph's numbers as a table, where the keyboard can also do what a click on a point does. */
(() => {
  const { element } = Lagscope;
  const MOST_ROWS = 1500;
  const digits = new Intl.NumberFormat("en", { maximumSignificantDigits: 5 });
  const show = (value) => (typeof value === "number" ? digits.format(value).replace("-", "−") : value ?? "");
  const plain = (markup) => new DOMParser().parseFromString(markup ?? "", "text/html").body.textContent;

  /* Traces as columns of {x, y, customdata, remark}; a heat map gives a column for each of its rows. */
  function columnsOf(plot) {
    return plot.data
      .filter((trace) => trace.hoverinfo !== "skip" && trace.x)
      .flatMap((trace, index) => {
        const cells = (values, more) =>
          [...trace.x].map((x, at) => ({ x, value: values?.[at], y: values?.[at], ...more(at) }));
        if (trace.z) {
          return trace.z.map((values, row) => ({
            name: `${plain(plot.layout.yaxis?.title?.text)} ${trace.y?.[row] ?? row}`,
            cells: cells(values, (at) => ({ y: trace.y?.[row], customdata: trace.customdata?.[row][at] })),
          }));
        }
        const more = (at) => ({
          customdata: trace.customdata?.[at],
          remark: Array.isArray(trace.hovertext) ? plain(trace.hovertext[at]) : "",
        });
        const axis = plot.layout[`yaxis${trace.yaxis?.slice(1) ?? ""}`];
        const parts = new Set([plain(axis?.title?.text), plain(trace.name)].filter(Boolean));
        return [{ name: [...parts].join(": ") || `Series ${index + 1}`, cells: cells(trace.y, more) }];
      });
  }

  function rowsOf(columns) {
    const rows = new Map();
    columns.forEach(({ cells }, column) => {
      const repeats = new Map();
      // A point with no x is a break in a line.
      for (const cell of cells.filter(({ x }) => x !== null)) {
        repeats.set(cell.x, (repeats.get(cell.x) ?? 0) + 1);
        const key = `${cell.x} ${repeats.get(cell.x)}`;
        if (!rows.has(key)) rows.set(key, { x: cell.x, cells: Array(columns.length).fill(null) });
        rows.get(key).cells[column] = cell;
      }
    });
    return [...rows.values()];
  }

  function line(frame, dialog, { x, cells }) {
    const changes = cells.map((cell) => cell && Lagscope.clickChanges(frame, cell)).find(Boolean);
    const label = Number.isInteger(x) ? String(x) : show(x);
    const onclick = () => (dialog.close(), Lagscope.change(changes));
    const head = changes ? element("button", { className: "button", onclick }, label) : label;
    const figures = cells.map((cell) =>
      element(
        "td",
        { className: "figure" },
        ...(cell?.remark ? [element("small", {}, cell.remark), " "] : []),
        show(cell?.value),
      ),
    );
    return element("tr", {}, element("th", { scope: "row", className: "text" }, head), ...figures);
  }

  Lagscope.showTable = (frame, plot) => {
    const columns = columnsOf(plot);
    // A plot that opens on the latest part of its past lists as much of the past as it shows.
    const from = plot.layout.meta?.whole && plot.layout.xaxis.range[0];
    const time = (x) => (typeof x === "number" ? x : `${x.replace("T", " ")}~`);
    const rows = rowsOf(columns).filter(({ x }) => !from || time(x) >= from);
    const dialog = element("dialog", { className: "graph-table", ariaLabel: frame.ariaLabel });
    const first = plain(plot.layout.xaxis?.title?.text) || (plot.layout.xaxis?.type === "date" ? "Time" : "At");
    const head = [first, ...columns.map(({ name }) => name)].map((name, at) =>
      element("th", { scope: "col", className: at ? "figure" : "text" }, name),
    );
    const table = element(
      "table",
      {},
      element("thead", {}, element("tr", {}, ...head)),
      element("tbody", {}, ...rows.slice(0, MOST_ROWS).map((row) => line(frame, dialog, row))),
    );
    const close = element("button", { className: "button", onclick: () => dialog.close() }, "Close");
    const cut = `The first ${MOST_ROWS} of the ${rows.length} points drawn. Export has them all.`;
    dialog.append(
      element("header", {}, element("h2", {}, frame.ariaLabel), close),
      ...(rows.length > MOST_ROWS ? [element("p", { className: "note" }, cut)] : []),
      element("div", { className: "table", tabIndex: 0, role: "region", ariaLabel: "Values" }, table),
    );
    dialog.onclose = () => dialog.remove();
    document.body.append(dialog);
    dialog.showModal();
  };
})();
