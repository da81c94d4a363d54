// Folds the branches of one sheet of a fault tree. What is left keeps its order, and closes up.

const laidOut = new WeakMap();
const measure = (node, name) => Number(node.style.getPropertyValue(name));

function makeFoldable(sheet) {
  if (laidOut.has(sheet)) return;
  const nodes = [...sheet.querySelectorAll(".canvas > div")];
  laidOut.set(sheet, new Map(nodes.map((node) => [node, measure(node, "--x")])));
  for (const gate of nodes.filter((node) => node.matches(".open"))) {
    const symbol = gate.querySelector("svg");
    const name = gate.querySelector("b").textContent;
    Object.assign(symbol, { role: "button", tabIndex: 0, ariaExpanded: "true", ariaLabel: `Inputs of ${name}` });
    symbol.onclick = () => setFolded(sheet, [gate], !gate.matches(".folded"));
    symbol.onkeydown = (event) => {
      if (event.key !== "Enter" && event.key !== " ") return;
      event.preventDefault();
      symbol.onclick();
    };
  }
}

function setFolded(sheet, gates, isFolded) {
  for (const gate of gates) {
    gate.classList.toggle("folded", isFolded);
    gate.querySelector("svg").ariaExpanded = String(!isFolded);
  }
  const places = laidOut.get(sheet);
  const nodes = [...places.keys()];
  // A parent always comes before its inputs.
  for (const node of nodes.slice(1)) {
    const parent = nodes[node.dataset.parent];
    node.hidden = parent.hidden || parent.matches(".folded");
  }
  const shown = nodes.filter((node) => !node.hidden);
  const closed = closedUp(shown.map((node) => places.get(node)));
  for (const node of shown) {
    node.style.setProperty("--x", closed.get(places.get(node)));
    if (node.dataset.parent) node.style.setProperty("--up", closed.get(places.get(nodes[node.dataset.parent])));
  }
  const lowest = shown.reduce((a, b) => (measure(b, "--y") > measure(a, "--y") ? b : a));
  sheet.style.setProperty("--columns", Math.max(...closed.values()) + 1);
  sheet.style.setProperty("--levels", measure(lowest, "--y") + 1);
  sheet.style.setProperty("--all-lines", measure(lowest, "--over") + measure(lowest, "--lines"));
}

// Each place's new one, with no gap wider than a column.
function closedUp(places) {
  const rising = [...new Set(places)].sort((a, b) => a - b);
  let x = 0;
  return new Map(rising.map((place, at) => [place, (x += at && Math.min(place - rising[at - 1], 1))]));
}
