/* Sends a chosen or dropped file to the server as it is, with progress, and opens it. */
(() => {
  const picker = document.getElementById("file");
  const fail = (text) => Lagscope.status(text, { failed: true });
  let current = null;

  Lagscope.upload = (blob, name) => {
    const { maxBytes, prefix } = Lagscope.config;
    // A project file may hold more than its data, so the server judges its size.
    if (blob.size > maxBytes && !name.endsWith(".lagscope")) {
      const mb = (bytes) => Math.ceil(bytes / 2 ** 20);
      return fail(
        `${name} has ${mb(blob.size)} MB, and the limit is ${mb(maxBytes)} MB. ` +
          "Keep only the columns and rows that you need.",
      );
    }
    current?.abort();
    const request = (current = new XMLHttpRequest());
    const action = ["Cancel", () => request.abort()];
    Lagscope.status(`Sending ${name}`, { progress: 0, action });
    request.upload.onprogress = ({ loaded, total }) =>
      Lagscope.status(`Sending ${name}`, { progress: loaded / (total || 1), action });
    request.upload.onload = () => Lagscope.status(`Opening ${name}`, { progress: true, action });
    request.onerror = () =>
      fail(`${name} did not reach the server. Check that Lagscope is running, and try again.`);
    request.onload = () => {
      const { params, error } = request.response ?? {};
      if (!params) return fail(error ?? `The server refused ${name} (status ${request.status}).`);
      Lagscope.status();
      Lagscope.open(params);
    };
    request.open("POST", `${prefix}upload?name=${encodeURIComponent(name)}`);
    request.responseType = "json";
    request.setRequestHeader("Content-Type", "application/octet-stream");
    request.send(blob);
  };

  Lagscope.onClick("[data-choose-file]", () => picker.click());
  picker.addEventListener("change", () => {
    const [file] = picker.files;
    if (file) Lagscope.upload(file, file.name);
    picker.value = "";
  });

  const carriesFiles = (event) => event.dataTransfer?.types.includes("Files");
  addEventListener("dragover", (event) => {
    if (!carriesFiles(event)) return;
    event.preventDefault();
    document.body.classList.add("dropping");
  });
  addEventListener("dragleave", (event) => {
    if (!event.relatedTarget) document.body.classList.remove("dropping");
  });
  addEventListener("drop", (event) => {
    document.body.classList.remove("dropping");
    if (!carriesFiles(event)) return;
    event.preventDefault();
    const [file] = event.dataTransfer.files;
    if (file) Lagscope.upload(file, file.name);
  });
})();
