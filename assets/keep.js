/* Carries an analysis over to another file, as offered or as chosen under Recent, or to another sheet.
   The offer is not in the address, so that a link to the new file says nothing of the old one. */
(() => {
  const { element } = Lagscope;
  const SERIES = ["data", "sheet", "column", "where"];
  const box = element("section", { id: "offer", ariaLabel: "Keep the analysis", ariaLive: "polite" });
  document.body.append(box);
  /** By the series that is open. One that has not come is null.
      @type {Map<string, Offer | null>} */
  const offers = new Map();
  /** The files for which no offer is wanted. */
  const declined = new Set();
  /** The settings before the latest change, and the last of another file.
      @type {Params} */
  let previous = {};
  let left = previous;
  /** @type {Offer | null | undefined} */
  let shown = null;

  /** @param {Params} params */
  const seriesOf = (params) => JSON.stringify(SERIES.map((name) => params[name]));
  Lagscope.seriesOf = seriesOf;

  /** @param {Params} params */
  const isBare = (params) =>
    Object.keys(params).every((name) => [...SERIES, "tab", ...Lagscope.config.lasting].includes(name));

  /** @param {string} label @param {string} className @param {() => void} onclick */
  const button = (label, className, onclick) => element("button", { type: "button", className, onclick }, label);

  /** @param {Params} params */
  function keep(params) {
    Lagscope.restore(params);
    document.getElementById("main")?.focus({ preventScroll: true });
  }

  function show() {
    const params = Lagscope.params();
    const isSettled = params.model || params.earlier || params.for_all || declined.has(params.data);
    const offer = isSettled ? null : offers.get(seriesOf(params));
    if (offer === shown) return;
    shown = offer;
    if (!offer) return box.replaceChildren();
    box.replaceChildren(
      element("p", {}, "An earlier analysis suits this file: ", element("strong", {}, offer.name)),
      element("p", { className: "note" }, offer.details),
      element("p", {}, offer.question),
      element(
        "div",
        { className: "row" },
        button("Keep the analysis", "button primary", () => keep(offer.params)),
        button("Choose another…", "button", () => document.getElementById("recent-open")?.click()),
        button("Start afresh", "button", () => (declined.add(params.data), show())),
      ),
    );
  }

  /** @param {Params} params */
  async function ask(params) {
    offers.set(seriesOf(params), null);
    // The page itself explains a failing server.
    const offer = await Lagscope.post("_offer", { data: params.data, left, chosen: params }).catch(() => null);
    if (offer?.params) offers.set(seriesOf(params), offer);
    show();
  }

  /** Clears the columns and rows of the last sheet that this one lacks.
      @param {Params} params */
  async function fitToSheet(params) {
    Lagscope.status("Opening the sheet", { progress: true });
    const changes = await Lagscope.post("_misfits", { params }).catch(() => ({}));
    if (seriesOf(Lagscope.params()) === seriesOf(params)) Lagscope.change(changes, "replace");
    Lagscope.status();
  }

  Lagscope.keepChosen = async (old) => {
    const { params } = await Lagscope.post("_keep", { params: Lagscope.params(), old });
    document.querySelector(/** @type {"dialog"} */ ("#recent"))?.close();
    keep(params);
  };

  Lagscope.onChange(() => {
    const params = Lagscope.params();
    if (previous.data && previous.data !== params.data) left = previous;
    else if (previous.data && previous.sheet !== params.sheet) fitToSheet(params);
    previous = params;
    if (params.data && isBare(params) && !offers.has(seriesOf(params))) ask(params);
    show();
  });
  document.addEventListener("lagscope:deleted", () => (offers.clear(), show()));
})();
