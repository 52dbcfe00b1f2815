/* Explains the term or the setting under the pointer or the keyboard's focus. */
(() => {
  const tip = Lagscope.element("div", { id: "tip", role: "tooltip", hidden: true });
  document.body.append(tip);
  let owner = null;

  function explain(target) {
    const next = target?.closest?.("[data-term], [data-help]") ?? null;
    if (next === owner) return;
    owner?.removeAttribute("aria-describedby");
    owner = next;
    tip.hidden = !owner;
    if (!owner) return;
    owner.setAttribute("aria-describedby", tip.id);
    tip.textContent = owner.dataset.help ?? Lagscope.config.glossary[owner.dataset.term];
    const { left, top, bottom } = owner.getBoundingClientRect();
    const { offsetWidth, offsetHeight } = tip;
    const above = top - offsetHeight - 6;
    tip.style.left = `${Math.max(8, Math.min(left, innerWidth - offsetWidth - 16))}px`;
    tip.style.top = `${above > 0 ? above : bottom + 6}px`;
  }

  // Focus may scroll the page under a resting pointer, which must not take the tip away.
  let pointer = null;
  const placeOf = ({ clientX, clientY }) => `${clientX},${clientY}`;
  document.addEventListener("pointermove", (event) => (pointer = placeOf(event)));
  document.addEventListener("pointerover", (event) => {
    const rests = (pointer ??= placeOf(event)) === placeOf(event);
    if (!rests || owner !== document.activeElement) explain(event.target);
  });
  for (const type of ["focusin", "click"]) {
    document.addEventListener(type, (event) => explain(event.target));
  }
  document.addEventListener("keydown", (event) => event.key === "Escape" && explain(null));
  document.addEventListener("scroll", () => owner !== document.activeElement && explain(null), true);
  Lagscope.onChange(() => explain(null));
})();
