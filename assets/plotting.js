/* Has Plotly ready before the first plot needs it. Dash would fetch it only then. */
(() => {
  const { config, element } = Lagscope;
  /** @type {Promise<unknown> | null} */
  let loading = null;

  /** @type {() => Promise<unknown>} */
  const load = () =>
    (loading ??= new Promise((onload, reject) => {
      const onerror = () => {
        loading = null;
        reject(new Error("Plotly's script did not load."));
      };
      document.head.append(element("script", { src: config.plotly, onload, onerror }));
    }));

  /* Dash awaits whatever has this name, and so fetches no second copy. Plotly then takes the name. */
  /** @type {PromiseLike<unknown>} */
  const standIn = { then: (loaded, failed) => load().then(loaded, failed) };
  Object.assign(window, { Plotly: standIn });

  Lagscope.whenPlotlyRests = () => Promise.allSettled([loading]);

  const isOpen = () => Boolean(Object.keys(Lagscope.params()).length || location.hash);

  /* The first plot takes several times as long as the next, so one is drawn out of sight. */
  async function rehearse() {
    const asked = fetch(`${config.prefix}_rehearsal`).then((response) => response.json());
    const [figures] = await Promise.all([asked, load()]);
    if (isOpen()) return;
    const stage = element("div", { className: "rehearsal" });
    document.body.append(stage);
    try {
      for (const figure of figures) await Plotly.react(stage, figure);
    } finally {
      Plotly.purge(stage);
      stage.remove();
    }
  }

  /* A failure here costs only time: the first real plot tries again, and reports its own. */
  const ignore = () => {};
  if (isOpen()) load().catch(ignore);
  else {
    // Running Plotly's script holds the page up, so the first screen comes first.
    const start = () => requestAnimationFrame(() => rehearse().catch(ignore));
    document.addEventListener("lagscope:change", start, { once: true });
  }
})();
