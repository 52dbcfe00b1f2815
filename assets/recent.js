/* Tells the server where the work has got to, and works the buttons of the recent analyses. */
(() => {
  const SETTLED_MS = 2000;
  const MOST_SENT = 5;
  // The latest settings that the server has not heard of. It notes the last without a mistake.
  let unsent = [];
  let timer = null;

  const redraw = () => Lagscope.redraw("recent", "latest");
  const redrawAll = () => Lagscope.redraw(...[...document.querySelectorAll("[data-panel]")].map((one) => one.dataset.panel));

  async function send() {
    clearTimeout(timer);
    const [params, before] = [unsent.at(-1), unsent.slice(0, -1)];
    unsent = [];
    // The page itself explains a failing server, and this list can do without one entry.
    if (params) await Lagscope.post("_recent", { command: "visit", params, before }).then(redraw, () => {});
  }

  /* Settings are noted once they rest, and at once when their series is left. */
  Lagscope.onChange(() => {
    const [params, last] = [Lagscope.params(), unsent.at(-1)];
    if (last && Lagscope.seriesOf(last) !== Lagscope.seriesOf(params)) send();
    if (!params.data) return;
    unsent = [...unsent, params].slice(-MOST_SENT);
    clearTimeout(timer);
    timer = setTimeout(send, SETTLED_MS);
  });
  document.addEventListener("lagscope:opened", send);
  document.addEventListener("visibilitychange", send);

  async function carryOut(order) {
    if (order.command === "keep") return Lagscope.keepChosen(order.params);
    await Lagscope.post("_recent", order);
    if (order.command !== "delete") return redraw();
    if (order.params.data === Lagscope.get("data")) Lagscope.open({});
    document.dispatchEvent(new Event("lagscope:deleted"));
    redrawAll();
  }
  /* What was drawn before, here or in a page that Back revives, may be of data that has gone. */
  addEventListener("pageshow", ({ persisted }) => persisted && redrawAll());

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
      text: [
        order.details,
        `The data is erased${["", ", with its analysis under Recent"][order.analyses] ?? `, with its ${order.analyses} analyses under Recent`}. ` +
          "Every link to it will say so. This cannot be undone.",
      ],
      confirm: "Delete",
      act: () => carryOut(order),
    }),
  };

  Lagscope.onClick("[data-recent]", (button) => {
    const order = JSON.parse(button.dataset.recent);
    const question = QUESTIONS[order.command]?.(order, button.dataset.subject);
    if (question) Lagscope.ask(question);
    else carryOut(order).catch((error) => Lagscope.ask({ title: button.dataset.subject, text: [], error }));
  });
})();
