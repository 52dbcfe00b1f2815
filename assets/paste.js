/* Opens what is pasted: cells from a spreadsheet, or a link from another Lagscope. */
(() => {
  function open(text) {
    if (Lagscope.openLink(text)) return true;
    const isData = /\d/.test(text) && text.trim().split(/[\n\t;,]/).length > 2;
    if (isData) Lagscope.upload(new Blob([text]), "Pasted data");
    return isData;
  }

  addEventListener("paste", (event) => {
    if (event.target.closest?.("input, textarea, dialog")) return;
    if (open(event.clipboardData.getData("text"))) event.preventDefault();
  });

  Lagscope.onClick("[data-paste]", () =>
    Lagscope.ask({
      title: "Paste data or a link",
      text: "Cells copied from a spreadsheet, or a colleague's portable link.",
      field: { ariaLabel: "Data or link", rows: 8, wrap: "off" },
      confirm: "Open",
      act(text) {
        if (!open(text)) throw new Error("That is neither rows of numbers nor a whole Lagscope link.");
      },
    }),
  );
})();
