"use strict";
// Draws one map. Names from the scene reach the page only through textContent and fillText, so they stay text.

const data = JSON.parse(document.getElementById("data").textContent);
const PIXELS = 3; // of a canvas for each of the page, so that it stays sharp on a phone and in print
const NO_PATH = -32768, NEITHER = -32767, NEW_PATH = 32767;
const NO_PATH_COLOUR = 0xe6e6e6, INDOORS_COLOUR = 0xb5aa9c, COVERED_COLOUR = 0xcfe8dc, UNCOVERED_COLOUR = 0xb2382b, OUTSIDE = 2;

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
  // `layer` is power, change, sinr or covered.
  constructor(parent, map, layer, caption = map.floor ? `${map.name}, ${map.floor}` : map.name) {
    Object.assign(this, { map, layer, scale: data.scales[layer] });
    this.values = new DataView(bytesOf(map[layer === "covered" ? "power" : layer]).buffer);
    this.classes = bytesOf(map.classes);
    const figure = add(parent, "figure");
    figure.style.setProperty("--colour", map.colour);
    figure.style.setProperty("--aspect", map.columns / map.rows);
    add(figure, "figcaption", { textContent: caption });
    this.canvas = add(figure, "canvas", { role: "img", ariaLabel: `Map of ${caption}` });
    this.readout = add(figure, "output");
    this.cells = imageOf(map.columns, map.rows, (cell) => this.colourAt(cell));
    this.canvas.onpointermove = this.canvas.onpointerdown = (event) => this.point(event);
    this.draw();
  }

  colourAt(cell) {
    const value = this.values.getInt16(2 * cell, true);
    if (this.classes[cell] === OUTSIDE) return 0xffffff;
    if (this.classes[cell] !== this.map.counted) return INDOORS_COLOUR;
    if (this.layer === "covered") return value >= 100 * data.threshold ? COVERED_COLOUR : UNCOVERED_COLOUR;
    if (value === NEITHER || (value === NO_PATH && this.layer !== "change")) return NO_PATH_COLOUR;
    const { low, high, colours } = this.scale;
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
    const { x, y, cell, columns, rows, stride } = this.map, box = this.canvas.getBoundingClientRect();
    const index = (share, count) => Math.max(0, Math.min(count - 1, Math.floor(share * count)));
    const column = index((event.clientX - box.left) / box.width, columns);
    const row = index((box.bottom - event.clientY) / box.height, rows);
    // A thinned map keeps the first of every `stride` cells.
    const metres = (corner, i) => (corner + cell * (i + 0.5 / stride)).toFixed(3).replace(/\.?0+$/, "");
    this.readout.textContent = `x ${metres(x, column)} m, y ${metres(y, row)} m: ${this.textAt(row * columns + column)}`;
  }

  pixels(numbers) {
    const { x, y } = this.map;
    return numbers.map((value, i) => (i % 2 ? this.height - (value - y) * this.perMetre : (value - x) * this.perMetre));
  }

  stroke(path, colour, width, dashes = []) {
    Object.assign(this.context, { strokeStyle: colour, lineWidth: width, lineJoin: "round" }).setLineDash(dashes);
    this.context.stroke(path);
    this.context.setLineDash([]);
  }

  // At the size that the page gives it, so that marks and names are as large on a phone.
  draw(paths = [], chosen = 0) {
    const { columns, rows, cell } = this.map;
    const width = (this.width = Math.max(120, this.canvas.clientWidth)), height = (this.height = (width * rows) / columns);
    const sharpness = data.maps.length > 24 ? 1 : PIXELS;
    Object.assign(this.canvas, { width: Math.round(width * sharpness), height: Math.ceil(height * sharpness) });
    const context = (this.context = this.canvas.getContext("2d"));
    this.perMetre = width / (columns * cell);
    context.imageSmoothingEnabled = false;
    context.setTransform(1, 0, 0, -1, 0, this.canvas.height);
    context.drawImage(this.cells, 0, 0, this.canvas.width, this.canvas.height);
    context.setTransform(sharpness, 0, 0, sharpness, 0, 0);

    const walls = this.pixels(data.walls[this.map.walls]), plan = new Path2D();
    for (let i = 0; i < walls.length; i += 4) {
      plan.moveTo(walls[i], walls[i + 1]);
      plan.lineTo(walls[i + 2], walls[i + 3]);
    }
    this.stroke(plan, "#222", walls.length > 4000 ? 0.3 : 1.5);
    const isPlain = this.layer === "covered";
    for (const region of isPlain ? [] : data.regions) this.stroke(lineThrough(this.pixels([...region, region[0], region[1]])), "#fff", 1, [4, 4]);
    for (const path of paths) this.stroke(lineThrough(this.pixels(path.points)), "#fff", 1);
    if (paths.length > 0) {
      this.stroke(lineThrough(this.pixels(paths[chosen].points)), "#fff", 4);
      this.stroke(lineThrough(this.pixels(paths[chosen].points)), "#d55e00", 2);
    }
    this.taken = [];
    const marks = this.map.marks.filter(({ kind }) => !(isPlain && kind === "receiver"));
    for (const mark of marks) this.drawMark(mark);
    this.drawScaleBar(marks);
    for (const { name, x, y } of marks) if (name) this.label(name, ...this.pixels([x, y]));
  }

  drawMark({ kind, name, x, y }) {
    const [across, down] = this.pixels([x, y]), shape = new Path2D();
    const whole = (at, side) => (at < -1 || at > side + 1 ? at : Math.max(7, Math.min(side - 7, at))); // on an outer wall
    const left = whole(across, this.width), top = whole(down, this.height);
    if (kind === "transmitter") lineThrough([left, top - 7, left + 6, top + 4, left - 6, top + 4, left, top - 7], shape);
    if (kind === "repeater") lineThrough([left, top - 7, left + 7, top, left, top + 7, left - 7, top, left, top - 7], shape);
    if (kind === "receiver") shape.arc(left, top, name ? 3.5 : 1.5, 0, 2 * Math.PI);
    if (kind === "tile") shape.rect(left - 6, top - 6, 12, 12);
    this.context.fillStyle = kind === "receiver" ? "#fff" : kind === "tile" ? this.map.colour : "#222";
    this.context.fill(shape);
    this.stroke(shape, kind === "receiver" || kind === "tile" ? "#222" : "#fff", 1.2);
  }

  text(words, left, middle) {
    const context = Object.assign(this.context, { textBaseline: "middle", fillStyle: "#222", strokeStyle: "#fff", lineWidth: 3 });
    context.strokeText(words, left, middle, 130);
    context.fillText(words, left, middle, 130);
  }

  // To the right or the left, above or below, and ever farther until there is room.
  label(name, x, y) {
    const width = Math.min(130, this.context.measureText(name).width);
    const places = Array.from({ length: 40 }, (_, i) => [i % 2 ? x - 12 - width : x + 12, y + (i % 4 < 2 ? -1 : 1) * (11 + 13 * (i >> 2))]);
    const isFree = ([left, middle]) =>
      left >= 0 && left + width <= this.width && middle >= 7 && middle <= this.height - 7 &&
      this.taken.every((other) => left > other.right || left + width < other.left || Math.abs(middle - other.middle) >= 13);
    const [left, middle] = places.find(isFree) ?? places[0];
    this.taken.push({ left, right: left + width, middle });
    this.text(name, left, middle);
  }

  // In the corner that is farthest from any mark.
  drawScaleBar(marks) {
    const room = this.width / 4 / this.perMetre, decade = 10 ** Math.floor(Math.log10(room));
    const metres = Number((decade * [5, 2, 1].find((factor) => factor * decade <= room)).toPrecision(1)), length = metres * this.perMetre;
    const corners = [24, this.height - 8].flatMap((y) => [8, this.width - 8 - length].map((x) => [x, y]));
    const clearance = ([x, y]) => Math.min(80, ...marks.map((mark) => this.pixels([mark.x, mark.y])).map(([left, top]) => Math.hypot(left - x - length / 2, top - y)));
    const [x, y] = corners.reduce((best, corner) => (clearance(corner) > clearance(best) ? corner : best));
    const bar = lineThrough([x, y - 4, x, y, x + length, y, x + length, y - 4]);
    this.stroke(bar, "#fff", 4);
    this.stroke(bar, "#222", 1.5);
    this.context.font = "12px system-ui, sans-serif";
    this.canvas.dataset.scaleBar = `${metres} m`;
    this.text(this.canvas.dataset.scaleBar, x + 3, y - 11);
    this.taken.push({ left: x, right: x + length, middle: y - 8 });
  }
}
