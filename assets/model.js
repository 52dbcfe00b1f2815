/* Reads, edits and writes a model's text.
   This parser and the server's are both held to tests/notations.py. */
(() => {
  const GROUP = /[x×*]?\((\d+),(\d+),(\d+)(?:,(\d+))?\)(?:\[(\d*)\]|_?(\d+))?/g;
  const FACTOR = /(ar|ma|diff)\[(\d+(?:,\d+)*)\][,*]?/g;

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

  /* A model's seasons, shortest first: those of its groups, or else of its differences. */
  function seasonsOf({ groups, differences }) {
    const periods = groups ? groups.slice(1).map(({ period }) => period) : differences.filter((lag) => lag > 1);
    return [...new Set(periods)].sort((a, b) => a - b);
  }

  /* The lag of each difference, ascending. A count beyond any that the server takes is cut short. */
  function differencesOf({ groups, differences }) {
    const lags = groups?.flatMap(({ period, d }) => Array(Math.min(d, 9)).fill(period)) ?? differences;
    return [...lags].sort((a, b) => a - b);
  }

  const differencesAt = (model, lag) => differencesOf(model).filter((other) => other === lag).length;

  /* The group at a period, which is added in its place if the model has none. */
  function groupAt(groups, period) {
    const found = groups.slice(1).find((group) => group.period === period);
    if (found) return found;
    const later = groups.findIndex((group) => group.period > period);
    const added = { p: 0, d: 0, q: 0, period };
    groups.splice(later > 0 ? later : groups.length, 0, added);
    return added;
  }

  /* Gives the model's season at `from` another period and, if they are given, `d` differences. */
  function moveSeason(model, from, to, d) {
    if (model.groups) {
      // Where the model has that period already, nothing moves.
      const group = groupAt(model.groups, seasonsOf(model).includes(to) ? to : from);
      Object.assign(group, { period: to, d: d ?? group.d });
    } else {
      const count = d ?? (differencesAt(model, to) || differencesAt(model, from));
      const others = model.differences.filter((lag) => lag === 1 || (lag !== from && lag !== to));
      model.differences = [...others, ...Array(count).fill(to)].sort((a, b) => a - b);
    }
  }

  function dropSeason(model, period) {
    if (model.groups) model.groups = model.groups.filter((group) => group.period !== period);
    else model.differences = model.differences.filter((lag) => lag !== period);
  }

  Lagscope.model = { parse, write, seasonsOf, differencesOf, differencesAt, groupAt, moveSeason, dropSeason };
})();
