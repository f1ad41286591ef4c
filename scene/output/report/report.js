// Fills the page's sections with maps, and makes its tables respond.

const views = [];

function showCovered() {
  for (const { variant, floor, title, covered } of data.compared) {
    const map = data.maps[variant][floor], name = title === "Before" && map.name === "none" ? "" : ` (${map.name})`;
    const caption = `${map.floor ? `${map.floor}: ` : ""}${title}${name}: ${covered}`;
    views.push(new MapView(document.getElementById("covered"), map, "covered", caption));
  }
  const kinds = new Set(views.flatMap((view) => view.map.marks.map((mark) => mark.kind)));
  for (const entry of document.querySelectorAll("[data-kind]")) entry.hidden = !kinds.has(entry.dataset.kind);
}

function showMaps(layer) {
  const section = document.getElementById(layer), { low, high, ticks, label, colours } = data.scales[layer];
  const shown = data.maps[0].flatMap((_, floor) => data.maps.map((floors) => floors[floor]))
    .filter((map) => map[layer] && !(layer === "change" && data.maps[data.baseline].includes(map)));
  section.hidden = shown.length === 0;
  const bar = add(section, "div", { className: "scale", textContent: label });
  bar.append(imageOf(256, 1, (i) => colours[i]));
  for (const tick of ticks) add(bar, "span", { textContent: tick }).style.left = `${(100 * (tick - low)) / (high - low)}%`;
  const maps = add(section, "div", { className: "maps" });
  for (const map of shown) views.push(new MapView(maps, map, layer));
}

// Makes an element work from the keyboard too.
function onChoose(element, action) {
  Object.assign(element, { tabIndex: 0, onclick: action, onkeydown: (event) => event.key === "Enter" && action() });
}

function makeSortable(heading) {
  onChoose(heading, () => {
    const body = heading.closest("table").tBodies[0], column = heading.cellIndex;
    const rising = heading.ariaSort ? heading.ariaSort === "descending" : column === 0;
    const text = (row) => row.cells[column].textContent;
    const number = (row) => (Number.isNaN(parseFloat(text(row))) ? -1e300 : parseFloat(text(row)));
    const order = (a, b) => (column === 0 ? text(a).localeCompare(text(b), undefined, { numeric: true }) : number(a) - number(b));
    for (const other of heading.parentElement.cells) other.ariaSort = null;
    heading.ariaSort = rising ? "ascending" : "descending";
    body.append(...[...body.rows].sort((a, b) => (rising ? order(a, b) : order(b, a))));
  });
}

function fillTable(id, rows) {
  const body = document.querySelector(`#${id} tbody`);
  body.replaceChildren();
  return rows.map((cells) => {
    const row = add(body, "tr");
    for (const cell of cells) add(row, "td", { textContent: cell });
    return row;
  });
}

function showLink({ variant, floor, total, paths }) {
  document.getElementById("total").textContent = total;
  document.getElementById("plan").replaceChildren();
  const plan = new MapView(document.getElementById("plan"), data.maps[variant][floor], "power");
  const rows = fillTable("paths", paths.map((path) => [path.route, path.power, path.delay]));
  const choose = (chosen) => {
    rows.forEach((row, i) => (row.ariaSelected = i === chosen));
    fillTable("budget", paths[chosen]?.budget ?? []);
    plan.draw(paths, chosen);
  };
  rows.forEach((row, i) => onChoose(row, () => choose(i)));
  choose(0);
}

function showLinks() {
  const menu = document.getElementById("link");
  for (const link of data.links) add(menu, "option", { textContent: `${link.name} (${data.maps[link.variant][0].name})` });
  menu.onchange = () => showLink(data.links[menu.selectedIndex]);
  document.getElementById("receivers").hidden = data.links.length === 0;
  if (data.links.length > 0) menu.onchange();
}

document.querySelectorAll("#tables th").forEach(makeSortable);
showCovered();
["power", "change", "sinr"].forEach(showMaps);
showLinks();
addEventListener("resize", () => views.forEach((view) => view.canvas.clientWidth !== view.width && view.draw()));
