/* Shows each control its setting, and records what the user enters in it. */
(() => {
  const PAUSE_MS = 450;
  const shown = new Map();
  const nameOf = (id) => [id.setting, id.kind, id.key, id.at, id.unset].join("\n");
  const bindingOf = (part) => JSON.parse(part.closest("[data-binding]").dataset.binding);
  const same = (a, b) => JSON.stringify(a) === JSON.stringify(b);
  const BY_COLUMN = ["regressor_lag", "regressor_form", "transfer"];
  const prefixOf = (setting, key) => key + (BY_COLUMN.includes(setting) ? ":" : "=");

  function textOf({ setting, key, unset }) {
    const value = Lagscope.get(setting);
    if (!key) return value ?? unset;
    if (setting === "model") return Lagscope.notation.readOrder(Lagscope.params(), key);
    return value?.find((entry) => entry.startsWith(prefixOf(setting, key)))?.slice(key.length + 1) ?? unset;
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
      const gone = (Lagscope.get("regressor") ?? []).filter((column) => !text.includes(column));
      const isKept = (entry) => !gone.includes(entry.replace(/:[^:]*$/, ""));
      const kept = BY_COLUMN.map((name) => [name, Lagscope.get(name)?.filter(isKept)]);
      return { regressor: text, ...Object.fromEntries(kept) };
    }
    const isTypedList = kind === "text" && Lagscope.config.repeatable.includes(setting);
    // Among recurring days, a date after a comma goes with the name before it.
    const separator = setting === "recurring" ? /\s*,(?!\s*\d{4}\D)\s*/ : /\s*,\s*/;
    if (!key) return { [setting]: isTypedList ? text.split(separator).filter(Boolean) : text };
    if (setting === "model") return { model: Lagscope.notation.withOrder(Lagscope.params(), key, text) };
    const prefix = prefixOf(setting, key);
    const others = (Lagscope.get(setting) ?? []).filter((entry) => !entry.startsWith(prefix));
    return { [setting]: text === "" ? others : [...others, prefix + text] };
  }

  function show() {
    for (const control of document.querySelectorAll("[data-binding]")) {
      const id = bindingOf(control);
      const value = valueFor(id);
      if (id.kind === "segments") {
        for (const option of control.querySelectorAll(".segments button")) {
          const pressed = String(option.value === value);
          if (option.ariaPressed !== pressed) option.ariaPressed = pressed;
        }
        continue;
      }
      if (id.setting === "model" && id.key) lock(control, value === null);
      const props = window.dash_component_api.getLayout(id)?.props;
      if (!props || (props.value !== undefined && same(shown.get(nameOf(id))?.setting, value))) continue;
      shown.set(nameOf(id), { setting: value, control: value });
      window.dash_clientside.set_props(id, { value, ...optionsWith(value, props.options) });
    }
  }

  function lock(stepper, isLocked) {
    stepper.title = isLocked ? "This model is not written as orders. Edit its text instead." : "";
    for (const part of stepper.querySelectorAll("button, input")) part.disabled = isLocked;
  }

  /* Called with the layout, each view and each answer, before drawing. A control drawn without a value would
     empty itself a moment later, over whatever it had been given or the user had entered in the meantime. */
  Lagscope.fillControls = ({ props }) => fill(props);

  function fill(props) {
    for (const child of [props.children].flat()) if (child?.props) fill(child.props);
    const { id, options } = props;
    if (!id?.setting) return;
    const isTyped = typing && nameOf(typing.id) === nameOf(id);
    let value = isTyped ? typing.value : window.dash_component_api.getLayout(id)?.props?.value;
    if (value === undefined) {
      value = valueFor(id);
      shown.set(nameOf(id), { setting: value, control: value });
    }
    Object.assign(props, { value }, optionsWith(value, options));
  }

  /* A list clears a value that is not among its options, which would pass for the user's doing. */
  function optionsWith(value, options) {
    const unlisted = [value].flat().filter((one) => one && options?.every((option) => option.value !== one));
    return unlisted.length ? { options: [...options, ...unlisted.map((one) => ({ value: one, label: one }))] } : {};
  }

  /* Dash calls this when any control changes. */
  window.dash_clientside.lagscope.controlsChanged = () => {
    const [controls] = window.dash_clientside.callback_context.inputs_list;
    for (const { id } of controls) {
      const value = window.dash_component_api.getLayout(id)?.props?.value;
      const last = shown.get(nameOf(id));
      if (value === undefined || !last || same(last.control, value)) continue;
      // Text is taken as it is typed. What a box says later is stale, as when Back has hidden it.
      if (id.kind === "text") shown.delete(nameOf(id));
      else record(id, value, last);
    }
    show();
  };

  /* The control keeps what was typed, even where the setting comes to a default or is trimmed. */
  function record(id, value, last) {
    last.control = value;
    if (id.kind === "number" && value === null) return;
    recording = { id, last };
    const own = draft?.name === nameOf(id) ? draft : {};
    const text = String(value);
    // What was fitted at the last pause leaves Compare, if it proves to have been half typed.
    const undone = { ...own.undone, ...(own.text && addsTo(own.text, text) && { tried: own.tried }) };
    const altered = Lagscope.change(changeFor(id, value), id.kind === "choice" ? "push" : "replace", undone);
    Object.assign(own, { undone: altered, text, tried: Lagscope.get("tried") });
    recording = null;
  }

  function addsTo(before, after) {
    let found = 0;
    for (const letter of after.split("")) if (letter === before[found]) found++;
    return found === before.length && after.length > found;
  }

  /* The box that is being typed in. What a pause made of "1" is undone when that has become "168". */
  let draft = null;

  let recording = null;
  Lagscope.onChange(() => {
    if (recording) recording.last.setting = valueFor(recording.id);
    show();
  });
  Lagscope.onDrawn(show);

  /* What is typed counts after a pause, and at once on Enter or on leaving the box. */
  let typing = null;
  function takeTyped() {
    if (!typing) return;
    const { id, value, timer } = typing;
    typing = null;
    clearTimeout(timer);
    // Dash would go on reporting the text from before, which would then be recorded over this.
    if (window.dash_component_api.getLayout(id)?.props) window.dash_clientside.set_props(id, { value });
    const last = shown.get(nameOf(id));
    if (last) record(id, value, last);
  }
  document.addEventListener("input", ({ target }) => {
    if (!target.matches(".control:is(.text, .stepper) input")) return;
    clearTimeout(typing?.timer);
    const name = nameOf(bindingOf(target));
    if (draft?.name !== name) draft = { name, undone: {} };
    const value = target.type === "number" ? target.valueAsNumber : target.value;
    const usable = target.validity.valid && !Number.isNaN(value);
    typing = usable ? { id: bindingOf(target), value, timer: setTimeout(takeTyped, PAUSE_MS) } : null;
  });
  function endDraft() {
    takeTyped();
    draft = null;
  }
  document.addEventListener("keydown", ({ key }) => key === "Enter" && endDraft(), true);
  document.addEventListener("focusout", endDraft, true);
  addEventListener("popstate", () => (draft = null));

  Lagscope.onClick("[data-binding] .segments button", (option) =>
    Lagscope.change(changeFor(bindingOf(option), option.value)),
  );

  Lagscope.onClick("[data-step]", (button) => {
    endDraft();
    const id = bindingOf(button);
    const value = valueFor(id) + Number(button.dataset.step);
    if (value >= button.parentElement.querySelector("input").min) Lagscope.change(changeFor(id, value), "replace");
  });

  /* Dash's components draw their inputs unlabelled, and some only after the page has loaded. */
  function label() {
    // The button takes over the tab stop that controls.css hides.
    for (const button of document.querySelectorAll(".dash-dropdown[tabindex='-1']")) button.tabIndex = 0;
    const unlabelled = ".control :is(input:not([type=radio], [type=checkbox]), textarea, [role=slider])";
    for (const input of document.querySelectorAll(`${unlabelled}:not([data-labelled])`)) {
      input.ariaLabel = input.closest(".control").ariaLabel;
      input.dataset.labelled = "";
    }
  }
  new MutationObserver((records) => {
    if (records.some(({ target }) => !target.closest(".graph"))) label();
  }).observe(document.body, { subtree: true, childList: true });
})();
