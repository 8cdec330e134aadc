const table = document.getElementById("ranking");
const headings = [...table.tHead.rows[0].cells];
const collator = new Intl.Collator("zh", { numeric: true });

for (const [column, heading] of headings.entries()) {
  heading.addEventListener("click", () => {
    const isText = heading.classList.contains("text");
    // Marks are wanted from the highest; ranks and names from the first.
    const was = heading.getAttribute("aria-sort");
    const ascending = was ? was === "descending" : isText || column === 0;
    const value = (row) => row.cells[column].textContent.trim();
    const compare = (a, b) => (isText ? collator.compare(value(a), value(b)) : value(a) - value(b));
    const rows = [...table.tBodies[0].rows].sort((a, b) => (ascending ? compare(a, b) : compare(b, a)));
    table.tBodies[0].append(...rows);
    headings.forEach((other) => other.removeAttribute("aria-sort"));
    heading.setAttribute("aria-sort", ascending ? "ascending" : "descending");
  });
}

function openDetails(hash) {
  const details = document.getElementById(hash.slice(1));
  if (details) details.open = true;
}
document.addEventListener("click", (event) => openDetails(event.target.closest("a")?.hash ?? ""));
openDetails(location.hash);
