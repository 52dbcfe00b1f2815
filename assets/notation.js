/* Keeps the model's text, its order controls and the sidebar's differencing in step.
   Text that cannot be read is left alone, for the server to judge. */
(() => {
  const { parse, write, seasonsOf, differencesOf, differencesAt, groupAt, moveSeason, dropSeason } = Lagscope.model;
  const SIDEBAR = ["diff", "seasonal_diff", "period", "second_period", "second_seasonal_diff"];
  const NO_SECOND = { second_period: null, second_seasonal_diff: null };

  function periodIn(params) {
    const proposed = document.querySelector("[data-proposed-period]")?.dataset.proposedPeriod;
    return Number(params.period ?? proposed) || 1;
  }

  /* The second period, or 1 for none. One that is no longer than the first counts as none. */
  const secondIn = (params, first) => (+params.second_period > first ? +params.second_period : 1);

  const merged = (before, changes) =>
    Object.fromEntries(Object.entries({ ...before, ...changes }).filter(([, value]) => (value ?? "") !== ""));

  /* The two periods that the sidebar shows beside a model. They stay if the model has no other. */
  function periodsFor(model, [first, second]) {
    const own = seasonsOf(model);
    if (own.every((period) => period === first || period === second)) return [first, second];
    const shorter = own.includes(first) && first < own.at(-1) ? first : own[0];
    const stays = second > shorter && (own.at(-1) === shorter || own.includes(second));
    return [shorter, stays ? second : own.find((period) => period > shorter) ?? 1];
  }

  function sidebarFor(params, period) {
    const model = parse(params.model ?? "", period);
    if (!model) return {};
    const current = { period, second_period: secondIn(params, period) };
    const [first, second] = periodsFor(model, Object.values(current));
    const wanted = {
      diff: model.groups?.[0].d ?? differencesAt(model, 1),
      // While no period is known, a group that names none is read as having period 1.
      seasonal_diff: first > 1 ? differencesAt(model, first) : model.groups?.find((g, at) => at && g.period === 1)?.d ?? 0,
      period: first,
      second_period: second,
      second_seasonal_diff: second > 1 ? differencesAt(model, second) : 0,
    };
    const differs = ([name, n]) => n !== (current[name] ?? +(params[name] ?? 0)) && n <= Lagscope.config.greatest[name];
    const changes = Object.fromEntries(Object.entries(wanted).filter(differs));
    return changes.second_period === 1 ? { ...changes, ...NO_SECOND } : changes;
  }

  /* The model's text after a change in the sidebar, or undefined if it is to be left alone. */
  function modelFor(before, changes) {
    const after = merged(before, changes);
    const was = periodIn(before);
    const model = parse(after.model ?? "", was);
    const first = periodIn(after);
    const second = secondIn(after, first);
    const isUsable = (name) => /^\d*$/.test(after[name] ?? "") && +(after[name] ?? 0) <= Lagscope.config.greatest[name];
    if (!model || !SIDEBAR.every(isUsable)) return undefined;

    const diff = +(after.diff ?? 0);
    if (model.groups) model.groups[0].d = diff;
    else model.differences = [...Array(diff).fill(1), ...model.differences.filter((lag) => lag > 1)];
    // A period of 1 is often the first digit of 12, so it leaves the seasons alone.
    if (first === 1) return write(model);

    // Where the sidebar has a period that the model lacks, as it has while one is typed, the model's counts.
    const own = seasonsOf(model);
    let oldSecond = secondIn(before, was);
    if (oldSecond === 1 && "second_period" in changes && was > 1) oldSecond = own.find((period) => period > was) ?? 1;
    const oldFirst = own.includes(was) ? was : own.find((period) => period !== oldSecond) ?? first;
    const count = (name) => (name in changes || +after[name] ? +(after[name] ?? 0) : undefined);
    if (second > 1) moveSeason(model, oldSecond > 1 ? oldSecond : second, second, count("second_seasonal_diff"));
    else if (+(after.second_period ?? 1) > 1) return undefined;
    else if (oldSecond > 1) dropSeason(model, oldSecond);
    moveSeason(model, oldFirst, first, count("seasonal_diff"));
    return write(model);
  }

  /* What is left without the period that it needs goes with it. */
  function orphans(before, changes) {
    const after = merged(before, changes);
    const [first, second] = [periodIn(after), +(after.second_period ?? 1)];
    const moved = "period" in changes && /^\d*$/.test(after.period ?? "");
    const lost = (moved && (first === 1 || first >= second)) || ("second_period" in changes && second === 1);
    return {
      ...(lost && { second_seasonal_diff: null }),
      ...(lost && second > 1 && NO_SECOND),
      ...(moved && first === 1 && { seasonal_diff: null }),
    };
  }

  /* The model that is the sidebar's differences and nothing else. */
  function bareModel(params) {
    const first = periodIn(params);
    const orders = [[params.diff, 1], [params.seasonal_diff, first], [params.second_seasonal_diff, secondIn(params, first)]];
    const groups = orders.map(([d, period]) => ({ p: 0, d: Number(d) || 0, q: 0, period }));
    return parse(write({ groups }), first) ?? parse("(0,0,0)", first);
  }

  /* The model on screen as groups, with the place of one order: "p" or "q", "P" or "Q" at the period,
     "P2" or "Q2" at the second. A subset model has no orders, and nor has text that cannot be read. */
  function order(params, key) {
    const period = periodIn(params);
    const second = secondIn(params, period);
    const model = params.model ? parse(params.model, period) : bareModel(params);
    if (!model?.groups) return null;
    const letter = key[0].toLowerCase();
    const own = seasonsOf(model).filter((other) => other !== second);
    const season = key.endsWith("2") ? second : own.includes(period) ? period : own[0] ?? period;
    return { model, letter, group: key === letter ? model.groups[0] : groupAt(model.groups, season) };
  }

  /* The lags of the differences in force, as text that can be compared. */
  const differencesIn = (params) => String(differencesOf(parse(params.model ?? "", periodIn(params)) ?? bareModel(params)));

  window.Lagscope.notation = {
    /* The changes, with those that they imply for the model or for the sidebar. */
    reconciled(before, given, fresh) {
      // Fresh settings come with other data, whose proposed period is not known yet.
      if (fresh) return { ...given, ...Lagscope.notation.implied(merged(before, given)) };
      const changes = { ...orphans(before, given), ...given };
      const after = merged(before, changes);
      const period = periodIn(after);
      if ("model" in changes) return { ...changes, ...sidebarFor(after, period) };
      const model = SIDEBAR.some((name) => name in changes) && modelFor(before, changes);
      if (typeof model !== "string") return changes;
      // The sidebar then takes up any season of the model that it did not show.
      return { ...changes, ...(period > 1 && sidebarFor({ ...after, model }, period)), ...given, model };
    },
    /* For a link that gives a model and is silent on the differencing. A period that it gives holds. */
    implied(params) {
      if (params.diff || params.seasonal_diff) return {};
      const found = sidebarFor(params, Number(params.period) || 1);
      return params.period && "period" in found ? {} : found;
    },
    readOrder(params, key) {
      const found = order(params, key);
      return found ? String(found.group[found.letter]) : "";
    },
    withOrder(params, key, value) {
      const found = order(params, key);
      if (!found) return params.model;
      found.group[found.letter] = Number(value);
      return write(found.model);
    },
    /* Other differences turn a mean into a drift, and the automatic forecast chooses its own constant. */
    outdatesConstant: (before, after) =>
      differencesIn(before) !== differencesIn(after) || Boolean(before.model && !after.model),
    seasonCount: (params) => (periodIn(params) > 1 ? 1 + (+params.second_period > 1) : 0),
  };
})();
