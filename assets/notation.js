/* Keeps the model's text, its order controls and the sidebar's differencing in step.
   Text that cannot be read here is left alone, for the server to judge.
   This parser and the server's are both held to tests/notations.py. */
(() => {
  const GROUP = /[x×*]?\((\d+),(\d+),(\d+)(?:,(\d+))?\)(?:\[(\d*)\]|_?(\d+))?/g;
  const FACTOR = /(ar|ma|diff)\[(\d+(?:,\d+)*)\][,*]?/g;

  function periodIn(params) {
    const proposed = document.querySelector("[data-proposed-period]")?.dataset.proposedPeriod;
    return Number(params.period ?? proposed) || 1;
  }

  /* Either {groups} with the regular one first, or {factors, differences}, or null. */
  function parse(text, period) {
    if (/[[(,][^\])]*\d\s+\d/.test(text)) return null;
    const bare = text.toLowerCase().replace(/\s/g, "").replace(/^s?arimax?/, "");
    const compact = /^\d+,\d+,\d+$/.test(bare) ? `(${bare})` : bare;
    if (compact.startsWith("(") && !compact.replace(GROUP, "")) {
      const found = [...compact.matchAll(GROUP)];
      if (found.some((group) => group.slice(4).filter(Boolean).length > 1)) return null;
      const groups = found.map(([, p, d, q, ...named], index) => ({
        p: +p,
        d: +d,
        q: +q,
        period: Number(named.find(Boolean) ?? (index ? period : 1)),
      }));
      if (groups[0].period > 1) groups.unshift({ p: 0, d: 0, q: 0, period: 1 });
      return { groups: groups.filter(({ p, d, q }, index) => !index || p + d + q) };
    }
    if (!compact || compact.replace(FACTOR, "")) return null;
    const pieces = [...compact.matchAll(FACTOR)];
    return {
      factors: pieces.filter((m) => m[1] !== "diff").map((m) => `${m[1]}[${m[2]}]`),
      differences: pieces.filter((m) => m[1] === "diff").flatMap((m) => m[2].split(",").map(Number)),
    };
  }

  function write({ groups, factors, differences }) {
    if (!groups) return [...factors, ...differences.map((lag) => `diff[${lag}]`)].join(" ");
    return groups
      .filter(({ p, d, q, period }, index) => !index || (period > 1 && p + d + q))
      .map(({ p, d, q, period }, index) => `(${p},${d},${q})${index ? `[${period}]` : ""}`)
      .join("");
  }

  /* The group that the sidebar's period and seasonal differences stand for. */
  function seasonal(groups, period) {
    if (groups.length === 1) groups.push({ p: 0, d: 0, q: 0, period });
    return groups.slice(1).find((group) => group.period === period) ?? groups[1];
  }

  function differencingOf(model, period) {
    if (model.groups) {
      const group = seasonal(model.groups, period);
      return { diff: model.groups[0].d, seasonal_diff: group.d, period: group.period };
    }
    const lags = model.differences.filter((lag) => lag > 1);
    const lag = lags.includes(period) || !lags.length ? period : lags[0];
    const count = lags.filter((other) => other === lag).length;
    return { diff: model.differences.length - lags.length, seasonal_diff: count, period: lag };
  }

  function sidebarFor(params, period) {
    const model = parse(params.model ?? "", period);
    const current = { diff: +(params.diff ?? 0), seasonal_diff: +(params.seasonal_diff ?? 0), period };
    const wanted = Object.entries(model ? differencingOf(model, period) : {});
    return Object.fromEntries(
      wanted.filter(([name, n]) => n !== current[name] && n <= Lagscope.config.greatest[name]),
    );
  }

  function modelFor(params, oldPeriod) {
    const model = parse(params.model ?? "", oldPeriod);
    const [diff, seasonalDiff] = [+(params.diff ?? 0), +(params.seasonal_diff ?? 0)];
    const period = periodIn(params);
    if (!model || ![diff, seasonalDiff, period].every((n) => Number.isInteger(n) && n >= 0)) return {};
    if (period > Lagscope.config.greatest.period || diff + seasonalDiff > 9) return {};
    if (model.groups) {
      model.groups[0].d = diff;
      // A period of 1 is often the first digit of 12, so it leaves the seasonal orders alone.
      const group = seasonal(model.groups, oldPeriod);
      Object.assign(group, { d: seasonalDiff }, period > 1 && { period });
    } else {
      const others = model.differences.filter((lag) => lag !== 1 && lag !== oldPeriod);
      const seasons = Array(period > 1 ? seasonalDiff : 0).fill(period);
      model.differences = [...Array(diff).fill(1), ...seasons, ...others];
    }
    return { model: write(model) };
  }

  /* The model on screen as groups, with the place of one order such as "p" or "Q". */
  function order(params, key) {
    const period = periodIn(params);
    const bare = `(0,${params.diff ?? 0},0)(0,${params.seasonal_diff ?? 0},0)[${period}]`;
    const given = parse(params.model ?? "", period);
    const model = given?.groups ? given : parse(bare, period) ?? parse("(0,0,0)", period);
    const letter = key.toLowerCase();
    const group = key === letter ? model.groups[0] : seasonal(model.groups, period);
    return { model, group, letter, known: !params.model || Boolean(given?.groups) };
  }

  window.Lagscope.notation = {
    /* The changes, with those that they imply for the model or for the sidebar. */
    reconciled(before, changes, fresh) {
      const after = { ...before, ...changes };
      if ("model" in changes) {
        return { ...changes, ...sidebarFor(after, fresh ? +(after.period ?? 1) : periodIn(after)) };
      }
      const differencing = ["diff", "seasonal_diff", "period"].some((name) => name in changes);
      for (const name in after) if (after[name] === "") delete after[name];
      return differencing ? { ...changes, ...modelFor(after, periodIn(before)) } : changes;
    },
    /* For a link that gives a model and is silent on the differencing. */
    implied: (params) =>
      params.diff || params.seasonal_diff || params.period ? {} : sidebarFor(params, 1),
    readOrder(params, key) {
      const { group, letter, known } = order(params, key);
      return known ? String(group[letter]) : "";
    },
    withOrder(params, key, value) {
      const { model, group, letter } = order(params, key);
      group[letter] = Number(value);
      return write(model);
    },
    isSeasonal: (params) => periodIn(params) > 1,
  };
})();
