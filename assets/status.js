/* One line at the foot of the page, for progress and for failures that belong to no panel. */
(() => {
  const { element } = Lagscope;
  const box = element("div", { id: "status", role: "status" });
  document.body.append(box);
  let shownAction;

  /* `progress` is a fraction, or true where it is unknown. `action` is [label, function]. */
  Lagscope.status = (text, { progress, action, failed } = {}) => {
    // A button that is replaced loses the click and the focus that it has.
    const bar = action && action === shownAction && box.querySelector("progress");
    shownAction = action;
    if (bar) {
      box.firstChild.textContent = bar.ariaLabel = text;
      return progress === true ? bar.removeAttribute("value") : void (bar.value = progress);
    }
    box.className = failed ? "failed" : "";
    box.replaceChildren(...(text ? [element("p", {}, text)] : []));
    if (progress !== undefined) {
      box.append(element("progress", { ariaLabel: text, ...(progress !== true && { value: progress }) }));
    }
    for (const [label, act] of [action, failed && ["Dismiss"]].filter(Boolean)) {
      const onclick = () => (Lagscope.status(), act?.());
      box.append(element("button", { className: "button", onclick }, label));
    }
  };

  /* Nothing else reports a failed request for a panel or a callback. */
  const plainFetch = window.fetch;
  window.fetch = async (resource, options) => {
    if (!String(resource).includes("_dash-update-component")) return plainFetch(resource, options);
    const failure = (text) =>
      Lagscope.status(`${text} Your settings are safe in the address bar.`, {
        failed: true,
        action: ["Try again", () => Lagscope.redraw()],
      });
    try {
      const response = await plainFetch(resource, options);
      if (!response.ok) {
        const answer = await response.clone().json().catch(() => ({}));
        failure(answer.error ?? `The server refused a request (status ${response.status}).`);
      }
      return response;
    } catch (error) {
      failure("The server cannot be reached. Check that Lagscope is still running.");
      throw error;
    }
  };
})();
