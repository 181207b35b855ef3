// The live map of a report. page.py puts plotly.js and places.js before it, and calls showMap.
// The pins are placed as lettering.py places them on the still map.

const SVG = "http://www.w3.org/2000/svg";
const DIRECTIONS = 24;
// Up to so many marks of one kind are elements of the page, with hover labels.
const MOST_MARKS = 2000;

function addShape(parent, name, attributes) {
  const shape = parent.appendChild(document.createElementNS(SVG, name));
  for (const [key, value] of Object.entries(attributes)) shape.setAttribute(key, value);
  return shape;
}

// Gives each site that is in view a `spot` for its pin: the site itself, or the nearest with room.
function placePins(sites, taken, frame, distances) {
  const hasRoom = (x, y, radius) => {
    const box = boxAround(x, y, radius);
    if (box.left < frame.left || box.right > frame.right) return false;
    if (box.top < frame.top || box.bottom > frame.bottom) return false;
    const isApart = ({ spot, radius: other }) =>
      !spot || Math.hypot(spot[0] - x, spot[1] - y) >= radius + other;
    return sites.every(isApart) && !taken.some((other) => overlap(box, other));
  };
  const hidesSite = (x, y, radius, except) =>
    sites.some((site) => site !== except && Math.hypot(site.x - x, site.y - y) < radius + 2.5);
  for (const site of sites) {
    const { x, y, radius } = site;
    if (!hidesSite(x, y, radius, site) && hasRoom(x, y, radius)) site.spot = [x, y];
  }
  const offsets = distances.flatMap((distance) =>
    Array.from({ length: DIRECTIONS }, (_, turn) => {
      const angle = (2 * Math.PI * turn) / DIRECTIONS - Math.PI / 4;
      return [distance * Math.cos(angle), distance * Math.sin(angle)];
    }));
  for (const site of sites) {
    site.spot ??= offsets.map(([dx, dy]) => [site.x + dx, site.y + dy])
      .find(([x, y]) => !hidesSite(x, y, site.radius) && hasRoom(x, y, site.radius));
  }
}

// Fills `layer` with the pins of the sites in view, and returns the boxes that they cover.
function drawPins(layer, plot, map) {
  layer.replaceChildren();
  const onScreen = projection(plot), frame = plot.getBoundingClientRect();
  const sites = map.pins
    .map((pin) => {
      const [x, y] = onScreen(...pin.point);
      return { ...pin, x, y, radius: 5 + 2.3 * Math.max(2, String(pin.number).length) };
    })
    .filter(({ x, y }) => x > frame.left && x < frame.right && y > frame.top && y < frame.bottom);
  if (sites.length > map.mostPins) return [];
  const taken = [...plot.querySelectorAll(".textpoint text, .modebar")].map((e) => e.getBoundingClientRect());
  taken.push(...map.terminals.map((point) => boxAround(...onScreen(...point), 8)));
  placePins(sites, taken, frame, map.pinDistances);
  const placed = sites.filter((site) => site.spot);
  const group = addShape(layer, "g", { transform: `translate(${-frame.left} ${-frame.top})` });
  for (const { x, y, spot } of placed) {
    addShape(group, "line", { x1: x, y1: y, x2: spot[0], y2: spot[1], stroke: map.ink });
  }
  for (const { spot: [x, y], radius, number, fill, colour } of placed) {
    addShape(group, "circle", { cx: x, cy: y, r: radius, fill, stroke: map.ink, class: "pin" });
    addShape(group, "text", { x, y: y + 4, fill: colour }).textContent = number;
  }
  return placed.map(({ spot, radius }) => boxAround(...spot, radius));
}

// Draws plotly traces on a plain canvas. Marks become discs, and have no hover labels.
function paint(canvas, plot, traces) {
  const { width, height } = plot.getBoundingClientRect();
  [canvas.width, canvas.height] = [width * devicePixelRatio, height * devicePixelRatio];
  // These ranges follow a drag while it lasts.
  const [[x0, x1], [y0, y1]] = [plot._fullLayout.xaxis.range, plot._fullLayout.yaxis.range];
  const pen = canvas.getContext("2d");
  pen.scale(devicePixelRatio, devicePixelRatio);
  for (const { x, y, mode, line, marker, opacity = 1 } of traces) {
    const points = x.map((_, i) =>
      x[i] === null ? null : [(width * (x[i] - x0)) / (x1 - x0), (height * (y1 - y[i])) / (y1 - y0)]);
    pen.globalAlpha = opacity;
    if (mode === "markers") paintMarks(pen, points, marker);
    else paintLines(pen, points, line);
  }
}

function paintMarks(pen, points, marker) {
  Object.assign(pen, { fillStyle: marker.color, strokeStyle: marker.line.color, lineWidth: 0.5 });
  for (const [x, y] of points) {
    pen.beginPath();
    pen.arc(x, y, marker.size / 2, 0, 2 * Math.PI);
    pen.fill();
    if (marker.line.width) pen.stroke();
  }
}

// A null among the points ends a line.
function paintLines(pen, points, line) {
  Object.assign(pen, { strokeStyle: line.color, lineWidth: line.width, lineCap: "round" });
  pen.setLineDash(line.dash ? [7, 4] : []);
  pen.beginPath();
  for (const point of points) {
    if (point) {
      pen.lineTo(...point);
    } else {
      pen.stroke();
      pen.beginPath();
    }
  }
  pen.setLineDash([]);
}

async function showMap(plot, map) {
  const { layout } = map.figure;
  // The figure asks for WebGL if it is large, which takes minutes where there is no graphics card.
  // Its lines and its crowds of marks are painted behind plotly instead.
  const isPainted = ({ type, mode, x }) =>
    type === "scattergl" && (mode !== "markers" || x.length > MOST_MARKS);
  const painted = map.figure.data.filter(isPainted);
  const data = map.figure.data.filter((trace) => !isPainted(trace));
  for (const trace of data) trace.type = "scatter";
  layout.paper_bgcolor = layout.plot_bgcolor = "transparent";
  const whole = { "xaxis.range": [...layout.xaxis.range], "yaxis.range": [...layout.yaxis.range] };
  const showAll = () => Plotly.relayout(plot, structuredClone(whole));
  const all = { name: "all", title: "Show all", icon: Plotly.Icons.home, click: showAll };
  await Plotly.newPlot(plot, data, layout, {
    modeBarButtons: [["pan2d", "zoom2d", "zoomIn2d", "zoomOut2d", all]],
    displayModeBar: true,
    displaylogo: false,
    responsive: true,
    showTips: false,
    typesetMath: false,
  });

  // Pins and names go between the figure and its hover labels.
  const names = document.createElement("div"), pins = document.createElementNS(SVG, "svg");
  names.className = "names";
  pins.classList.add("pins");
  plot.querySelector(".main-svg:last-of-type").before(names, pins);
  const canvas = document.createElement("canvas");
  canvas.className = "painted";
  plot.querySelector(".main-svg").before(canvas);
  function draw() {
    paint(canvas, plot, painted);
    writeNames(names, plot, map.places, drawPins(pins, plot, map));
  }
  draw();
  plot.on("plotly_relayout", draw);
  plot.on("plotly_relayouting", () => {
    paint(canvas, plot, painted);
    names.replaceChildren();
    pins.replaceChildren();
  });

  // A site's number in the table brings that site into view.
  document.addEventListener("click", ({ target }) => {
    const pin = map.pins.find(({ number }) => String(number) === target.dataset?.site);
    if (!pin) return;
    const around = (middle) => [middle - map.surroundings, middle + map.surroundings];
    Plotly.relayout(plot, { "xaxis.range": around(pin.point[0]), "yaxis.range": around(pin.point[1]) });
  });
}
