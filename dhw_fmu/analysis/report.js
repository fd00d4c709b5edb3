"use strict";
const MOST_POINTS = 3000;
const CONFIG = {
  responsive: true,
  displaylogo: false,
  modeBarButtons: [["zoom2d", "pan2d", "resetScale2d", "toImage"]],
};

function layout(title, xaxis, yaxis) {
  return {
    title: { text: title, font: { size: 15 } },
    xaxis,
    yaxis: { rangemode: "tozero", ...yaxis },
    barmode: "stack",
    bargap: 0,
    showlegend: true,
    legend: { orientation: "h", y: -0.24 },
    margin: { t: 50, r: 20, b: 40, l: 70 },
    separators: ". ",
  };
}

async function unpack(year) {
  const packed = Uint8Array.from(atob(year.flows), (c) => c.charCodeAt(0));
  const stream = new Blob([packed]).stream().pipeThrough(new DecompressionStream("deflate"));
  const planes = new Uint8Array(await new Response(stream).arrayBuffer());
  const count = planes.length / 4;
  const bytes = planes.map((_, k) => planes[(k % 4) * count + (k >> 2)]);
  return { ...year, flows: new Float32Array(bytes.buffer), start: Date.parse(year.start + "Z") };
}

// Times are text throughout, so that the browser's time zone cannot shift them.
const stamp = (ms) => new Date(ms).toISOString().slice(0, 19);

// Every step where few enough are in view, else the highest of each group of steps.
function visible(year, from, to) {
  const stepMs = year.step_s * 1000;
  const within = (k) => Math.min(Math.max(k, 0), year.flows.length);
  const first = within(Math.floor((from - year.start) / stepMs));
  const last = within(Math.ceil((to - year.start) / stepMs));
  const group = Math.max(1, Math.ceil((last - first) / MOST_POINTS));
  const x = [], y = [];
  for (let k = first; k < last; k += group) {
    x.push(stamp(year.start + k * stepMs));
    y.push(year.flows.subarray(k, k + group).reduce((a, b) => Math.max(a, b)));
  }
  x.push(stamp(year.start + last * stepMs));
  y.push(y.at(-1));
  const minutes = +((group * year.step_s) / 60).toFixed(1);
  const name = group > 1 ? `${year.name} (highest flow of each ${minutes} min)` : year.name;
  return { x, y, name, mode: "lines", line: { shape: "hv", width: 1, color: year.colour } };
}

async function showYears(box, packed) {
  const years = await Promise.all(packed.map(unpack));
  const traces = (from, to) => years.map((year) => visible(year, from, to));
  const title = "The whole profile: zoom in to see single draws";
  const yaxis = { title: { text: "Flow (l/h)" }, fixedrange: true };
  await Plotly.newPlot(box, traces(-Infinity, Infinity), layout(title, { type: "date" }, yaxis), CONFIG);
  box.on("plotly_relayout", () => {
    const { autorange, range } = box.layout.xaxis;
    const ms = (text) => Date.parse(text.replace(" ", "T").replace(/T(\d\d)$/, "T$1:00") + (text.length > 10 ? "Z" : ""));
    const [from, to] = autorange ? [-Infinity, Infinity] : range.map(ms);
    Plotly.react(box, traces(from, to), box.layout, CONFIG);
  });
}

async function show({ years, charts }) {
  const newBox = () => document.getElementById("charts").appendChild(document.createElement("div"));
  const yearBox = years.length ? Object.assign(newBox(), { id: "year" }) : null;
  const boxes = charts.map(newBox);
  if (yearBox) await showYears(yearBox, years);
  for (const [k, chart] of charts.entries())
    await Plotly.newPlot(boxes[k], chart.traces, layout(chart.title, chart.xaxis, chart.yaxis), CONFIG);
  document.body.dataset.drawn = "yes";
}

show(JSON.parse(document.getElementById("data").textContent));
