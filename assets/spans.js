/* Leaves out the stretch of a plot that has been dragged over, in place of any span that it touches. */
(() => {
  const FIRST_MOMENT = "0000-01-01 00:00:00.000000";

  /**
   * A time as text that sorts as times do, or a position as a number.
   * @param {Time} time
   */
  function sortable(time) {
    if (typeof time === "number") return time;
    const quarter = time.match(/^(\d{4})-?Q([1-4])$/i);
    return quarter ? `${quarter[1]}-${String(3 * Number(quarter[2]) - 2).padStart(2, "0")}` : time.replace("T", " ");
  }

  /**
   * The first and the last point in view, as the setting takes them. Empty if there is none.
   * @param {Plot} plot
   */
  function endsInView(plot) {
    /** @param {Time} time */
    const whole = (time) => (typeof time === "number" ? time : time + FIRST_MOMENT.slice(time.length));
    const [low, high] = plot.layout.xaxis.range.map(whole);
    const inside = plot.data[0].x.map(sortable).map(whole).filter((x) => x >= low && x <= high);
    /** @param {Time} x */
    const written = (x) => (typeof x === "number" ? x : x.slice(0, plot.layout.meta.digits));
    return inside.length ? [inside[0], inside[inside.length - 1]].map(written) : [];
  }

  /**
   * The entries of the setting that share a point with these ends.
   * @param {Time[]} ends
   */
  function touched([first, last]) {
    return (Lagscope.get("leave_out") ?? []).filter((text) => {
      const ends = text.split("..").map((end) => end.trim());
      const [from, to] = [ends[0], ends[ends.length - 1]];
      if (typeof first === "number") return Number(from) <= Number(last) && Number(to) >= first;
      // A date covers every time that begins with it, and "~" sorts after them all.
      return sortable(from) <= `${last}~` && `${sortable(to)}~` >= first;
    });
  }

  Lagscope.spans = {
    moves(plot) {
      const ends = plot.layout.meta.digits ? endsInView(plot) : [];
      return ends.length > 0 && touched(ends).length > 0;
    },
    leaveOut(plot) {
      const ends = endsInView(plot);
      if (!ends.length) return Lagscope.status("No point of the series is in view, so none was left out.");
      Lagscope.change({ "-leave_out": touched(ends), "+leave_out": [...new Set(ends)].join("..") });
    },
  };
})();
