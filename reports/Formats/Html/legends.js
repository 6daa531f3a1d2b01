// An entry of a legend hides its series and shows it again, by a click, Enter or the space bar.
(() => {
  "use strict";

  function toggle(entry) {
    const hides = entry.getAttribute("aria-pressed") === "true";
    entry.setAttribute("aria-pressed", String(!hides));
    for (const shapes of entry.closest("svg").querySelectorAll(`[data-series="${entry.dataset.key}"]`)) {
      shapes.classList.toggle("off", hides);
    }
  }

  for (const entry of document.querySelectorAll("svg.plot [data-key]")) {
    entry.setAttribute("role", "button");
    entry.setAttribute("tabindex", "0");
    entry.setAttribute("aria-pressed", "true");
    entry.addEventListener("click", () => toggle(entry));
    entry.addEventListener("keydown", (event) => {
      if (event.key === "Enter" || event.key === " ") {
        event.preventDefault();
        toggle(entry);
      }
    });
  }
})();
