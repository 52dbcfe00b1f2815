/* Tells the styles how much of the window is left for a view, as --room, whatever stands above it. */
(() => {
  const ABOVE = "#header, #tabs, #main > :not([data-view]), #main > :not([data-view]) > .when, #main > .when > *, #notices .panel";

  function measure() {
    const view = document.querySelector("[data-view]:not([hidden])");
    if (!view) return;
    const top = Math.round(view.getBoundingClientRect().top + scrollY);
    document.getElementById("main")?.style.setProperty("--room", `calc(100svh - ${top}px)`);
  }

  function watch() {
    const observer = new ResizeObserver(measure);
    for (const part of document.querySelectorAll(ABOVE)) observer.observe(part);
  }
  document.addEventListener("lagscope:change", watch, { once: true });
})();
