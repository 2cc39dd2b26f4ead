"use strict";

function button(text, onClick) {
  const made = Object.assign(document.createElement("button"), { type: "button", textContent: text });
  made.addEventListener("click", onClick);
  return made;
}

// Cells with no number, such as those of a failed trial, go last in either direction.
function sortBy(heading) {
  const numeric = heading.classList.contains("number");
  const before = heading.getAttribute("aria-sort");
  const falling = before ? before === "ascending" : numeric && heading.cellIndex > 0;
  for (const other of heading.parentElement.cells) other.removeAttribute("aria-sort");
  heading.setAttribute("aria-sort", falling ? "descending" : "ascending");

  const body = heading.closest("table").tBodies[0];
  const words = new Intl.Collator("en", { numeric: true });
  const entries = [...body.rows].map(row => {
    const cell = row.cells[heading.cellIndex];
    const text = cell.dataset.order ?? cell.textContent;
    return { row, text, value: numeric ? parseFloat(text.replaceAll(",", "")) : 0 };
  });
  entries.sort((a, b) => isNaN(a.value) - isNaN(b.value)
    || (falling ? -1 : 1) * (numeric ? a.value - b.value : words.compare(a.text, b.text)) || 0);
  body.append(...entries.map(entry => entry.row));
}

// The drawing's own attributes hold its colours for paper; the dark ones are only in the style sheet.
function save(figure) {
  const svg = figure.querySelector("svg").cloneNode(true);
  const paper = document.createElementNS(svg.namespaceURI, "rect");
  for (const [name, value] of [["width", "100%"], ["height", "100%"], ["fill", "#fff"]]) paper.setAttribute(name, value);
  svg.prepend(paper);
  const text = '<?xml version="1.0" encoding="UTF-8"?>\n' + new XMLSerializer().serializeToString(svg);
  const href = URL.createObjectURL(new Blob([text], { type: "image/svg+xml" }));
  Object.assign(document.createElement("a"), { href, download: `figure-${figure.dataset.number}-${figure.dataset.name}.svg` }).click();
}

for (const heading of document.querySelectorAll("table[data-sortable] th")) {
  heading.replaceChildren(button(heading.textContent, () => sortBy(heading)));
}

for (const figure of document.querySelectorAll("figure")) {
  figure.querySelector("figcaption").append(" ", button("Save SVG", () => save(figure)));
}

// Paper cannot be unfolded.
let folded = [];
addEventListener("beforeprint", () => (folded = [...document.querySelectorAll("details:not([open])")]).forEach(part => part.open = true));
addEventListener("afterprint", () => folded.forEach(part => part.open = false));
