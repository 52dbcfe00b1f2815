/* Sends the model lab's simulation to Identify. */
Object.assign(window.dash_clientside.lagscope, {
  sendSimulation(click) {
    Lagscope.status("Storing the simulation", { progress: true });
    const own = Object.entries(Lagscope.params()).filter(([name]) => name.startsWith("lab_"));
    return { click, params: Object.fromEntries(own) };
  },
  openSimulation({ params, error }) {
    Lagscope.status(error, { failed: Boolean(error) });
    if (params) Lagscope.open(params);
  },
});
