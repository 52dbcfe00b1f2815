/* Tells the server where the work has got to, and works the buttons of the recent analyses. */
(() => {
  const SETTLED_MS = 2000;
  let unsent = null;
  let timer = null;

  const redraw = () => Lagscope.redraw("recent", "latest");

  async function send() {
    clearTimeout(timer);
    const params = unsent;
    unsent = null;
    // The page itself explains a failing server, and this list can do without one entry.
    if (params) await Lagscope.post("_recent", { command: "visit", params }).then(redraw, () => {});
  }

  /* Settings are noted once they rest, and at once when their data is left. */
  Lagscope.onChange(() => {
    const params = Lagscope.params();
    if (unsent && unsent.data !== params.data) send();
    if (!params.data) return;
    unsent = params;
    clearTimeout(timer);
    timer = setTimeout(send, SETTLED_MS);
  });
  document.addEventListener("lagscope:opened", send);
  document.addEventListener("visibilitychange", send);

  async function carryOut(order) {
    await Lagscope.post("_recent", order);
    if (order.command === "delete" && order.params.data === Lagscope.get("data")) {
      unsent = null;
      Lagscope.open({});
    }
    redraw();
  }

  const QUESTIONS = {
    name: (order, subject) => ({
      title: "Name this analysis",
      text: "It stays in your list with these settings, whatever you change later.",
      field: { ariaLabel: "Name", value: subject, maxLength: 100 },
      confirm: "Save",
      act: (title) => carryOut({ ...order, title }),
    }),
    delete: (order, subject) => ({
      title: `Delete ${subject}?`,
      text: "The data is erased from this Lagscope, and every link to it will say so. This cannot be undone.",
      confirm: "Delete",
      act: () => carryOut(order),
    }),
  };

  Lagscope.onClick("[data-recent]", (button) => {
    const order = JSON.parse(button.dataset.recent);
    const question = QUESTIONS[order.command]?.(order, button.dataset.subject);
    if (question) Lagscope.ask(question);
    else carryOut(order).catch((error) => Lagscope.status(error.message, { failed: true }));
  });
})();
