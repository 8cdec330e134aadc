const collator = new Intl.Collator("zh", { numeric: true });

function sortBy(heading) {
  const table = heading.closest("table");
  const column = heading.cellIndex;
  const isText = heading.classList.contains("text");
  // Marks are wanted from the highest; ranks and names from the first.
  const was = heading.getAttribute("aria-sort");
  const ascending = was ? was === "descending" : isText || column === 0;
  // What has no figure comes last, and `50+` counts as 50.
  const figure = (text) => (/^\d/.test(text) ? parseFloat(text) : ascending ? 1e18 : -1);
  const compare = isText ? collator.compare : (a, b) => figure(a) - figure(b);
  const value = (row) => row.cells[column].firstChild?.textContent.trim() ?? "";
  const rows = [...table.tBodies[0].rows].map((row) => [value(row), row]);
  rows.sort(([a], [b]) => (ascending ? compare(a, b) : compare(b, a)));
  // Emptied at once first, since taking rows out one by one is slow in a long table.
  table.tBodies[0].replaceChildren();
  table.tBodies[0].append(...rows.map(([, row]) => row));
  for (const other of heading.parentNode.cells) other.removeAttribute("aria-sort");
  heading.setAttribute("aria-sort", ascending ? "ascending" : "descending");
}

for (const heading of document.querySelectorAll(".sortable th")) {
  heading.addEventListener("click", () => sortBy(heading));
}

function openDetails(hash) {
  const details = document.getElementById(hash.slice(1));
  if (details) details.open = true;
}
document.addEventListener("click", (event) => openDetails(event.target.closest("a")?.hash ?? ""));
openDetails(location.hash);
