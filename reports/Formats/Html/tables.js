// A header sorts its table: rising, then falling, then as it was written. Summary rows stay at the foot.
(() => {
  "use strict";
  const NEXT_ORDER = { none: "ascending", ascending: "descending", descending: "none" };
  const collator = new Intl.Collator("en", { numeric: true });

  // A number; else the text; or null for a cell that has neither, and comes last in either order.
  function keyOf(cell) {
    const text = cell?.textContent.trim() ?? "";
    if (text === "" || text === "–") {
      return null;
    }
    const number = cell.classList.contains("n") ? parseFloat(cell.dataset.v ?? text.replaceAll("−", "-")) : NaN;
    return Number.isNaN(number) ? text : number;
  }

  function compare(a, b, sign) {
    const kind = (key) => (key === null ? 2 : typeof key === "number" ? 0 : 1);
    if (kind(a) !== kind(b) || a === null) {
      return kind(a) - kind(b);
    }
    return sign * (typeof a === "number" ? a - b : collator.compare(a, b));
  }

  function sorted(rows, column, order) {
    const isSummary = (row) => row.classList.contains("summary");
    const keyed = rows.filter((row) => !isSummary(row)).map((row) => ({ row, key: keyOf(row.cells[column]) }));
    keyed.sort((a, b) => compare(a.key, b.key, order === "ascending" ? 1 : -1));
    return [...keyed.map((entry) => entry.row), ...rows.filter(isSummary)];
  }

  function makeSortable(table) {
    const headers = [...table.tHead.rows[0].cells];
    const body = table.tBodies[0];
    let written = null;

    function sortBy(header) {
      written ??= [...body.rows];
      const order = NEXT_ORDER[header.getAttribute("aria-sort") ?? "none"];
      headers.forEach((other) => other.removeAttribute("aria-sort"));
      header.setAttribute("aria-sort", order);
      const rows = order === "none" ? written : sorted(written, header.cellIndex, order);

      // Emptied at once, since taking out rows one by one takes a time that grows with their square.
      body.replaceChildren();
      const fragment = document.createDocumentFragment();
      rows.forEach((row) => fragment.append(row));
      body.append(fragment);
    }

    for (const header of headers) {
      header.tabIndex = 0;
      header.classList.add("sorts");
      header.addEventListener("click", () => sortBy(header));
      header.addEventListener("keydown", (event) => {
        if (event.key === "Enter" || event.key === " ") {
          event.preventDefault();
          sortBy(header);
        }
      });
    }
  }

  for (const table of document.querySelectorAll("table")) {
    if (table.tHead && table.tBodies[0]?.rows.length > 1) {
      makeSortable(table);
    }
  }
})();
