/* Where several countries' holidays fit alike, the page offers those of the browser's own. */
(() => {
  const country = navigator.language.split("-").find((part) => /^[A-Z]{2}$/.test(part));
  const sheet = new CSSStyleSheet();
  sheet.replaceSync(`[data-country]:not([data-country="${country}"]) { display: none; }`);
  document.adoptedStyleSheets.push(sheet);
})();
