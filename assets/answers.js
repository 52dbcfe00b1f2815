/* Fetches a panel from its callback, and draws it.
   Dash's own queue would do the same, but each of its steps consults every mounted component. */
(() => {
  const PROPERTIES = ["children", "data-answered"];

  /** @type {(panel: HTMLElement, value: object) => string} */
  function callbackRequest({ id, dataset }, value) {
    const input = `request-${dataset.panel}`;
    return JSON.stringify({
      output: `..${PROPERTIES.map((property) => `${id}.${property}`).join("...")}..`,
      outputs: PROPERTIES.map((property) => ({ id, property })),
      inputs: [{ id: input, property: "data", value }],
      changedPropIds: [`${input}.data`],
    });
  }

  /* status.js reports a request that fails, and its panel stays stale. */
  Lagscope.drawPanel = async (panel, request, isLatest) => {
    const answer = await fetch(`${Lagscope.config.prefix}_dash-update-component`, {
      method: "POST",
      headers: { "Content-Type": "application/json" },
      body: callbackRequest(panel, request),
    })
      .then((response) => response.json())
      .catch(() => null);
    const props = answer?.response?.[panel.id];
    if (!props || !panel.isConnected || !isLatest()) return;
    Lagscope.fillControls({ props });
    dash_clientside.set_props(panel.id, props);
  };
})();
