// Draws the data of plots.py with plotly.js. A classic script, so that the report can hold it.
"use strict";

// biome-ignore lint/correctness/noUnusedVariables: the other scripts use it
const Plots = {
  registerLocale(language) {
    const names = (count, day, style) =>
      Array.from({ length: count }, (_, k) => day(k).toLocaleDateString(language, style));
    const month = (k) => new Date(2018, k, 15),
      weekday = (k) => new Date(2018, 0, 7 + k);
    const format = {
      months: names(12, month, { month: "long" }),
      shortMonths: names(12, month, { month: "short" }),
      days: names(7, weekday, { weekday: "long" }),
      shortDays: names(7, weekday, { weekday: "short" }),
    };
    Plotly.register({ moduleType: "locale", name: `dhw-${language}`, dictionary: {}, format });
  },

  config: ({ language }) => ({
    locale: `dhw-${language}`,
    displayModeBar: false,
    showTips: false,
    doubleClick: "autosize",
  }),

  // A profile without a year shows neither years nor weekdays that are not its own.
  dateAxis({ language, dated }) {
    const day = language === "de" ? "%-d. %b" : "%-d %b",
      year = dated ? " %Y" : "";
    const tickformatstops = [
      { dtickrange: [null, 59e3], value: "%H:%M:%S" },
      { dtickrange: [59e3, 864e5 - 1], value: `%H:%M\n%a ${day}${year}` },
      { dtickrange: [864e5 - 1, 864e5 * 6], value: `%a\n${day}` },
      { dtickrange: [864e5 * 6, 864e5 * 27], value: day },
      { dtickrange: [864e5 * 27, null], value: dated ? "%b\n%Y" : "%b" },
    ];
    return { type: "date", tickformatstops, tickangle: 0, hoverformat: `%a ${day}${year}` };
  },

  layout(data, xaxis, yaxis) {
    const axis = { gridcolor: "#e9edf1", zerolinecolor: "#b9c3cd", automargin: true, exponentformat: "none" };
    const titled = (own) => ({ ...axis, ...own, title: { ...own.title, standoff: 6, font: { size: 11 } } });
    const { fontFamily: family, color } = getComputedStyle(document.body);
    return {
      font: { family, color, size: 11 },
      xaxis: titled({
        showgrid: false,
        ticks: "outside",
        tickcolor: "#b9c3cd",
        ...(xaxis.type === "date" && Plots.dateAxis(data)),
        ...xaxis,
      }),
      yaxis: titled({ rangemode: "tozero", hoverformat: ",.4~r", tickformat: ",~r", ...yaxis }),
      barmode: "stack",
      bargap: 0,
      showlegend: false,
      margin: { t: 8, r: 10, b: 38, l: 54 },
      separators: data.language === "de" ? ",\u00a0" : ".\u00a0",
    };
  },

  // Titles and legends are HTML: they wrap, nothing covers them, and users' names stay text.
  frame(holder, place) {
    if (!holder.children[place]) {
      const figure = holder.appendChild(document.createElement("figure"));
      figure.innerHTML = '<figcaption><strong></strong></figcaption><div class="key"></div><div class="plot"></div>';
      new ResizeObserver(() => Plots.fit(figure.lastChild)).observe(figure);
    }
    return holder.children[place];
  },

  fit(box) {
    const size = { width: box.clientWidth, height: box.clientHeight };
    const changed = box.layout && (box.layout.width !== size.width || box.layout.height !== size.height);
    if (changed && size.width) Plotly.relayout(box, size);
  },

  // A click on an entry hides its trace or shows it again. A trace's label is in its `meta`.
  legend(box, traces) {
    box.hiddenLabels ??= new Set();
    const hidden = box.hiddenLabels;
    const entries = traces.map((trace, k) => {
      const button = Object.assign(document.createElement("button"), { type: "button", className: "legendtext" });
      const sample = document.createElement("i");
      sample.style.borderTop = trace.line
        ? `2px ${trace.line.dash === "dot" ? "dotted" : "solid"} ${trace.line.color}`
        : `9px solid ${trace.marker?.color ?? trace.fillcolor}`;
      if (trace.mode === "markers")
        Object.assign(sample.style, {
          width: "9px",
          borderRadius: "50%",
          borderTop: `9px solid ${trace.marker.color}`,
        });
      button.append(sample, trace.meta);
      button.ariaPressed = trace.visible = traces.length < 2 || !hidden.has(trace.meta);
      button.onclick = () => {
        button.ariaPressed = hidden.delete(trace.meta) || !hidden.add(trace.meta);
        Plotly.restyle(box, { visible: !hidden.has(trace.meta) }, k);
      };
      return button;
    });
    box.previousSibling.replaceChildren(...(traces.length > 1 ? entries : []));
  },

  draw(box, data, traces, layout) {
    Plots.legend(box, traces);
    for (const trace of traces) trace.hoverinfo = trace.z ? "x+y+z" : trace.fill === "toself" ? "skip" : "x+y";
    return Plotly.react(
      box,
      traces,
      { ...layout, width: box.clientWidth, height: box.clientHeight },
      Plots.config(data),
    );
  },

  // Fills `holder`, or redraws what it holds.
  async show(holder, data) {
    Plots.registerLocale(data.language);
    const first = data.years.length ? 1 : 0;
    if (first) await Year.of(Plots.frame(holder, 0)).show(data);
    for (const [k, { title, traces, xaxis, yaxis }] of data.charts.entries()) {
      const figure = Plots.frame(holder, first + k);
      figure.className = traces[0]?.type === "heatmap" ? "wide carpet" : "";
      figure.querySelector("strong").textContent = title;
      await Plots.draw(figure.lastChild, data, traces, Plots.layout(data, xaxis, yaxis));
    }
  },

  // Fills `holder` with a section of sections.py, whose HTML is escaped there.
  section(holder, data) {
    for (const box of holder.querySelectorAll(".plot")) Plotly.purge(box);
    holder.classList.add("section");
    holder.innerHTML = data.html;
    return Plots.show(holder.querySelector(".charts"), data);
  },
};
