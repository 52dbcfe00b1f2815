/* Shows each control its setting, and records what the user enters in it. */
(() => {
  let mounted = [];
  const shown = new Map();
  const nameOf = (id) => [id.setting, id.kind, id.key, id.at, id.unset].join("\n");
  const same = (a, b) => JSON.stringify(a) === JSON.stringify(b);
  const hasKey = (entry, key) => entry.startsWith(`${key}=`);

  function textOf({ setting, key, unset }) {
    const value = Lagscope.get(setting);
    if (!key) return value ?? unset;
    if (setting === "model") return Lagscope.notation.readOrder(Lagscope.params(), key);
    return value?.find((entry) => hasKey(entry, key))?.slice(key.length + 1) ?? unset;
  }

  function valueFor(id) {
    const text = textOf(id);
    if (id.kind === "list") return text || [];
    if (id.kind === "number") return text === "" || isNaN(text) ? null : Number(text);
    return [text].flat().join(", ");
  }

  function changeFor({ setting, key, kind }, value) {
    const text = kind === "list" ? value : String(value ?? "").trim();
    if (setting === "regressor") {
      const isKept = (lag) => text.includes(lag.replace(/:[^:]*$/, ""));
      return { regressor: text, regressor_lag: Lagscope.get("regressor_lag")?.filter(isKept) };
    }
    const isTypedList = kind === "text" && Lagscope.config.repeatable.includes(setting);
    if (!key) return { [setting]: isTypedList ? text.split(/\s*,\s*/).filter(Boolean) : text };
    if (setting === "model") return { model: Lagscope.notation.withOrder(Lagscope.params(), key, text) };
    const others = (Lagscope.get(setting) ?? []).filter((entry) => !hasKey(entry, key));
    return { [setting]: text === "" ? others : [...others, `${key}=${text}`] };
  }

  function show() {
    for (const id of mounted) {
      const value = valueFor(id);
      if (shown.has(nameOf(id)) && same(shown.get(nameOf(id)).setting, value)) continue;
      shown.set(nameOf(id), { setting: value, control: value });
      window.dash_clientside.set_props(id, { value });
    }
  }

  /* Dash calls this when any control changes or appears. One that appears has no value yet. */
  window.dash_clientside.lagscope.controlsChanged = () => {
    const [controls] = window.dash_clientside.callback_context.inputs_list;
    mounted = controls.map(({ id }) => id);
    for (const { id, value } of controls) {
      const last = shown.get(nameOf(id));
      if (value === undefined) shown.delete(nameOf(id));
      else if (last && !same(last.control, value)) record(id, value, last);
    }
    show();
  };

  /* The control keeps what was typed, even where the setting comes to a default or is trimmed. */
  function record(id, value, last) {
    last.control = value;
    if (id.kind === "number" && value === null) return;
    recording = { id, last };
    Lagscope.change(changeFor(id, value), id.kind === "choice" ? "push" : "replace");
    recording = null;
  }

  let recording = null;
  Lagscope.onChange(() => {
    if (recording) recording.last.setting = valueFor(recording.id);
    show();
  });
  Lagscope.onDrawn(show);

  /* Dash's components draw their inputs unlabelled, and some only after the page has loaded. */
  function label() {
    const unlabelled = ".control :is(input:not([type=radio], [type=checkbox]), [role=slider])";
    for (const input of document.querySelectorAll(`${unlabelled}:not([data-labelled])`)) {
      input.ariaLabel = input.closest(".control").ariaLabel;
      input.dataset.labelled = "";
    }
  }
  Lagscope.onDrawn(() => setTimeout(label, 50));
  document.addEventListener("focusin", label);
})();
