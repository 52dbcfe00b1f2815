/* Decides what is in view, asks the server for the panels that are stale, and dims them meanwhile. */
(() => {
  // A change waits this long for the answer under way, so a dragged slider does not flood the server.
  const PATIENCE_MS = 400;
  const asked = new WeakMap();
  let serial = 0;
  let retry = null;

  const all = (selector) => [...document.querySelectorAll(selector)];
  const whenIdle = (act) => window.requestIdleCallback?.(act, { timeout: PATIENCE_MS }) ?? setTimeout(act, 50);
  const inView = (element) => !element.closest("[hidden], details:not([open]), dialog:not([open])");

  function paramsFor(panel) {
    const needs = panel.dataset.needs.split(" ");
    // Unknown names go along, so that the server can say that the link is damaged.
    const sent = ([name]) => needs.includes(name) || !Lagscope.config.names.includes(name);
    return Object.fromEntries(Object.entries(Lagscope.params()).filter(sent).sort());
  }

  /* Patient panels are asked for only when the others are drawn, and the browser is idle. */
  function refresh(idle = false) {
    const panels = all("[data-panel]").filter(inView);
    const eager = panels.filter((panel) => !panel.dataset.patient);
    for (const panel of [...eager, ...panels.filter((panel) => panel.dataset.patient)]) {
      const params = paramsFor(panel);
      const wanted = JSON.stringify(params);
      let last = asked.get(panel);
      // Drawing a panel empties those inside it, whatever they have been asked.
      const outer = panel.parentElement.closest("[data-panel]");
      const place = `${outer?.dataset.answered} ${panel.dataset.panel}`;
      if (last?.place !== place) last = null;
      if (last && last.serial === panel.dataset.answered) last.done = true;
      panel.ariaBusy = String(!last?.done || last.wanted !== wanted);
      if (last?.wanted === wanted || outer?.ariaBusy === "true") continue;
      if (panel.dataset.patient) {
        if (eager.some((other) => other.ariaBusy === "true")) continue;
        if (!idle) {
          Lagscope.whenPlotlyRests().then(() => whenIdle(() => refresh(true)));
          continue;
        }
      }
      if (last && !last.done && performance.now() - last.at < PATIENCE_MS) {
        clearTimeout(retry);
        retry = setTimeout(refresh, PATIENCE_MS / 4);
        continue;
      }
      const request = { serial: String(++serial), params };
      asked.set(panel, { ...request, wanted, place, at: performance.now() });
      Lagscope.drawPanel(panel, request, () => asked.get(panel)?.serial === request.serial);
    }
    const working = all("[data-view] [aria-busy=true]").some(inView);
    document.getElementById("header").classList.toggle("working", working);
  }

  function arrange() {
    for (const element of all("[data-when]")) {
      element.hidden = !Object.entries(JSON.parse(element.dataset.when)).every(([name, wanted]) => {
        const value = Lagscope.get(name);
        return Array.isArray(wanted) ? wanted.includes(value) : wanted === (value !== undefined);
      });
    }
  }

  /* Each problem is said once in the page, and again beside the control that settles it. */
  function placeProblems() {
    for (const slot of all(".control-problem:not(:empty)")) slot.replaceChildren();
    for (const control of all(".control.invalid")) control.classList.remove("invalid");
    const said = new Set();
    for (const problem of all("main [data-view] [data-problem]:not(.control *)")) {
      // Not `hidden`, which would stay on the element when Dash reuses it for a result.
      const hide = (on) => problem.toggleAttribute("data-said", on);
      hide(false);
      if (!inView(problem)) continue;
      const message = problem.firstElementChild.textContent;
      const controls = all(`[data-control="${CSS.escape(problem.dataset.problem)}"]`);
      const control = controls.find((one) => inView(one) && !one.dataset.key);
      hide(said.has(message));
      if (control && !said.has(message)) {
        const beside = control.closest("#sidebar") ? message : problem.cloneNode(true);
        control.querySelector(".control-problem").append(beside);
        control.classList.add("invalid");
        hide(beside !== message);
      }
      said.add(message);
    }
  }

  function update() {
    Lagscope.showTab();
    arrange();
    refresh();
    placeProblems();
  }

  function answered(records) {
    update();
    for (const { target } of records.filter(({ target }) => target.ariaBusy === "false")) {
      for (const silent of target.querySelectorAll("[data-quietly]")) {
        Lagscope.change(JSON.parse(silent.dataset.quietly), "replace");
      }
    }
    document.dispatchEvent(new Event("lagscope:drawn"));
  }

  Lagscope.onChange(update);
  document.addEventListener("toggle", () => document.body.dataset.ready && update(), true);
  new MutationObserver(answered).observe(document.body, { subtree: true, attributeFilter: ["data-answered"] });

  Object.assign(Lagscope, {
    inView,
    /* The request that a panel's content answers, or undefined while it is stale. */
    answeredRequest: (panel) => (panel.ariaBusy === "false" ? asked.get(panel) : undefined),
    /* Ask again for the named panels, or for all that are stale. */
    redraw(...names) {
      for (const panel of all("[data-panel]")) {
        const chosen = names.length ? names.includes(panel.dataset.panel) : panel.ariaBusy === "true";
        if (chosen) asked.delete(panel);
      }
      update();
    },
  });
})();
