/* Sends a chosen or dropped file to the server as it is, with progress, and opens it. */
(() => {
  const picker = document.getElementById("file");
  let current = null;

  /* Gives the settings that open the file. If it is cancelled, the promise is left open. */
  const send = (blob, name) =>
    new Promise((resolve, reject) => {
      const { maxBytes, prefix } = Lagscope.config;
      const fail = (text) => reject(new Error(text));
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
      request.onerror = () => fail(`${name} did not reach the server. Check that Lagscope is running, and try again.`);
      request.onload = () => {
        const { params, error } = request.response ?? {};
        if (params) resolve(params);
        else fail(error ?? `The server refused ${name} (status ${request.status}).`);
      };
      request.open("POST", `${prefix}upload?name=${encodeURIComponent(name)}`);
      request.responseType = "json";
      request.setRequestHeader("Content-Type", "application/octet-stream");
      request.send(blob);
    });

  /* The caller shows a failure, where the user can mend it. */
  Lagscope.upload = async (blob, name) => {
    const params = await send(blob, name).finally(() => Lagscope.status());
    Lagscope.open(params);
    // Only a portable link or a project file brings settings.
    if (Object.keys(params).some((setting) => !["data", "tab"].includes(setting))) Lagscope.received?.();
  };

  const openFile = (file) =>
    file && Lagscope.upload(file, file.name).catch(({ message }) => Lagscope.status(message, { failed: true }));

  Lagscope.onClick("[data-choose-file]", () => picker.click());
  picker.addEventListener("change", () => {
    openFile(picker.files[0]);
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
    openFile(event.dataTransfer.files[0]);
  });
})();
