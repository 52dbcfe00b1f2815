/* Draws the grid of future values, and hands what is typed or pasted to the server as it stands.
   Its cells outlast each answer, so that the focus and a half-typed value do too. */
(() => {
  /** @typedef {{ name: string, detail: string, labels: string[], texts: string[], sources: string[] }} Column */
  /** @typedef {{ series: string, dates: string[], columns: Column[] }} Grid */
  const { element } = Lagscope;
  /** @type {Record<string, string>} */
  const WORDS = { far: "typed, far out", unused: "not needed" };

  /** The data that each place was last drawn from.
      @type {WeakMap<HTMLElement, string | undefined>} */
  const drawn = new WeakMap();

  /** The cell that is being typed in. Its text counts even if it is the one that was shown.
      @type {HTMLInputElement | null} */
  let draft = null;

  /** @type {(target: EventTarget | null) => HTMLInputElement | null} */
  const cellOf = (target) => (target instanceof HTMLInputElement && target.closest("[data-grid]") ? target : null);
  /** @type {(selector: string) => HTMLElement[]} */
  const all = (selector) => [...document.querySelectorAll(selector)].filter((one) => one instanceof HTMLElement);

  /** @param {Column[]} columns */
  function emptyTable(columns) {
    const heads = columns.map(({ name, detail, labels }, at) => {
      const options = labels.map((value) => element("option", { value }));
      const list = element("datalist", { id: `labels-${at}` }, ...options);
      return element("th", { scope: "col" }, name, element("small", {}, detail), list);
    });
    const head = element("thead", {}, element("tr", {}, element("th", { scope: "col" }, "Time"), ...heads));
    return element("table", { ariaLabel: "Assumptions" }, head, element("tbody", {}));
  }

  /** @param {Column[]} columns */
  function emptyRow(columns) {
    const cells = columns.map(({ labels }, at) => {
      const input = element("input", { type: "text", autocomplete: "off", spellcheck: false, tabIndex: -1 });
      if (labels.length) input.setAttribute("list", `labels-${at}`);
      return element("td", {}, element("label", {}, input, element("small", { ariaHidden: "true" })));
    });
    return element("tr", {}, element("th", { scope: "row" }), ...cells);
  }

  /** @type {(place: HTMLElement, grid: Grid) => void} */
  function draw(place, { series, dates, columns }) {
    const heads = JSON.stringify(columns.map(({ name, detail, labels }) => [name, detail, labels]));
    const table = place.querySelector("table");
    if (!table || drawn.get(table) !== heads) place.replaceChildren(emptyTable(columns));
    const [body] = place.getElementsByTagName("tbody");
    drawn.set(/** @type {HTMLElement} */ (body.parentElement), heads);
    for (const row of [...body.rows].slice(dates.length)) row.remove();
    body.append(...dates.slice(body.rows.length).map(() => emptyRow(columns)));
    [...body.rows].forEach((row, step) => {
      row.cells[0].textContent = dates[step];
      row.querySelectorAll("input").forEach((input, at) => {
        const { name, texts, sources } = columns[at];
        const source = WORDS[sources[step]] ?? sources[step];
        input.name = `${name}=${dates[step]} [${series}]: `;
        input.ariaLabel = `${name} at ${dates[step]}, ${source}`;
        input.className = sources[step];
        input.nextElementSibling?.replaceChildren(source);
        if (input === draft || input.value === texts[step]) return;
        input.value = input.defaultValue = texts[step];
        if (input === document.activeElement) input.select();
      });
    });
    if (!body.querySelector("[tabindex='0']")) body.querySelector("input")?.setAttribute("tabindex", "0");
  }

  /** The text that was refused, in a box where it can be mended.
      @type {(place: HTMLElement, kept: { entry: string, text: string, label: string }) => void} */
  function keep(place, { entry, text, label }) {
    const rows = Math.min(text.trimEnd().split("\n").length, 4);
    const box = /** @type {HTMLTextAreaElement} */ (element("textarea", { value: text, rows, ariaLabel: label }));
    const again = element("button", { type: "button", className: "button" }, "Try it again");
    again.onclick = () => enter(entry.slice(0, entry.length - text.length), box.value);
    place.replaceChildren(box, again);
  }

  Lagscope.onDrawn(() => {
    for (const place of all("[data-grid], [data-kept]")) {
      const { grid, kept } = place.dataset;
      // A stale answer lacks the latest entries.
      if (place.closest("[aria-busy=true]") || drawn.get(place) === (grid ?? kept)) continue;
      drawn.set(place, grid ?? kept);
      if (grid) draw(place, JSON.parse(grid));
      else if (kept) keep(place, JSON.parse(kept));
    }
  });

  /** Sends text for the cell that an entry's `head` names, in place of any that was refused there.
      @type {(head: string, text: string) => void} */
  function enter(head, text) {
    const waiting = [Lagscope.params().pasted ?? []].flat().filter((entry) => !entry.startsWith(head));
    for (const place of all("[data-grid]")) drawn.delete(place);
    Lagscope.change({ pasted: [...waiting, head + text] });
  }

  function commit() {
    const cell = draft;
    draft = null;
    if (cell) enter(cell.name, (cell.defaultValue = cell.value));
  }

  function abandon() {
    if (draft) draft.value = draft.defaultValue;
    draft = null;
  }

  document.addEventListener("input", ({ target }) => (draft = cellOf(target)));
  document.addEventListener("focusout", commit);

  document.addEventListener("paste", (event) => {
    const [cell, text] = [cellOf(event.target), event.clipboardData?.getData("text") ?? ""];
    // Without a tab or a line's end it is part of one value, which the box takes by itself.
    if (!cell || !/[\t\r\n]/.test(text)) return;
    event.preventDefault();
    abandon();
    enter(cell.name, text);
  });

  /* The grid is one stop for the Tab key, and the arrows move within it. */
  document.addEventListener("focusin", ({ target }) => {
    const cell = cellOf(target);
    if (!cell) return;
    for (const other of all("[data-grid] [tabindex='0']")) other.tabIndex = -1;
    cell.tabIndex = 0;
    cell.select();
  });

  document.addEventListener("keydown", (event) => {
    const cell = cellOf(event.target);
    if (!cell || event.isComposing || event.altKey || event.ctrlKey || event.metaKey) return;
    if (event.key === "Escape") abandon();
    const cells = all("[data-grid] input");
    const width = cell.closest("tr")?.querySelectorAll("input").length ?? 1;
    /** @type {Record<string, number | false>} */
    const moves = {
      Enter: event.shiftKey ? -width : width,
      ArrowDown: width,
      ArrowUp: -width,
      ArrowLeft: !event.shiftKey && cell.selectionStart === 0 && -1,
      ArrowRight: !event.shiftKey && cell.selectionEnd === cell.value.length && 1,
    };
    const move = moves[event.key];
    if (!move) return;
    event.preventDefault();
    commit();
    cells[cells.indexOf(cell) + move]?.focus();
  });
})();
