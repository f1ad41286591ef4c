"use strict";
// Names from the scene reach the page only through textContent and fillText, so they stay text.

const data = JSON.parse(document.getElementById("data").textContent);
const SIDE = 760; // pixels along a map's longer side
const NO_PATH = -32768, NEITHER = -32767, NEW_PATH = 32767;
const NO_PATH_COLOUR = 0xe6e6e6, INDOORS_COLOUR = 0xb5aa9c, OUTSIDE = 2;

function add(parent, tag, properties = {}) {
  return parent.appendChild(Object.assign(document.createElement(tag), properties));
}

function bytesOf(base64) {
  const text = atob(base64), bytes = new Uint8Array(text.length);
  for (let i = 0; i < text.length; i++) bytes[i] = text.charCodeAt(i);
  return bytes;
}

function imageOf(columns, rows, colourAt) {
  const canvas = Object.assign(document.createElement("canvas"), { width: columns, height: rows });
  const image = new ImageData(columns, rows), pixels = new DataView(image.data.buffer);
  for (let i = 0; i < columns * rows; i++) pixels.setUint32(4 * i, colourAt(i) * 256 + 255);
  canvas.getContext("2d").putImageData(image, 0, 0);
  return canvas;
}

function lineThrough(numbers, path = new Path2D()) {
  for (let i = 0; i < numbers.length; i += 2) path.lineTo(numbers[i], numbers[i + 1]);
  return path;
}

class MapView {
  constructor(parent, variant, layer) {
    Object.assign(this, { variant, layer, scale: data.scales[layer] });
    this.values = new DataView(bytesOf(variant[layer]).buffer);
    this.classes = bytesOf(variant.classes);
    this.zoom = SIDE / Math.max(variant.columns, variant.rows);
    const figure = add(parent, "figure");
    add(figure, "figcaption", { textContent: variant.name });
    this.canvas = add(figure, "canvas", { width: Math.ceil(variant.columns * this.zoom), height: Math.ceil(variant.rows * this.zoom) });
    this.readout = add(figure, "output");
    this.cells = imageOf(variant.columns, variant.rows, (cell) => this.colourAt(cell));
    this.canvas.onpointermove = (event) => this.point(event);
    this.draw();
  }

  colourAt(cell) {
    const value = this.values.getInt16(2 * cell, true), { low, high, colours } = this.scale;
    if (this.classes[cell] === OUTSIDE) return 0xffffff;
    if (this.classes[cell] !== this.variant.counted) return INDOORS_COLOUR;
    if (value === NEITHER || (value === NO_PATH && this.layer === "power")) return NO_PATH_COLOUR;
    return colours[Math.max(0, Math.min(255, Math.round((255 * (value / 100 - low)) / (high - low))))];
  }

  textAt(cell) {
    const value = this.values.getInt16(2 * cell, true);
    if (this.classes[cell] === OUTSIDE) return "not mapped";
    if (value === NEW_PATH) return "reached only here";
    if (value === NEITHER || value === NO_PATH) return "no path";
    return `${(value / 100).toFixed(1)} ${this.layer === "power" ? "dBm" : "dB"}`;
  }

  point(event) {
    const { x, y, cell, columns, rows, stride } = this.variant, box = this.canvas.getBoundingClientRect();
    const index = (share, count) => Math.max(0, Math.min(count - 1, Math.floor(share * count)));
    const column = index((event.clientX - box.left) / box.width, columns);
    const row = index((box.bottom - event.clientY) / box.height, rows);
    // A thinned map keeps the first of every `stride` cells.
    const metres = (corner, i) => (corner + cell * (i + 0.5 / stride)).toFixed(3).replace(/\.?0+$/, "");
    this.readout.textContent = `x ${metres(x, column)} m, y ${metres(y, row)} m: ${this.textAt(row * columns + column)}`;
  }

  pixels(numbers) {
    const { x, y, cell } = this.variant, perMetre = this.zoom / cell;
    return numbers.map((value, i) => (i % 2 ? this.canvas.height - (value - y) * perMetre : (value - x) * perMetre));
  }

  stroke(path, colour, width, dashes = []) {
    const context = Object.assign(this.canvas.getContext("2d"), { strokeStyle: colour, lineWidth: width, lineJoin: "round" });
    context.setLineDash(dashes);
    context.stroke(path);
    context.setLineDash([]);
  }

  draw(paths = [], chosen = 0) {
    const context = this.canvas.getContext("2d"), { width, height } = this.canvas;
    context.imageSmoothingEnabled = false;
    context.setTransform(1, 0, 0, -1, 0, height);
    context.drawImage(this.cells, 0, 0, width, height);
    context.resetTransform();

    const walls = this.pixels(data.walls[this.variant.walls]), plan = new Path2D();
    for (let i = 0; i < walls.length; i += 4) {
      plan.moveTo(walls[i], walls[i + 1]);
      plan.lineTo(walls[i + 2], walls[i + 3]);
    }
    this.stroke(plan, "#222", walls.length > 4000 ? 0.6 : 3);
    for (const region of data.regions) this.stroke(lineThrough(this.pixels([...region, region[0], region[1]])), "#fff", 2, [8, 8]);
    for (const path of paths) this.stroke(lineThrough(this.pixels(path.points)), "#fff", 1.5);
    if (paths.length > 0) {
      this.stroke(lineThrough(this.pixels(paths[chosen].points)), "#fff", 7);
      this.stroke(lineThrough(this.pixels(paths[chosen].points)), "#d55e00", 4);
    }
    for (const mark of this.variant.marks) this.drawMark(context, mark);
  }

  drawMark(context, { kind, name, x, y }) {
    const [left, top] = this.pixels([x, y]), shape = new Path2D();
    if (kind === "transmitter") lineThrough([left, top - 12, left + 11, top + 8, left - 11, top + 8, left, top - 12], shape);
    if (kind === "receiver") shape.arc(left, top, name ? 7 : 3, 0, 2 * Math.PI);
    if (kind === "tile") shape.rect(left - 9, top - 9, 18, 18);
    context.fillStyle = { transmitter: "#d55e00", receiver: "#fff", tile: "#e4407f" }[kind];
    context.fill(shape);
    this.stroke(shape, kind === "receiver" ? "#222" : "#fff", 2);
    const leftwards = left > 0.7 * this.canvas.width, at = [left + (leftwards ? -16 : 16), Math.max(22, top - 12), 240];
    Object.assign(context, { font: "22px sans-serif", textAlign: leftwards ? "right" : "left", fillStyle: "#222", strokeStyle: "#fff", lineWidth: 5 });
    context.strokeText(name, ...at);
    context.fillText(name, ...at);
  }
}

function showMaps(layer) {
  const section = document.getElementById(layer), { low, high, ticks, label, colours } = data.scales[layer];
  const bar = add(section, "div", { className: "scale", textContent: label });
  bar.append(imageOf(256, 1, (i) => colours[i]));
  for (const tick of ticks) add(bar, "span", { textContent: tick }).style.left = `${(100 * (tick - low)) / (high - low)}%`;
  const maps = add(section, "div", { className: "maps" });
  for (const variant of data.variants) new MapView(maps, variant, layer);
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

function showLink({ variant, total, paths }) {
  document.getElementById("total").textContent = total;
  document.getElementById("plan").replaceChildren();
  const plan = new MapView(document.getElementById("plan"), data.variants[variant], "power");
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
  for (const link of data.links) add(menu, "option", { textContent: `${link.name} (${data.variants[link.variant].name})` });
  menu.onchange = () => showLink(data.links[menu.selectedIndex]);
  document.getElementById("receivers").hidden = data.links.length === 0;
  if (data.links.length > 0) menu.onchange();
}

document.querySelectorAll("#tables th").forEach(makeSortable);
showMaps("power");
showMaps("change");
showLinks();
