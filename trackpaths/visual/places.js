// The browser's half of places.py: what lies under the pointer, and the names that have room.

// A click finds a site up to so many pixels away.
const REACH = 20;
// Labels and streets are written while up to so many vertices are in view, and bare ids for fewer.
const NAMES_UP_TO = 400, IDS_UP_TO = 40;
// The size of a letter of a name, in pixels.
const LETTER_WIDTH = 6, LETTER_HEIGHT = 12;

// A function from the picture's coordinates to the window's. The figure has no margins.
function projection(plot) {
  const box = plot.getBoundingClientRect();
  const [[x0, x1], [y0, y1]] = [plot.layout.xaxis.range, plot.layout.yaxis.range];
  return (x, y) => [
    box.left + (box.width * (x - x0)) / (x1 - x0),
    box.bottom - (box.height * (y - y0)) / (y1 - y0),
  ];
}

// The site whose mark is nearest to the pointer, among those that are wanted and within reach.
function nearestMark(plot, pointer, isWanted, reach) {
  const onScreen = projection(plot);
  let nearest, least = reach;
  for (const { x, y, marker, customdata } of plot.data) {
    customdata?.forEach((site, i) => {
      const [markX, markY] = onScreen(x[i], y[i]);
      const toCentre = Math.hypot(markX - pointer.clientX, markY - pointer.clientY);
      const radius = Math.max(3, marker.size / 2);
      // This is how plotly picks the mark to label, so a click hits what the hover label names.
      // Inside several marks, the distance is below 1, and least for the smallest mark.
      const distance = Math.max(toCentre - radius, 1 - 3 / radius + toCentre / 100);
      if (distance <= least && isWanted(site)) [nearest, least] = [site, distance];
    });
  }
  return nearest;
}

// Sites are numbered: first the vertices, then the links.
function nearestVertex(plot, places, pointer) {
  return nearestMark(plot, pointer, (site) => !places || site < places.vertexCount, REACH);
}

// A link is hit on its mark, or anywhere along it.
function nearestLink(plot, places, pointer) {
  const marked = nearestMark(plot, pointer, (site) => site >= places.vertexCount, 1);
  if (marked !== undefined) return marked;
  const onScreen = projection(plot);
  let nearest, least = REACH;
  places.links.forEach((course, link) => {
    for (let i = 1; i < course.length; i++) {
      const distance = distanceToSegment(pointer, onScreen(...course[i - 1]), onScreen(...course[i]));
      if (distance < least) [nearest, least] = [places.vertexCount + link, distance];
    }
  });
  return nearest;
}

function distanceToSegment(pointer, [startX, startY], [endX, endY]) {
  const [dx, dy] = [endX - startX, endY - startY];
  const [px, py] = [pointer.clientX - startX, pointer.clientY - startY];
  const share = Math.min(1, Math.max(0, (px * dx + py * dy) / (dx * dx + dy * dy || 1)));
  return Math.hypot(px - share * dx, py - share * dy);
}

function boxAround(x, y, halfWidth, halfHeight = halfWidth) {
  return { left: x - halfWidth, right: x + halfWidth, top: y - halfHeight, bottom: y + halfHeight };
}

function overlap(one, other) {
  return one.left < other.right && other.left < one.right && one.top < other.bottom && other.top < one.bottom;
}

// Fills `layer` with the names that cover no other name, and no mark but a plain vertex.
// `obstacles` are more boxes to keep clear of, in the window's coordinates.
function writeNames(layer, plot, places, obstacles = []) {
  layer.replaceChildren();
  if (!places) return;
  const onScreen = projection(plot), frame = plot.getBoundingClientRect();
  // The items that are in view, each with its x and y turned into the window's coordinates.
  const inView = (items) =>
    items.map(([x, y, ...rest]) => [...onScreen(x, y), ...rest])
      .filter(([x, y]) => x > frame.left && x < frame.right && y > frame.top && y < frame.bottom);
  const vertices = inView(places.vertices);
  if (vertices.length > NAMES_UP_TO) return;
  const figureTexts = [...plot.querySelectorAll(".textpoint text")];
  const written = new Set(figureTexts.map((text) => text.textContent));
  const taken = [...figureTexts, ...plot.querySelectorAll(".modebar")].map((e) => e.getBoundingClientRect());
  taken.push(...obstacles);
  for (const { x, y, marker, customdata } of plot.data) {
    const isPlain = marker?.symbol === "circle" && marker.size < LETTER_HEIGHT;
    if (!customdata || isPlain) continue;
    const marks = inView(x.map((_, i) => [x[i], y[i]]));
    taken.push(...marks.map(([markX, markY]) => boxAround(markX, markY, Math.max(5, marker.size / 2 - 1))));
  }

  // Writes the text around (x, y) if it has room there, and returns whether it had.
  function write(text, x, y, { angle = 0, avoiding = [], style = "" }) {
    const [halfLength, halfHeight] = [(LETTER_WIDTH * text.length) / 2 + 2, LETTER_HEIGHT / 2];
    const [cos, sin] = [Math.cos(angle), Math.abs(Math.sin(angle))];
    const box = boxAround(x, y, halfLength * cos + halfHeight * sin, halfLength * sin + halfHeight * cos);
    const isInTheWay = (other) => overlap(box, other);
    if (taken.some(isInTheWay) || avoiding.some(isInTheWay)) return false;
    taken.push(box);
    const span = layer.appendChild(document.createElement("span"));
    const paper = "var(--trackpaths-paper)";
    span.textContent = text;
    span.style.cssText = `position:absolute;left:${x - frame.left}px;top:${y - frame.top}px;${style};
      white-space:nowrap;transform:translate(-50%,-50%) rotate(${angle}rad);
      text-shadow:-1px 0 ${paper},1px 0 ${paper},0 1px ${paper},0 -1px ${paper}`;
    return true;
  }

  // A name that lay on another vertex would seem to be that one's.
  const dots = vertices.map(([x, y]) => boxAround(x, y, 5));
  function writeVertexNames({ labelled }) {
    for (const [x, y, text, hasLabel] of vertices) {
      if (hasLabel !== labelled || written.has(text)) continue;
      const beside = (LETTER_WIDTH * text.length) / 2 + 12;
      const offsets = [[0, -15], [0, 15], [beside, 0], [-beside, 0]];
      offsets.some(([dx, dy]) => write(text, x + dx, y + dy, { avoiding: dots }));
    }
  }

  // Each street once, on its longest link that has room, and a little above the line.
  function writeStreetNames() {
    const length = ([, , , dx, dy]) => Math.hypot(dx, dy);
    for (const [x, y, text, dx, dy] of inView(places.streets).sort((a, b) => length(b) - length(a))) {
      const angle = -Math.atan(dy / (dx || 1e-9)), style = "font-style:italic;opacity:0.85";
      const [aboveX, aboveY] = [x + 9 * Math.sin(angle), y - 9 * Math.cos(angle)];
      if (!written.has(text) && write(text, aboveX, aboveY, { angle, style })) written.add(text);
    }
  }

  writeVertexNames({ labelled: true });
  writeStreetNames();
  if (vertices.length <= IDS_UP_TO) writeVertexNames({ labelled: false });
}
