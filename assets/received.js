/* An analysis that came by a link: opens its reasoning, and keeps in `was` the old value of whatever is changed.
   The link that is sent back then lists those changes, though the server holds no history. */
(() => {
  /** @typedef {Record<string, string | string[]>} Params */
  const KEY = "lagscope-arrival";
  const { sent, decisions, repeatable } = Lagscope.config;

  /** The settings at which this tab was opened by a link. They outlast a reload.
      @type {Params | null} */
  let arrival = null;

  /** @param {Params | null} params */
  function remember(params) {
    arrival = params;
    try {
      sessionStorage.setItem(KEY, JSON.stringify(params));
    } catch {
      // Without storage, a reload forgets only a link that has not been changed yet.
    }
  }

  /** @returns {Params | null} */
  function recalled() {
    try {
      return JSON.parse(sessionStorage.getItem(KEY) ?? "null");
    } catch {
      return null;
    }
  }

  /** @type {(one: Params, other: Params, names?: string[]) => string[]} */
  const differing = (one, other, names = sent) =>
    names.filter((name) => JSON.stringify(one[name]) !== JSON.stringify(other[name]));
  /** @type {(params: Params, names: string[]) => boolean} */
  const isTheArrival = (params, names) => arrival !== null && !differing(arrival, params, ["data", ...names]).length;

  /** The settings with the changes in `was` undone.
      @param {Params} params */
  function undone({ was = [], ...params }) {
    const entries = [was].flat().map((entry) => entry.split(/=(.*)/s));
    for (const [name] of entries) delete params[name];
    for (const [name, value] of entries.filter(([name, value]) => value && sent.includes(name))) {
      params[name] = repeatable.includes(name) ? [params[name] ?? [], value].flat() : value;
    }
    return params;
  }

  /** The entries that lead from these settings back to the base. Back at the arrival, they are those that it had.
      @type {(base: Params, params: Params) => string[]} */
  function entriesFor(base, params) {
    const changed = differing(base, params);
    if (!changed.length) return isTheArrival(params, sent) ? [arrival?.was ?? []].flat() : [];
    return changed.flatMap((name) => [base[name] ?? ""].flat().map((value) => `${name}=${value}`));
  }

  /** @param {boolean} open */
  function showReasoning(open) {
    const card = document.getElementById("reasoning");
    if (!card || card.hidden !== open) return;
    card.hidden = !open;
    document.getElementById("reasoning-open")?.setAttribute("aria-expanded", String(open));
    document.body.classList.toggle("reasoning", open);
    Lagscope.redraw("note", "reasons");
  }

  /* Each sender's changes are counted from the link that they were sent, not from the first of a chain.
     A change that gives `was` itself is not listed, and leaves an untouched link untouched. */
  Lagscope.wasAfter = (before, after, isGiven) => {
    const isUntouched = isTheArrival(before, [...sent, "was"]);
    if (isGiven && isUntouched) remember(after);
    if (isGiven) return [after.was ?? []].flat();
    if (isUntouched && differing(before, after).length) queueMicrotask(() => showReasoning(false));
    if (isUntouched || before.was) return entriesFor(isUntouched ? before : undone(before), after);
    return [];
  };

  Lagscope.received = () => {
    const params = Lagscope.params();
    const hasReasoning = Boolean(params.data && !params.guide && decisions.some((name) => name in params));
    remember(hasReasoning ? params : null);
    // A link that was cut short has a notice of its own.
    showReasoning(hasReasoning && (!params.model || Boolean(Lagscope.model.parse(String(params.model), 12))));
  };

  const [loading] = /** @type {PerformanceNavigationTiming[]} */ (performance.getEntriesByType("navigation"));
  const isOwn = location.hash === "#own";
  function start() {
    if (loading?.type !== "navigate") arrival = recalled();
    else if (isOwn) remember(null);
    else Lagscope.received();
  }
  document.addEventListener("lagscope:change", start, { once: true });

  /** @type {unknown} */
  let data;
  Lagscope.onChange(() => {
    const params = Lagscope.params();
    if (data && params.data !== data) showReasoning(false);
    data = params.data;
  });

  Lagscope.onClick("[data-reasoning]", () => {
    const opener = document.getElementById("reasoning-open");
    showReasoning(opener?.ariaExpanded !== "true");
    opener?.focus({ preventScroll: true });
  });

  Lagscope.onClick("[data-received]", ({ dataset }) => {
    const params = Lagscope.params();
    if (dataset.received === "forget") remember(null);
    const kept = dataset.received === "back" ? undone(params) : params;
    Lagscope.restore({ ...kept, was: entriesFor(kept, kept) });
    document.getElementById("main")?.focus({ preventScroll: true });
  });
})();
