/* Says when the open model joins those under Compare, and keeps them through Back and Forward. */
(() => {
  /** @typedef {Record<string, string | string[]>} Params */
  const recorder = () => /** @type {HTMLElement} */ (document.getElementById("recorder"));
  /** @type {() => { tabs: string[], fit: string[], most: Record<string, number> }} */
  const rules = () => JSON.parse(recorder().dataset.rules ?? "");
  /** @type {(params: Params) => string} */
  const fitIn = (params) => JSON.stringify(rules().fit.map((name) => params[name]));

  /** The settings whose fit is left alone on a tab that has no use for it: at first, the link's.
      @type {Params} */
  let resting = {};

  function review() {
    const params = Lagscope.params();
    if (params.data !== resting.data) resting = params;
    const isDue = rules().tabs.includes(String(params.tab)) || fitIn(params) !== fitIn(resting);
    recorder().hidden = !(params.data && params.model && isDue);
  }
  Lagscope.onChange(review);

  /* A new entry would outdate a backtest that has just been started. */
  Lagscope.onClick(".job [data-command=start]", () => {
    resting = Lagscope.params();
    review();
  });

  /* A fit is no step in the history, so a place there gains the entries that it does not know. */
  Lagscope.comparedAt = (place) => {
    const now = Lagscope.params();
    if (now.data !== place.data || !recorder()) return {};
    const known = [place.compare, place.tried].flat();
    const gains = Object.entries(rules().most).flatMap(([name, most]) => {
      const gained = [now[name] ?? []].flat().filter((entry) => !known.includes(entry));
      return gained.length ? [[name, [place[name] ?? [], gained].flat().slice(-most)]] : [];
    });
    return Object.fromEntries(gains);
  };
})();
