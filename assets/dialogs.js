/* Opens and closes the page's dialogs, and asks short questions in one. */
(() => {
  const { element } = Lagscope;

  Lagscope.onClick("[data-opens]", (button) => {
    const dialog = document.getElementById(button.dataset.opens);
    dialog.showModal();
    dialog.dispatchEvent(new Event("lagscope:opened", { bubbles: true }));
    Lagscope.redraw(...[...dialog.querySelectorAll("[data-panel]")].map((one) => one.dataset.panel));
  });
  Lagscope.onClick("dialog :is([data-close], [data-set])", (button) => button.closest("dialog").close());

  /* A press on the backdrop is reported as one on the dialog, outside its box. */
  addEventListener("pointerdown", ({ target, clientX: x, clientY: y }) => {
    if (!(target instanceof HTMLDialogElement)) return;
    const { left, right, top, bottom } = target.getBoundingClientRect();
    if (x < left || x > right || y < top || y > bottom) target.close();
  });

  /* `act` gets the text of the field, if there is one. Its error is shown, and the question stays.
     `text` is one paragraph or several. Without `confirm`, the dialog only tells of an `error`. */
  Lagscope.ask = ({ title, text, field, error, confirm, act }) => {
    const input = field && element(field.rows ? "textarea" : "input", { className: "field", required: true, ...field });
    const problem = element("p", { className: "problem", role: "alert", hidden: !error }, error?.message ?? "");
    const cancel = element("button", { type: "button", className: "button" }, confirm ? "Cancel" : "Close");
    const form = element(
      "form",
      { className: "stack" },
      element("h2", {}, title),
      ...[text].flat().map((paragraph) => element("p", {}, paragraph)),
      input ?? "",
      problem,
      element("div", { className: "row" }, confirm ? element("button", { className: "button primary" }, confirm) : "", cancel),
    );
    const dialog = element("dialog", { className: "question", ariaLabel: title }, form);
    cancel.onclick = () => dialog.close();
    dialog.onclose = () => dialog.remove();
    form.onsubmit = async (event) => {
      event.preventDefault();
      try {
        await act(input?.value);
        dialog.close();
      } catch ({ message }) {
        Object.assign(problem, { hidden: false, textContent: message });
      }
    };
    document.body.append(dialog);
    dialog.showModal();
    if (input) input.select();
    else cancel.focus();
  };
})();
