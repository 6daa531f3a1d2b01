// Pointing at a mark, or near it, says what it stands for. Each mark holds that in its title.
(() => {
  "use strict";
  const REACH = 12; // How far from a mark the pointer may be, in pixels of the figure.
  const ALIKE = 1.5; // Marks whose middles are closer than this hide each other, and are named together.
  const MOST_NAMED = 4;

  const tip = document.createElement("div");
  tip.className = "tip";
  tip.setAttribute("role", "tooltip");
  tip.hidden = true;
  document.body.append(tip);

  const marksOfPlot = new Map();
  let pointed = null;

  // Gathered when the pointer first enters. The titles go, or the browser would show its own tip as well.
  function marksOf(plot) {
    if (!marksOfPlot.has(plot)) {
      const titles = [...plot.querySelectorAll("title")];
      const marks = titles.map((title) => {
        const shape = title.parentNode;
        const { x, y, width, height } = shape.getBBox();
        return { shape, text: title.textContent, x: x + width / 2, y: y + height / 2, width, height };
      });
      titles.forEach((title) => title.remove());
      marks.forEach((mark) => mark.shape.setAttribute("aria-label", mark.text));
      marksOfPlot.set(plot, marks);
    }
    return marksOfPlot.get(plot).filter((mark) => !mark.shape.parentNode.classList.contains("off"));
  }

  // By the distance to its box, so that a long bracket answers all along; then by that to its middle.
  function nearest(marks, at) {
    let best = null;
    let least = Infinity;
    for (const mark of marks) {
      const [across, down] = [Math.abs(at.x - mark.x), Math.abs(at.y - mark.y)];
      const toBox = Math.hypot(Math.max(0, across - mark.width / 2), Math.max(0, down - mark.height / 2));
      const distance = toBox + 0.001 * Math.hypot(across, down);
      if (toBox <= REACH && distance <= least) {
        [best, least] = [mark, distance];
      }
    }
    return best;
  }

  function describe(mark, marks) {
    const hidden = marks.filter((other) => other !== mark && Math.hypot(other.x - mark.x, other.y - mark.y) < ALIKE);
    const texts = [...new Set([mark, ...hidden].map((each) => each.text))];
    const more = texts.length > MOST_NAMED ? [`and ${texts.length - MOST_NAMED} more here`] : [];
    tip.replaceChildren(
      ...[...texts.slice(0, MOST_NAMED), ...more].map((text) => {
        const entry = document.createElement("p");
        entry.textContent = text;
        return entry;
      }),
    );
  }

  // Beside the mark, and inside the window.
  function place(mark) {
    const GAP = 12;
    const box = mark.shape.getBoundingClientRect();
    const { clientWidth, clientHeight } = document.documentElement;
    const fitsRight = box.right + GAP + tip.offsetWidth <= clientWidth;
    const left = fitsRight ? box.right + GAP : box.left - GAP - tip.offsetWidth;
    tip.style.left = `${Math.max(0, left)}px`;
    tip.style.top = `${Math.max(0, Math.min(box.top + GAP, clientHeight - tip.offsetHeight))}px`;
  }

  function show(mark, marks) {
    if (mark === pointed) {
      return;
    }
    pointed?.shape.classList.remove("pointed");
    pointed = mark;
    tip.hidden = !mark;
    if (mark) {
      mark.shape.classList.add("pointed");
      describe(mark, marks);
      place(mark);
    }
  }

  function point(event) {
    const plot = event.currentTarget;
    const marks = event.target.closest("[data-key]") ? [] : marksOf(plot);
    const at = new DOMPoint(event.clientX, event.clientY).matrixTransform(plot.getScreenCTM().inverse());
    show(nearest(marks, at) ?? marks.find((mark) => mark.shape === event.target) ?? null, marks);
  }

  for (const plot of document.querySelectorAll("svg.plot")) {
    ["pointermove", "pointerdown", "mouseover"].forEach((type) => plot.addEventListener(type, point));
    plot.addEventListener("mouseleave", () => show(null));
  }
  addEventListener("scroll", () => pointed && place(pointed), { passive: true });
  addEventListener("keydown", (event) => event.key === "Escape" && show(null));
})();
