/* Offers to keep an earlier analysis, when a file with the same columns is opened with no settings.
   The offer is not in the address, so that a link to the new file says nothing of the old one. */
(() => {
  const { element } = Lagscope;
  const box = element("section", { id: "offer", ariaLabel: "Keep the analysis", ariaLive: "polite" });
  document.body.append(box);
  /** @typedef {Record<string, string | string[]>} Params */
  /** @typedef {{ name: string, question: string, params: Params }} Offer */
  /** By the new file's id. One that was declined, or has not come, is null.
      @type {Map<unknown, Offer | null>} */
  const offers = new Map();
  /** @type {Params} */
  let left = {};
  /** @type {Offer | null | undefined} */
  let shown = null;

  /** @param {Params} params */
  const isBare = (params) =>
    Object.keys(params).every((name) => ["data", "tab", ...Lagscope.config.lasting].includes(name));

  /** @param {string} label @param {string} className @param {() => void} onclick */
  const button = (label, className, onclick) => element("button", { type: "button", className, onclick }, label);

  function show() {
    const { data, model, earlier } = Lagscope.params();
    const offer = model || earlier ? null : offers.get(data);
    if (offer === shown) return;
    shown = offer;
    if (!offer) return box.replaceChildren();
    const keep = () => {
      Lagscope.restore(offer.params);
      document.getElementById("main")?.focus({ preventScroll: true });
    };
    const decline = () => (offers.set(data, null), show());
    box.replaceChildren(
      element("p", {}, "This file has the same columns as ", element("strong", {}, offer.name), `. ${offer.question}`),
      element(
        "div",
        { className: "row" },
        button("Keep the analysis", "button primary", keep),
        button("Start afresh", "button", decline),
      ),
    );
  }

  /** @param {unknown} data */
  async function ask(data) {
    offers.set(data, null);
    // The page itself explains a failing server.
    const offer = await Lagscope.post("_offer", { data, left }).catch(() => null);
    if (offer?.params) offers.set(data, offer);
    show();
  }

  Lagscope.onChange(() => {
    const params = Lagscope.params();
    if (params.data && isBare(params) && !offers.has(params.data)) ask(params.data);
    if (params.data) left = params;
    show();
  });
})();
