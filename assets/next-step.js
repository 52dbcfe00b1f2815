/* Shrinks the adviser's strip to a mark when no step is left, and keeps the keyboard's place when it does.
   While the next answer is awaited it keeps its size, so that editing a model does not move the page about. */
(() => {
  let hadFocus = false;
  document.addEventListener("focusin", ({ target }) => {
    hadFocus = target instanceof Element && Boolean(target.closest("#next-step"));
  });

  function arrange() {
    const strip = document.getElementById("next-step");
    if (!strip) return;
    const isAwaited = !strip.querySelector(".advice:not(.waiting), .ended");
    const hasModel = "model" in Lagscope.params();
    // A link with a model has most often reached the end.
    const stays = strip.hasAttribute("data-ended") || !strip.querySelector(".advice");
    const ended = isAwaited ? hasModel && stays : !strip.querySelector(".advice");
    strip.toggleAttribute("data-ended", ended);
    const onward = strip.querySelector(".ended > :last-child");
    if (hadFocus && document.activeElement === document.body && onward instanceof HTMLElement) {
      onward.focus({ preventScroll: true });
    }
  }
  Lagscope.onChange(arrange);
  Lagscope.onDrawn(arrange);
})();
