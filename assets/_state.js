/* The page's whole state: the settings as text by name, kept in the address bar.
   The scripts are joined in the order of their names, and the others build on this one. */
(() => {
  const Lagscope = (window.Lagscope ||= {});
  const config = JSON.parse(document.getElementById("lagscope-config").textContent);
  const isRepeatable = (name) => config.repeatable.includes(name);
  let state = fromQuery(location.search);
  let unwritten = null;

  function fromQuery(search) {
    const found = Object.create(null);
    for (const [name, value] of new URLSearchParams(search)) {
      if (value === "" || (name === "v" && value === config.version)) continue;
      found[name] = isRepeatable(name) ? [...(found[name] ?? []), value] : value;
    }
    return found;
  }

  function toQuery(params) {
    const readable = (text) =>
      encodeURIComponent(text.toWellFormed?.() ?? text)
        .replace(/%20/g, "+")
        .replace(/%(2C|3A)/g, decodeURIComponent);
    const pairs = Object.entries(params).flatMap(([name, values]) =>
      [values].flat().map((value) => `${readable(name)}=${readable(value)}`),
    );
    if (pairs.length && !("v" in params)) pairs.unshift(`v=${config.version}`);
    return pairs.length ? `?${pairs.join("&")}` : "";
  }

  /* "+name", "-name" and "~name" add, remove and toggle one entry of a list. */
  function withListEdits(changes) {
    const plain = {};
    for (const [key, value] of Object.entries(changes)) {
      const [, sign, name] = key.match(/^([-+~]?)(.*)$/s);
      let entries = plain[name] ?? state[name] ?? [];
      for (const entry of sign ? [value].flat().map(String) : []) {
        const remove = sign === "-" || (sign === "~" && entries.includes(entry));
        entries = entries.filter((other) => other !== entry).concat(remove ? [] : [entry]);
      }
      plain[name] = sign ? entries : value;
    }
    return plain;
  }

  function applied(before, changes) {
    const after = Object.assign(Object.create(null), before);
    for (const [name, value] of Object.entries(changes)) {
      const text = isRepeatable(name) ? [value ?? []].flat().map(String) : String(value ?? "");
      if (!text.length || text === config.defaults[name]) delete after[name];
      else after[name] = text;
    }
    return after;
  }

  /* Browsers limit how often the address may be replaced, and a dragged slider exceeds that. */
  function replaceAddress() {
    if (unwritten) return void (unwritten.due = true);
    writeAddress();
    unwritten = { due: false };
    setTimeout(() => {
      const { due } = unwritten;
      unwritten = null;
      if (due) replaceAddress();
    }, 120);
  }

  function writeAddress() {
    history.replaceState(null, "", location.pathname + toQuery(state));
  }

  function adopt(next, how) {
    if (toQuery(next) === toQuery(state)) return;
    if (how === "push") {
      if (unwritten?.due) writeAddress();
      history.pushState(null, "", location.pathname + toQuery(next));
    }
    state = next;
    if (how === "replace") replaceAddress();
    announce();
  }

  function announce() {
    if (document.body.dataset.ready) document.dispatchEvent(new Event("lagscope:change"));
  }

  /* `history` is "push" for a step that Back should undo, and "replace" for an adjustment.
     It returns the old values of what it altered. Given back as `undone`, those are restored first. */
  function change(given, history = "push", undone = {}) {
    const { "*": _, ...changes } = withListEdits(given);
    const fresh = "*" in given || ("data" in changes && changes.data !== state.data);
    const kept = Object.entries(applied(state, undone)).filter(([name]) => !fresh || config.lasting.includes(name));
    const before = Object.fromEntries(kept);
    const after = applied(before, Lagscope.notation.reconciled(before, changes, fresh));
    if (Lagscope.notation.outdatesConstant(before, after) && !("constant" in changes)) delete after.constant;
    const was = fresh ? after.was : Lagscope.wasAfter(before, after, "was" in changes);
    if (was?.length) after.was = was;
    else delete after.was;
    adopt(after, history);
    const altered = Object.keys({ ...before, ...after }).filter((name) => String(before[name]) !== String(after[name]));
    return Object.fromEntries(altered.map((name) => [name, before[name] ?? null]));
  }

  Object.assign(Lagscope, {
    config,
    change,
    params: () => ({ ...state }),
    get: (name) => state[name] ?? config.defaults[name],
    link: () => location.origin + location.pathname + toQuery(state),
    open: (params, history = "push") => change({ "*": null, ...params }, history),
    /* Settings that the page once held, with nothing implied from them. */
    restore: (params) => adopt(applied({}, params), "push"),
    onChange: (listener) => document.addEventListener("lagscope:change", listener),
    onDrawn: (listener) => document.addEventListener("lagscope:drawn", listener),
    onClick: (selector, listener) =>
      document.addEventListener("click", (event) => {
        const target = event.target.closest?.(selector);
        if (target) listener(target, event);
      }),
    element: (tag, properties, ...children) => {
      const element = Object.assign(document.createElement(tag), properties);
      element.append(...children);
      return element;
    },
  });

  (window.dash_clientside ||= {}).lagscope ||= {};
  window.dash_clientside.lagscope.start = () => {
    state = applied(state, Lagscope.notation.implied(state));
    writeAddress();
    document.body.dataset.ready = "true";
    announce();
  };

  addEventListener("popstate", () => {
    if (unwritten) unwritten.due = false;
    const params = fromQuery(location.search);
    const compared = Lagscope.comparedAt(params);
    adopt(applied(params, { ...Lagscope.notation.implied(params), ...compared }), "none");
    if (Object.keys(compared).length) writeAddress();
  });

  Lagscope.onClick("[data-set]", (button) => {
    const changes = JSON.parse(button.dataset.set);
    // A button brings another model, where typing edits one. What belonged to the last then goes.
    const newModel = "model" in changes && changes.model !== state.model;
    change(newModel ? { fix: null, ...(state.model && { constant: null }), ...changes } : changes);
  });
})();
