// The whole profile in one chart. It opens on a week, and zooms from single draws to the year.
"use strict";

// biome-ignore lint/correctness/noUnusedVariables: plots.js uses it
class Year {
  static DAY_MS = 864e5;
  static SPANS_IN_DAYS = [Infinity, 31, 7, 1];
  static MOST_LINE_POINTS = 10080; // a week of minutes
  static PIXELS = 1000;
  static MOST_DOTS = 800;
  static GROUPS_S = [5, 10, 30, 60, 120, 300, 600, 1800, 3600, 7200, 21600, 86400, 172800, 604800, 2419200];

  static of(figure) {
    figure.year ??= new Year(figure);
    return figure.year;
  }

  constructor(figure) {
    figure.className = "wide";
    this.box = Object.assign(figure.lastChild, { id: "year" });
    this.caption = figure.firstChild;
    this.caption.insertAdjacentHTML("beforeend", '<span></span><div class="zoom"></div>');
    const button = (onclick) =>
      this.caption.lastChild.appendChild(Object.assign(document.createElement("button"), { type: "button", onclick }));
    this.spans = Year.SPANS_IN_DAYS.map((days) => button(() => this.zoom(days)));
    this.moves = [-1, 1].map((way) => button(() => this.move(way)));
    this.view = null; // from and to in ms; null is all
    this.chosen = false; // whether the user has set the view
  }

  async show(data) {
    this.years = await Promise.all(data.years.map(Year.unpack));
    this.data = data;
    this.whole = [Math.min(...this.years.map((y) => y.start)), Math.max(...this.years.map((y) => y.end))];
    if (this.view && (this.view[1] <= this.whole[0] || this.view[0] >= this.whole[1])) this.chosen = false;
    if (!this.chosen) this.view = this.within(Date.parse(data.opening), 7 * Year.DAY_MS);
    this.caption.firstChild.textContent = data.texts.title[0];
    this.spans.forEach((button, k) => {
      button.textContent = data.texts.spans[k];
    });
    this.moves.forEach((button, k) => {
      Object.assign(button, { textContent: "‹›"[k], ariaLabel: data.texts.moves[k] });
    });
    const fresh = !this.box.layout;
    await this.draw();
    if (fresh) this.box.on("plotly_relayout", (change) => this.follow(change));
  }

  static async unpack(year) {
    const text = atob(year.flows),
      packed = new Uint8Array(text.length);
    for (let k = 0; k < text.length; k++) packed[k] = text.charCodeAt(k);
    const stream = new Blob([packed]).stream().pipeThrough(new DecompressionStream("deflate"));
    const planes = new Uint8Array(await new Response(stream).arrayBuffer());
    const count = planes.length / 4,
      bits = new Uint32Array(count);
    for (let k = 0; k < count; k++)
      bits[k] = planes[k] | (planes[count + k] << 8) | (planes[2 * count + k] << 16) | (planes[3 * count + k] << 24);
    const start = Date.parse(year.start);
    return { ...year, flows: new Float32Array(bits.buffer), start, end: start + count * year.step_s * 1000 };
  }

  // Times are text throughout, so that the browser's time zone cannot shift them.
  static stamp = (ms) => new Date(ms).toISOString().slice(0, 19);
  static ms = (text) => Date.parse(`${text.replace(" ", "T")}${"0000-01-01T00:00:00".slice(text.length)}Z`);

  // After a drag or a double click.
  follow(change) {
    if (!Object.keys(change).some((key) => key.startsWith("xaxis"))) return;
    const { autorange, range } = this.box.layout.xaxis;
    this.view = autorange ? null : range.map(Year.ms);
    this.chosen = true;
    this.draw();
  }

  zoom(days) {
    const from = this.view?.[0] ?? Date.parse(this.data.opening);
    this.place(Math.floor(from / Year.DAY_MS) * Year.DAY_MS, days * Year.DAY_MS);
  }

  move(way) {
    const [from, to] = this.view ?? this.whole;
    this.place(from + way * (to - from), to - from);
  }

  place(from, length) {
    this.view = this.within(from, length);
    this.chosen = true;
    this.draw();
  }

  within(from, length) {
    const [first, last] = this.whole;
    from = Math.max(first, Math.min(from, last - length));
    return length < last - first ? [from, from + length] : null;
  }

  // A line shows real draws. The maxima of longer times are dots, or they would read as a steady flow.
  grouping(spanS) {
    if (this.years.every((y) => spanS / y.step_s <= Year.MOST_LINE_POINTS)) return { groupS: 1, dots: false };
    const dots = spanS / 60 > Year.MOST_LINE_POINTS,
      most = dots ? Year.MOST_DOTS : Year.MOST_LINE_POINTS;
    const fits = (s) => spanS / s <= most && this.years.every((y) => s % y.step_s === 0 || y.step_s >= s);
    return { groupS: Year.GROUPS_S.find(fits) ?? Year.GROUPS_S.at(-1), dots };
  }

  draw() {
    const [from, to] = this.view ?? this.whole,
      { texts } = this.data;
    const { groupS, dots } = this.grouping((to - from) / 1000);
    const [unitS, unit] = [
      [86400, "d"],
      [3600, "h"],
      [60, "min"],
      [1, "s"],
    ].find(([s]) => groupS % s === 0);
    const [fact] = groupS === 1 ? texts.every : groupS === 86400 ? texts.daily : texts.grouped;
    const tip = Object.assign(document.createElement("em"), { textContent: texts.hint[0] });
    this.caption.children[1].replaceChildren(fact.replace("{}", `${groupS / unitS} ${unit}`), " ", tip);

    const traces = this.years.map((year) => ({
      ...this.points(year, from, to, groupS, dots),
      ...this.look(year, dots),
    }));
    const xaxis = { ...Plots.dateAxis(this.data), range: [from, to].map(Year.stamp) };
    xaxis.hoverformat += ", %H:%M";
    const yaxis = { title: { text: texts.flow[0] }, fixedrange: true };
    return Plots.draw(this.box, this.data, traces, Plots.layout(this.data, xaxis, yaxis));
  }

  // The highest flow of each group of steps.
  points({ flows, start, step_s }, from, to, groupS, dots) {
    const stepMs = step_s * 1000,
      group = Math.ceil(groupS / step_s);
    const within = (k) => Math.min(Math.max(k, 0), flows.length);
    const first = within(Math.floor((from - start) / stepMs / group) * group);
    const last = within(Math.ceil((to - start) / stepMs));
    const highs = [];
    for (let k = first; k < last; k += group) {
      let highest = 0;
      for (let j = k; j < k + group && j < last; j++) if (flows[j] > highest) highest = flows[j];
      highs.push(highest);
    }
    const places = dots ? [...highs.keys()] : Year.visible(highs);
    const x = places.map((k) => Year.stamp(start + (first + k * group) * stepMs)),
      y = places.map((k) => highs[k]);
    return dots ? { x, y } : { x: [...x, Year.stamp(start + last * stepMs)], y: [...y, y.at(-1)] };
  }

  // Where many steps share a pixel, their highest and lowest draw the same line, several times as fast.
  static visible(values) {
    const size = Math.ceil(values.length / Year.PIXELS),
      places = [];
    if (size < 3) return [...values.keys()];
    for (let k = 0; k < values.length; k += size) {
      const part = values.slice(k, k + size),
        ends = [Math.max(...part), Math.min(...part)].map((value) => part.indexOf(value));
      for (const place of new Set([...ends, part.length - 1].sort((a, b) => a - b)))
        if (part[place] !== values[places.at(-1)]) places.push(k + place);
    }
    return places;
  }

  look({ label, colour }, dots) {
    if (dots) return { meta: label, mode: "markers", marker: { color: colour, size: 4 } };
    const line = { shape: "hv", width: 1, color: colour };
    return {
      meta: label,
      mode: "lines",
      line,
      fill: this.years.length > 1 ? "none" : "tozeroy",
      fillcolor: `${colour}44`,
    };
  }
}
