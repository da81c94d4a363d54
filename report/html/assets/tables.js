// Sorting and filtering. With scripts off, and on paper, a table shows all its rows.

const ROWS_AT_FIRST = 10;
const TOO_FEW_TO_FILTER = 7;
const collator = new Intl.Collator(undefined, { numeric: true, sensitivity: "base" });

function element(tag, properties, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

// As names match in a study: whatever their case, Turkish İ and ı and the Arabic and Persian keyboards included.
function folded(text) {
  const same = { İ: "i", ı: "i", ي: "ی", ك: "ک" };
  const plain = text.normalize("NFKC").replace(/[\u200b-\u200f\u2066-\u2069]/g, "");
  return plain.replace(/[İıيك]/g, (letter) => same[letter]).toLowerCase();
}

function sortKey(cell) {
  if ("order" in cell.dataset) return Number(cell.dataset.order);
  return cell.textContent === "" || cell.matches(".number") ? null : cell.textContent;
}

// Empty cells come last, whichever way the column runs.
function compareKeys(a, b, sign) {
  if (a === null || b === null) return (a === null) - (b === null);
  return sign * (typeof a === "number" ? (a > b) - (a < b) : collator.compare(a, b));
}

function sortBy(head, body) {
  const order = head.getAttribute("aria-sort") === "ascending" ? "descending" : "ascending";
  for (const other of head.parentElement.cells) other.removeAttribute("aria-sort");
  head.setAttribute("aria-sort", order);
  const keyed = [...body.rows].map((row) => [sortKey(row.cells[head.cellIndex]), row]);
  keyed.sort(([a], [b]) => compareKeys(a, b, order === "ascending" ? 1 : -1));
  body.append(...keyed.map(([, row]) => row));
}

function enliven(block) {
  const { tHead, tBodies: [body] } = block.querySelector("table");
  if (body.rows.length < 2) return;
  const atFirst = body.rows.length <= ROWS_AT_FIRST + 3 ? Infinity : ROWS_AT_FIRST;
  const filter = element("input", { type: "search", placeholder: "Filter", ariaLabel: "Filter the rows" });
  const more = element("button", { type: "button" });
  const controls = element("div", { className: "controls" }, more);
  const notice = element("p", { className: "cut", role: "status", hidden: true });
  let showsAll = false;

  function refresh() {
    const words = folded(filter.value).split(/\s+/).filter(Boolean);
    let matches = 0;
    for (const row of body.rows) {
      const text = words.length ? folded([...row.cells].map((cell) => cell.textContent).join(" ")) : "";
      row.hidden = !words.every((word) => text.includes(word));
      row.classList.toggle("beyond", !row.hidden && ++matches > atFirst && !showsAll);
    }
    controls.hidden = matches <= atFirst;
    more.textContent = showsAll ? "Show fewer" : `Show ${matches - atFirst} more rows`;
    notice.hidden = !words.length;
    notice.textContent = `Filtered: ${matches} of the ${body.rows.length} rows on this page match “${filter.value}”.`;
  }

  for (const head of tHead.rows[0].cells) {
    const onclick = () => { sortBy(head, body); refresh(); };
    head.append(element("button", { type: "button", onclick }, ...head.childNodes));
  }
  filter.oninput = refresh;
  more.onclick = () => { showsAll = !showsAll; refresh(); };
  if (body.rows.length > TOO_FEW_TO_FILTER) block.querySelector("h3").after(filter);
  block.append(notice, controls);
  refresh();
}
