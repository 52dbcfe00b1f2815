/* Opens what is pasted: cells from a spreadsheet, or a link from another Lagscope. */
(() => {
  const NEITHER = "That is neither rows of numbers nor a whole Lagscope link.";
  // What could not be opened stays in the dialog, even if that is closed.
  let unopened = "";

  const isModel = (text) => Lagscope.model.parse(text, 12);
  const hasDigit = (text) => /\d/.test(text);
  const hasNumbers = (text) => hasDigit(text) && text.trim().split(/[\n\t;,]/).length > 2 && !isModel(text);

  /* Outside a box a paste may be a slip, so only what is plainly a table counts. */
  function isTable(text) {
    const lines = text.split(/[\r\n]+/).filter((line) => line.trim());
    const rows = lines.filter((line) => hasDigit(line) && !/\(\d,\s*\d,\s*\d[,)]|\b(ar|ma)\[\d/i.test(line));
    return rows.join("\t").split("\t").filter(hasDigit).length > 2 && 2 * rows.length >= lines.length;
  }

  /* A promise of the opening, or nothing if the text is not to be opened. */
  function open(text, isData) {
    const opening = Lagscope.openLink(text) ?? (isData(text) ? Lagscope.upload(new Blob([text]), "Pasted data") : null);
    unopened = opening ? text : unopened;
    return opening?.then(() => (unopened = ""));
  }

  function ask(error) {
    Lagscope.ask({
      title: "Paste data or a link",
      text: "Cells copied from a spreadsheet, or a colleague's portable link.",
      field: { ariaLabel: "Data or link", rows: 8, wrap: "off", value: unopened },
      error,
      confirm: "Open",
      act(text) {
        unopened = text;
        return open(text, hasNumbers) ?? Promise.reject(new Error(NEITHER));
      },
    });
  }

  addEventListener("paste", (event) => {
    const text = event.clipboardData.getData("text");
    if (!text.trim() || event.target.closest?.("input, textarea") || document.querySelector("dialog[open]")) return;
    event.preventDefault();
    const advice = isModel(text) ? "To fit a model, paste it into the Model box under Fit." : NEITHER;
    if (!open(text, isTable)?.catch(ask)) Lagscope.status(`Nothing was changed. ${advice}`, { failed: true });
  });

  Lagscope.onClick("[data-paste]", () => ask());
})();
