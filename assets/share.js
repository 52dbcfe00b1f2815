/* Fills and copies the share dialog's links, and opens links made on another Lagscope. */
(() => {
  const PORTABLE = /#(lagscope=.*)/s;
  const COPIED_MS = 2000;
  const isLocal = /^(localhost|.+\.localhost|127(\.\d+){3}|\[::1\]|0\.0\.0\.0)$/.test(location.hostname);
  document.body.dataset.reach = isLocal ? "local" : "shared";

  function fill() {
    for (const field of document.querySelectorAll("#share[open] [data-link]")) {
      const { link: fragment } = field.dataset;
      const link = fragment ? `${location.origin}${location.pathname}#${fragment}` : Lagscope.link();
      if (field.value !== link) field.value = link;
    }
  }
  new MutationObserver(fill).observe(document.body, {
    subtree: true,
    attributeFilter: ["data-link", "data-answered", "aria-busy"],
  });
  Lagscope.onDrawn(() => requestAnimationFrame(fill));
  Lagscope.onClick("[data-link]", (field) => field.select());

  Lagscope.onClick("[data-copy]", async (button) => {
    const field = button.previousElementSibling;
    fill();
    if (field.select) field.select();
    else getSelection().selectAllChildren(field);
    // Browsers offer the clipboard only on https and on localhost.
    const copied = await Promise.resolve()
      .then(() => navigator.clipboard.writeText(field.value ?? field.textContent))
      .then(() => true, () => document.execCommand("copy"));
    button.firstChild.data = copied ? "Copied" : "Press Ctrl+C";
    if (copied) button.focus();
    setTimeout(() => (button.firstChild.data = "Copy"), COPIED_MS);
  });

  /* Mail programs break long links into lines, and put brackets round them.
     It gives a promise of the opening, or nothing if the text is no link. */
  function openLink(text) {
    const link = text.replace(/\s+/g, "").replace(/^<|>$/g, "");
    const fragment = link.match(PORTABLE)?.[1];
    const query = link.match(/^(?:https?:\/)?\/[^?]*(\?v=[^#]*)/)?.[1];
    if (fragment) return Lagscope.upload(new Blob([fragment]), "the portable link");
    return query ? Promise.resolve(location.assign(location.pathname + query)) : null;
  }

  function openFragment() {
    const { hash } = location;
    if (!PORTABLE.test(hash)) return;
    history.replaceState(null, "", location.pathname + location.search);
    openLink(hash).catch(({ message }) => Lagscope.status(message, { failed: true }));
  }
  // The address is rewritten as soon as the page starts, so its fragment is taken first.
  addEventListener("DOMContentLoaded", openFragment);
  addEventListener("hashchange", openFragment);

  Lagscope.openLink = openLink;
})();
