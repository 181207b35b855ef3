// The browser's half of canvas.py, which puts places.js before it.

// A pointer that moves further than so many pixels between down and up has dragged, not clicked.
const DRAG = 5;
// The pixels that stay free above the highest vertex and below the lowest, for their names.
const NAME_ROOM = 32;

// Resolves to plotly.js. Every new view asks its kernel until one has answered, so a notebook
// whose kernel is busy or gone holds up no other.
function loadPlotly(model) {
  const shared = (globalThis.trackpathsPlotly ??= {});
  shared.promise ??= new Promise((resolve, reject) => Object.assign(shared, { resolve, reject }));
  if (!shared.received) {
    model.on("msg:custom", (message, buffers) => {
      if (message.kind !== "plotly" || shared.received) return;
      shared.received = true;
      const parts = ["const module = {exports: {}};", buffers[0], "\nexport default module.exports"];
      const url = URL.createObjectURL(new Blob(parts, { type: "text/javascript" }));
      import(url).then((loaded) => shared.resolve(loaded.default), shared.reject);
    });
    model.send({ kind: "plotly" });
  }
  return shared.promise;
}

let webGL;
const hasWebGL = () => (webGL ??= Boolean(document.createElement("canvas").getContext("webgl")));

function addPart(parent, name, style) {
  const element = parent.appendChild(document.createElement("div"));
  element.className = `trackpaths-${name}`;
  element.style.cssText = style;
  return element;
}

// The scene, with the colours of its figure swapped if the page has a dark theme.
function readScene(model) {
  const text = model.get("_scene");
  if (document.body.dataset.jpThemeLight !== "false") return JSON.parse(text);
  const channels = (hex) => [1, 3, 5].map((i) => parseInt(hex.slice(i, i + 2), 16)).join(",");
  const swaps = new Map();
  for (const [light, dark] of Object.entries(model.get("_dark_colours"))) {
    swaps.set(light, dark).set(channels(light), channels(dark));
  }
  const swap = (colour) => swaps.get(colour) ?? colour;
  return JSON.parse(text, (key, value) => {
    const isColour = key.endsWith("color") && typeof value === "string";
    return isColour ? value.replace(/#\w{6}|\d+,\d+,\d+/, swap) : value;
  });
}

// The small markers of a large graph grow, in two steps, as zooming makes room for them.
function markerGrowth(scene, view) {
  const zoom = view ? scene.side / (view.y[1] - view.y[0]) : 1;
  if (zoom > 7) return 3;
  return zoom > 2.5 ? 1.8 : 1;
}

function growMarkers(traces, growth) {
  for (const { marker, customdata } of traces) {
    const largest = marker?.symbol === "circle" ? 7 : 11;
    if (customdata && marker.size < largest) marker.size = Math.min(largest, marker.size * growth);
  }
}

function render({ model, el }) {
  const frame = addPart(el, "canvas", "height:100%;font:13px Helvetica,Arial,sans-serif");
  frame.classList.add("trackpaths-themed", "tex2jax_ignore", "mathjax_ignore");
  const title = addPart(frame, "title", "padding:6px 10px 0;font-size:14px;overflow-wrap:anywhere");
  const stage = addPart(frame, "stage", "position:relative;overflow:hidden");
  const plot = addPart(stage, "plot", "width:100%;overflow:hidden");
  const names = addPart(stage, "names", "position:absolute;inset:0;pointer-events:none;font-size:11px");
  const legend = addPart(frame, "legend", "padding:2px 6px;min-height:20px");
  const note = addPart(frame, "note", "padding:0 10px 4px;opacity:0.7");
  let Plotly, config, scene, places;
  let drawing = Promise.resolve(), drawIsQueued = false;
  // The key of the layout on screen, and the ranges that the reader has zoomed to in it, if any.
  let shownLayout, view = null, growth = 1;

  // All but the figure itself, which has to wait for plotly.js.
  function drawFrame() {
    scene = readScene(model);
    title.textContent = scene.title;
    legend.innerHTML = scene.legend;
    note.textContent = Plotly ? scene.note : "Waiting for the kernel to draw this picture…";
    if (scene.isMap) {
      frame.style.cssText += "display:flex;flex-direction:column";
      stage.style.cssText += "flex:1 1 0;min-height:200px";
    }
    // A map takes the height that is left. Any other picture is no taller than its pane needs.
    const { layout } = scene.figure, [wide, high] = scene.extent;
    const needed = scene.isMap ? stage.clientHeight : 70 + (0.88 * plot.clientWidth * high) / wide;
    if (plot.clientWidth && (scene.isMap || needed < layout.height)) {
      layout.height = Math.round(needed);
      const room = (Math.max(high, 1) * NAME_ROOM) / (layout.height - 2 * NAME_ROOM);
      layout.yaxis.range = [-room, high + room];
    }
    plot.style.height = `${layout.height}px`;
  }

  async function drawFigure() {
    const isFirst = !plot.data;
    const { data, layout } = scene.figure;
    if (shownLayout !== scene.layoutKey) {
      shownLayout = scene.layoutKey;
      view = null;
    }
    if (view) {
      layout.xaxis.range = [...view.x];
      layout.yaxis.range = [...view.y];
    }
    for (const trace of data) if (trace.type === "scattergl" && !hasWebGL()) trace.type = "scatter";
    growth = markerGrowth(scene, view);
    growMarkers(data, growth);
    layout.width = plot.clientWidth;
    layout.dragmode = scene.fixed ? false : plot.layout?.dragmode || layout.dragmode;
    await Plotly.react(plot, data, layout, config);
    if (isFirst) {
      listen();
      // The names go between the figure and its hover labels.
      plot.querySelector(".main-svg:last-of-type").before(names);
    }
    writeNames(names, plot, places);
  }

  // Changes that arrive during a slow drawing are drawn once, together.
  function draw() {
    if (drawIsQueued) return;
    drawIsQueued = true;
    drawing = drawing.then(async () => {
      drawIsQueued = false;
      drawFrame();
      if (Plotly && plot.clientWidth) await drawFigure();
    }).catch((error) => (note.textContent = `This picture cannot be drawn: ${error}`));
  }

  function setView(ranges) {
    view = ranges;
    draw();
  }

  function listen() {
    plot.on("plotly_relayout", (change) => {
      if (!Object.keys(change).some((key) => key.includes("range"))) return;
      view = { x: [...plot.layout.xaxis.range], y: [...plot.layout.yaxis.range] };
      if (markerGrowth(scene, view) !== growth) draw();
      else writeNames(names, plot, places);
    });
    plot.on("plotly_relayouting", () => names.replaceChildren());
    const setCursor = (shape) => (plot.querySelector(".nsewdrag").style.cursor = shape);
    plot.on("plotly_hover", () => setCursor(scene.clickable ? "pointer" : ""));
    plot.on("plotly_unhover", () => setCursor(""));
    // plotly_click reports the last hovered point, which lags behind a quick click or a tap.
    plot.addEventListener("pointerdown", (down) => {
      if (down.button || !down.target.classList.contains("nsewdrag")) return;
      const find = model.get("aim") === "links" ? nearestLink : nearestVertex;
      const vertex = find(plot, places, down), layout = shownLayout;
      const release = (up) => {
        const dragged = Math.hypot(up.clientX - down.clientX, up.clientY - down.clientY) > DRAG;
        if (vertex !== undefined && !dragged) model.send({ kind: "click", vertex, layout });
      };
      addEventListener("pointerup", release, { once: true, capture: true });
    });
  }

  const fits = () =>
    plot.clientWidth === plot.layout?.width && stage.clientHeight === plot.layout.height;
  const resizes = new ResizeObserver(() => fits() || draw());
  resizes.observe(stage);
  const themeChanges = new MutationObserver(draw);
  themeChanges.observe(document.body, { attributeFilter: ["data-jp-theme-light"] });

  const readPlaces = () => (places = JSON.parse(model.get("_places")));
  readPlaces();
  model.on("change:_places", () => {
    readPlaces();
    draw();
  });
  model.on("change:_scene", draw);
  model.on("msg:custom", (message) => message.kind === "zoom" && setView(message));
  model.send({ kind: "rendered" });
  drawFrame();
  loadPlotly(model).then((loaded) => {
    Plotly = loaded;
    const all = { name: "all", title: "Show all", icon: Plotly.Icons.home, click: () => setView(null) };
    config = {
      modeBarButtons: [["pan2d", "zoom2d", "zoomIn2d", "zoomOut2d", all]],
      scrollZoom: scene.isMap,
      displayModeBar: scene.isMap || (!scene.fixed && "hover"),
      displaylogo: false,
      doubleClick: false,
      showTips: false,
      typesetMath: false,
    };
    draw();
  });
  // anywidget itself removes a view's listeners from the model.
  return () => {
    resizes.disconnect();
    themeChanges.disconnect();
    Plotly?.purge(plot);
  };
}

export default { render };
