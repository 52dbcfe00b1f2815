/* Works the buttons of a job's panel, moves its bar, and has the panel redrawn when the job ends. */
(() => {
  const FIRST_PAUSE_MS = 100;
  const LONGEST_PAUSE_MS = 1000;
  const SLOW_START_SECONDS = 6;
  const UNREACHABLE = "The server cannot be reached. Check that Lagscope is still running.";
  const boxes = document.getElementsByClassName("job");
  const followed = new Map();

  const panelOf = (box) => box.closest("[data-panel]");
  // Dash reuses an element for a panel's next drawing, so the element alone names no job.
  const drawingOf = (box) => [box.dataset.job, box.dataset.phase, panelOf(box)?.dataset.answered].join();
  const needsOf = (box) => {
    const sent = panelOf(box)?.dataset.needs.split(" ") ?? [];
    return box.dataset.jobNeeds.split(" ").filter((name) => sent.includes(name));
  };
  const isCurrent = (run) => followed.get(run.box) === run;
  const pause = (ms) => new Promise((resolve) => setTimeout(resolve, ms));
  const send = async (run, command) => {
    const job = JSON.parse(run.job);
    if (command === "forget" && Lagscope.isDownloading(job)) return { active: false };
    return Lagscope.post("_job", { command, attended: run.automatic, ...job });
  };
  const settingsOf = (needs) => JSON.stringify(needs.map(Lagscope.get));
  const isSuperseded = (run) => run.settings !== settingsOf(run.needs);

  /* Asks one of the server's own routes, and throws an error whose message is fit to show. */
  Lagscope.post = async (route, body) => {
    const response = await fetch(Lagscope.config.prefix + route, {
      method: "POST",
      headers: { "Content-Type": "application/json" },
      body: JSON.stringify(body),
      keepalive: document.hidden,
    }).catch(() => Promise.reject(new Error(UNREACHABLE)));
    const answer = await response.json().catch(() => ({}));
    if (response.ok) return answer;
    throw Object.assign(new Error(answer.error ?? UNREACHABLE), { final: response.status < 500 });
  };

  function wordsFor({ state, done, total, age }, doing) {
    if (state === "queued") return age > SLOW_START_SECONDS ? "Waiting for a free worker…" : "Starting…";
    return total ? `${done.toLocaleString("en")} of ${total.toLocaleString("en")} done` : (doing ?? "Working…");
  }

  function show({ box }, active, job = { state: "queued" }) {
    const focused = box.contains(document.activeElement);
    const changed = box.dataset.active !== String(active);
    box.dataset.active = active;
    const bar = box.querySelector("progress");
    if (job.total || job.share) bar.value = job.share;
    else bar.removeAttribute("value");
    box.querySelector(".job-words").textContent = wordsFor(job, box.dataset.doing);
    if (focused && changed) box.querySelector(`[data-command=${active ? "cancel" : "start"}]`).focus();
  }

  function complain({ box }, message) {
    const slot = box.querySelector(".job-problem");
    if (slot.textContent === message) return;
    const problem = Lagscope.element("div", { className: "problem" }, message);
    slot.replaceChildren(...(message ? [problem] : []));
  }

  /* Asks after a job until it ends, and gives its last state. Gives nothing once it is not `wanted`.
     A server that is restarting is asked again, since the job is in its database and goes on. */
  Lagscope.followJob = async (first, { ask, wanted, onState, onTrouble, rest = pause }) => {
    let command = first;
    for (let wait = FIRST_PAUSE_MS; wanted(); wait = Math.min(1.15 * wait, LONGEST_PAUSE_MS)) {
      try {
        const job = await ask(command);
        if (!job.active) return job;
        if (wanted()) onState(job);
        command = "watch";
      } catch (error) {
        if (error.final || command === "start") throw error;
        if (wanted()) onTrouble(`${error.message} This page keeps trying.`);
      }
      await rest(wait);
    }
    return undefined;
  };

  async function follow(run, first) {
    run.active = true;
    show(run, true);
    try {
      await Lagscope.followJob(first, {
        ask: (command) => send(run, run.cancelled ? "cancel" : isSuperseded(run) ? "forget" : command),
        wanted: () => isCurrent(run),
        onState: (job) => {
          complain(run, "");
          show(run, true, job);
        },
        onTrouble: (message) => complain(run, message),
        rest: (ms) => Promise.race([pause(ms), new Promise((resolve) => (run.hurry = resolve))]),
      });
      if (!isCurrent(run)) return;
      complain(run, "");
      finish(run);
    } catch (error) {
      if (!isCurrent(run)) return;
      run.active = run.cancelled = false;
      show(run, false);
      complain(run, error.message);
    }
  }

  function finish(run) {
    const panel = panelOf(run.box);
    run.active = false;
    run.finished = true;
    // The button is about to go, and the keyboard should not lose its place.
    if (run.box.contains(document.activeElement)) {
      panel.tabIndex = -1;
      panel.focus({ preventScroll: true });
    }
    Lagscope.redraw(panel.dataset.panel);
  }

  function review() {
    for (const [box, run] of followed) {
      if (box.isConnected && box.matches(".job") && drawingOf(box) === run.drawing) continue;
      followed.delete(box);
      // Nobody asked for it, or its settings are gone: free its worker for the next.
      const replaced = ![...boxes].some((other) => other.dataset.job === run.job);
      const unwanted = run.automatic || (run.active && isSuperseded(run));
      if (!run.finished && unwanted && replaced) send(run, "forget").catch(() => {});
    }
    for (const box of boxes) {
      if (followed.has(box) || panelOf(box).ariaBusy === "true") continue;
      const { job, phase, automatic } = box.dataset;
      const needs = needsOf(box);
      const settings = settingsOf(needs);
      const run = { box, job, drawing: drawingOf(box), automatic: automatic === "true", needs, settings };
      followed.set(box, run);
      complain(run, "");
      if (phase === "idle") show(run, false);
      else follow(run, phase === "due" ? "start" : "watch");
    }
    showOnce();
  }

  /* Several panels may wait for one job. */
  function showOnce() {
    const shown = new Set();
    for (const box of [...boxes].filter(Lagscope.inView)) {
      box.closest(".waiting-card")?.toggleAttribute("data-repeated", shown.has(box.dataset.job));
      shown.add(box.dataset.job);
    }
  }

  Lagscope.onClick(".job [data-command]", (button) => {
    const run = followed.get(button.closest(".job"));
    if (!run) return;
    if (button.dataset.command === "cancel") {
      run.cancelled = true;
      run.hurry?.();
    } else {
      for (const other of followed.values()) if (other.job === run.job && !other.active) follow(other, "start");
    }
  });
  Lagscope.onChange(() => followed.forEach((run) => run.active && isSuperseded(run) && run.hurry?.()));
  Lagscope.jobWords = wordsFor;
  Lagscope.onDrawn(review);
  // A panel that was drawn out of view stays stale until its view is opened again.
  new MutationObserver(review).observe(document.body, { subtree: true, attributeFilter: ["aria-busy"] });
})();
