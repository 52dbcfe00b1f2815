/* Sees that no click is lost while the page redraws, and that none acts on stale results. */
(() => {
  const PRESSABLE = "button, a[href]";
  const PLOT_AREA = ".nsewdrag";
  // Plotly zooms on a drag of this length, so a shorter one is a click that slipped.
  const SLIP_PX = 8;
  // The usual limit of a double click, from the first release to the second press.
  const DOUBLE_CLICK_MS = 400;

  /** @type {(target: EventTarget | null, selector: string) => HTMLElement | null} */
  const around = (target, selector) => (target instanceof Element ? target.closest(selector) : null);
  /** @type {(element: Element) => string} */
  const nameOf = (element) => element.ariaLabel ?? element.textContent;
  /** @type {(one: { x: number, y: number }, x: number, y: number) => boolean} */
  const isNear = (one, x, y) => Math.max(Math.abs(one.x - x), Math.abs(one.y - y)) < SLIP_PX;
  /** @type {(element: Element) => boolean} */
  const isStale = (element) => Boolean(element.closest("[aria-busy=true]"));

  /** The clicks on stale panels, oldest first. Each says, when called, whether it is dealt with.
      @type {Set<() => boolean>} */
  const held = new Set();

  /** Acts on the element that takes this one's place, under the same name, once its panel is drawn.
      @param {HTMLElement} element
      @param {string} selector The kind of element that it is.
      @param {(successor: HTMLElement) => void} act
      @param {boolean} repeated The second half of a double click is not missed if it comes to nothing. */
  function hold(element, selector, act, repeated) {
    const name = nameOf(element);
    const panelId = element.closest("[data-panel]")?.id ?? "";
    const namesakes = () =>
      [...document.querySelectorAll(`#${panelId} :is(${selector})`)].filter((one) => nameOf(one) === name);
    const place = namesakes().indexOf(element);
    element.dataset.held = "";
    held.add(() => {
      const panel = document.getElementById(panelId);
      const left = panel && !Lagscope.inView(panel);
      if (panel && !left && isStale(panel)) return false;
      delete element.dataset.held;
      if (left) return true;
      const successor = namesakes()[place];
      const lapsed = `“${name}” was not applied: after your last change it is no longer offered.`;
      if (successor instanceof HTMLElement) act(successor);
      else if (!repeated) Lagscope.status(lapsed, { failed: true });
      return true;
    });
  }

  Lagscope.onDrawn(() => {
    for (const click of [...held]) if (click()) held.delete(click);
  });

  addEventListener(
    "click",
    (event) => {
      const button = around(event.target, PRESSABLE);
      // A control names its setting, so it cannot go stale.
      if (!button || !isStale(button) || button.closest("[data-binding]")) return;
      event.preventDefault();
      event.stopPropagation();
      hold(button, PRESSABLE, (successor) => successor.click(), event.detail > 1);
    },
    true,
  );

  /** The latest press on a button or a plot.
      @type {{ target: HTMLElement, x: number, y: number, second: boolean } | null} */
  let press = null;
  /** A click on a zoomed plot, which waits in case a second makes it a double click.
      @type {{ x: number, y: number, timer: number } | null} */
  let first = null;
  let released = Promise.resolve();
  let release = () => {};

  addEventListener(
    "pointerdown",
    ({ target: pressed, button, clientX: x, clientY: y }) => {
      release();
      const target = button ? null : around(pressed, `${PRESSABLE}, summary, ${PLOT_AREA}`);
      const second = Boolean(first && isNear(first, x, y));
      if (second) clearTimeout(first?.timer);
      first = null;
      press = target && { target, x, y, second };
      if (press) released = new Promise((resolve) => (release = resolve));
    },
    true,
  );
  for (const type of ["pointerup", "pointercancel", "contextmenu"]) addEventListener(type, () => release(), true);
  addEventListener("blur", () => release());

  /* An answer that came during a press would move or change what is being pressed. */
  const plainFetch = window.fetch;
  window.fetch = async (resource, options) => {
    const response = await plainFetch(resource, options);
    await released;
    return response;
  };

  /* The scripts redraw a few buttons themselves, and a browser clicks none that was replaced. */
  addEventListener("pointerup", ({ target, pointerType }) => {
    if (!press || press.target.isConnected || pointerType !== "mouse") return;
    const [button, name] = [around(target, PRESSABLE), nameOf(press.target)];
    press = null;
    if (button && nameOf(button) === name) button.click();
  });

  /** Plotly's own click reports the last hover, which it throttles, so it can name an earlier point
      or none. Ending the hover clears the throttle, and the next one is then answered at once.
      @type {(plot: Plot, area: Element, x: number, y: number) => Point[]} */
  function pointsAt(plot, area, x, y) {
    /** @type {Point[]} */
    let found = [];
    /** @type {(event: { points: Point[] }) => void} */
    const note = ({ points }) => void (found = points);
    Plotly.Fx.unhover(plot);
    plot.on("plotly_hover", note);
    area.dispatchEvent(new MouseEvent("mousemove", { clientX: x, clientY: y }));
    plot.removeListener("plotly_hover", note);
    return found;
  }

  /** Heard at the window, so after Plotly has ended its drag.
      @param {MouseEvent | TouchEvent} event */
  function plotClicked(event) {
    const end = "changedTouches" in event ? event.changedTouches[0] : event;
    if (!press?.target.matches(PLOT_AREA)) return;
    const { target, x, y, second } = press;
    press = null;
    const frame = around(target, ".graph");
    const plot = /** @type {Plot | null} */ (around(target, ".js-plotly-plot"));
    if (!frame || !plot || !isNear({ x, y }, end.clientX, end.clientY)) return;
    if (second) return /** @type {HTMLElement | null} */ (frame.querySelector(".tool-reset"))?.click();
    const points = pointsAt(plot, target, x, y);
    /** @type {(graph: HTMLElement) => Changes | null | undefined} */
    const changesIn = (graph) => points.map((point) => Lagscope.clickChanges(graph, point)).find(Boolean);
    /** @type {(graph: HTMLElement) => void} */
    const apply = (graph) => Lagscope.change(changesIn(graph) ?? {});
    const act = () => {
      if (!changesIn(frame)) return;
      if (isStale(frame)) hold(frame, ".graph", apply, event.detail > 1);
      else apply(frame);
    };
    if (!frame.matches(".zoomed, .widened")) return act();
    const timer = setTimeout(() => {
      if (first?.timer === timer) first = null;
      if (Lagscope.inView(frame)) act();
    }, DOUBLE_CLICK_MS);
    first = { x, y, timer };
  }
  addEventListener("mouseup", plotClicked);
  addEventListener("touchend", plotClicked);
})();
