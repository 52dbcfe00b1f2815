/* Fetches a download, so that a refusal can be said and slow work can be watched and cancelled. */
(() => {
  const NOTICE_MS = 300;
  const UNREACHABLE = "The server cannot be reached. Check that Lagscope is still running.";
  /** @typedef {{ label: string, cancelled: boolean, job?: JobName }} Download */
  /** @type {Map<string, Download>} */
  const underWay = new Map();
  /** @type {[string, () => void]} */
  const cancel = ["Cancel", () => underWay.forEach((download) => (download.cancelled = true))];

  // The reason for one download's failure stays until it is dismissed, whatever the others do.
  const showsFailure = () => Boolean(document.querySelector("#status.failed"));

  /** @param {JobName} job */
  const nameOf = ({ task, params }) => JSON.stringify([task, Object.entries(params).sort()]);
  Lagscope.isDownloading = (job) => [...underWay.values()].some((one) => one.job && nameOf(one.job) === nameOf(job));

  /** @param {string} doing @param {number | true} progress */
  function show(doing, progress) {
    if (showsFailure()) return;
    const labels = [...underWay.values()].map(({ label }) => label).join(", ");
    Lagscope.status(`${labels}: ${doing}`, { progress, action: cancel });
  }

  /** @param {Download} download @param {{ job: JobName, doing: string }} slow */
  async function follow(download, { job, doing }) {
    download.job = job;
    const ended = await Lagscope.followJob("start", {
      ask: (command) => Lagscope.post("_job", { command, attended: true, ...job }),
      wanted: () => !download.cancelled,
      onState: (now) => show(Lagscope.jobWords(now, doing), now.share || true),
      onTrouble: (message) => show(message, true),
    });
    if (ended?.error) throw new Error(ended.error);
    if (ended?.state === "cancelled") download.cancelled = true;
    if (ended) return;
    await Lagscope.post("_job", { command: "forget", ...job }).catch(() => {});
  }

  /** @param {Response} response */
  async function save(response) {
    const header = response.headers.get("Content-Disposition") ?? "";
    const encoded = header.match(/filename\*=UTF-8''([^;]+)/)?.[1];
    const plain = header.match(/filename=(?:"((?:\\.|[^"])*)"|([^;]+))/) ?? [];
    const link = document.createElement("a");
    link.download = encoded ? decodeURIComponent(encoded) : (plain[1] ?? plain[2] ?? "");
    link.href = URL.createObjectURL(await response.blob());
    link.click();
    setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
  }

  /** @param {string} address @param {Download} download */
  async function fetchFile(address, download) {
    while (!download.cancelled) {
      const response = await fetch(address, { headers: { Prefer: "respond-async" } }).catch(() => {
        throw new Error(UNREACHABLE);
      });
      if (response.status === 200) return download.cancelled ? undefined : save(response);
      const answer = await response.json().catch(() => ({}));
      if (!response.ok) throw new Error(answer.error ?? `The server refused (status ${response.status}).`);
      await follow(download, answer);
    }
  }

  document.addEventListener("click", async (event) => {
    const link = event.target instanceof Element && event.target.closest("a[download]");
    if (!(link instanceof HTMLAnchorElement) || link.protocol !== location.protocol) return;
    event.preventDefault();
    const address = new URL(link.getAttribute("href") ?? "", location.origin + Lagscope.config.prefix).href;
    if (underWay.has(address)) return;
    const download = { label: link.textContent ?? "", cancelled: false };
    underWay.set(address, download);
    if (showsFailure()) Lagscope.status();
    const notice = setTimeout(() => show("Working…", true), NOTICE_MS);
    try {
      await fetchFile(address, download);
      if (!showsFailure()) Lagscope.status();
    } catch (error) {
      const why = error instanceof Error ? error.message : UNREACHABLE;
      Lagscope.status(`Nothing was saved. ${why}`, { failed: true });
    } finally {
      clearTimeout(notice);
      underWay.delete(address);
    }
  });
})();
