// The live map of a report. page.py puts plotly.js and places.js before it, and calls showMap.
// The pins are placed as lettering.py places them on the still map.

const SVG = "http://www.w3.org/2000/svg";
const DIRECTIONS = 24;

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

async function showMap(plot, map) {
  const { data, layout } = map.figure;
  const needsWebGL = data.some((trace) => trace.type === "scattergl");
  if (needsWebGL && !document.createElement("canvas").getContext("webgl")) {
    for (const trace of data) trace.type = "scatter";
  }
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
  const letter = () => writeNames(names, plot, map.places, drawPins(pins, plot, map));
  letter();
  plot.on("plotly_relayout", letter);
  plot.on("plotly_relayouting", () => [names, pins].forEach((layer) => layer.replaceChildren()));

  // A site's number in the table brings that site into view.
  document.addEventListener("click", ({ target }) => {
    const pin = map.pins.find(({ number }) => String(number) === target.dataset?.site);
    if (!pin) return;
    const around = (middle) => [middle - map.surroundings, middle + map.surroundings];
    Plotly.relayout(plot, { "xaxis.range": around(pin.point[0]), "yaxis.range": around(pin.point[1]) });
  });
}
