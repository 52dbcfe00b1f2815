/* Shows the view that the `tab` setting names, or the welcome screen while there is no data. */
(() => {
  const mounted = new Set();
  let previous = null;

  Lagscope.showTab = () => {
    const views = [...document.querySelectorAll("[data-view]")];
    const named = (name) => views.find((view) => view.dataset.view === name);
    const wanted = named(Lagscope.get("tab"));
    const view = wanted ?? named(Lagscope.config.defaults.tab);
    const needsData = view.dataset.needsData === "true";
    const welcome = needsData && !Lagscope.get("data");

    for (const other of views) other.hidden = other !== view || welcome;
    if (!welcome && !mounted.has(view)) {
      mounted.add(view);
      const children = JSON.parse(window.dash_component_api.getLayout("layouts").props.data[view.dataset.view]);
      Lagscope.fillControls({ props: { children } });
      window.dash_clientside.set_props(view.id, { children, "data-answered": "mounted" });
    }
    document.getElementById("welcome").hidden = !welcome;
    document.getElementById("unknown-tab").hidden = Boolean(wanted);
    document.getElementById("sidebar").hidden = welcome || !needsData;
    for (const group of document.querySelectorAll("[data-tabs]")) {
      const open = group.dataset.tabs.split(" ").includes(view.dataset.view) && !welcome;
      if (group.matches("button")) group.ariaCurrent = String(open);
      else group.hidden = !open;
    }
    for (const tab of document.querySelectorAll("[data-tab]")) {
      tab.ariaCurrent = tab.dataset.tab === view.dataset.view ? "page" : "false";
    }
    const seasons = Lagscope.notation.seasonCount(Lagscope.params());
    for (const controls of document.querySelectorAll(".seasonal")) controls.hidden = seasons < 1;
    for (const controls of document.querySelectorAll(".two-seasons")) controls.hidden = seasons < 2;

    const file = Lagscope.get("data") && document.querySelector("[data-file]")?.dataset.file;
    document.title = [!welcome && view.ariaLabel, file, "Lagscope"].filter(Boolean).join(" · ");
    if (previous && previous !== view) scrollTo(0, 0);
    previous = view;
  };

  /* A change that hides the keyboard's place, as by leaving its view, moves it to the results. */
  function keepFocus() {
    if (document.activeElement?.closest("[hidden]")) document.getElementById("main").focus({ preventScroll: true });
  }
  Lagscope.onChange(() => queueMicrotask(keepFocus));

  /* What a click opens below the fold is brought into view, once. */
  let revealed;
  Lagscope.onDrawn(() => {
    const target = document.querySelector("[data-view]:not([hidden]) [data-reveal]");
    const mark = target?.checkVisibility() ? target.dataset.reveal : undefined;
    if (mark && mark !== revealed) target.scrollIntoView({ block: "nearest" });
    revealed = mark;
  });

  Lagscope.onClick("#sidebar-toggle", (button) => {
    button.ariaExpanded = String(button.ariaExpanded !== "true");
  });

  Lagscope.onClick("#skip", () => document.getElementById("main").focus());
})();
