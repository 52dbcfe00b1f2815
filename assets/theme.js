/* Light or dark: the system's choice, until this browser makes its own. */
(() => {
  const system = matchMedia("(prefers-color-scheme: dark)");
  const root = document.documentElement;

  function chosen(theme) {
    try {
      if (theme) localStorage.setItem("lagscope-theme", theme);
      return localStorage.getItem("lagscope-theme");
    } catch {
      return theme; // Storage may be forbidden; the choice then lasts as long as the page.
    }
  }

  function apply(theme) {
    root.dataset.theme = chosen(theme) ?? (system.matches ? "dark" : "light");
  }

  apply();
  system.addEventListener("change", () => apply());
  Lagscope.onClick("#theme", () => apply(root.dataset.theme === "dark" ? "light" : "dark"));
})();
