// Draws the report's charts, and draws them again at the paper's width for printing.
"use strict";

function onPaper(printing) {
  document.documentElement.classList.toggle("paper", printing);
  document.querySelectorAll(".plot").forEach(Plots.fit);
}

addEventListener("beforeprint", () => onPaper(true));
addEventListener("afterprint", () => onPaper(false));

async function drawAll(data) {
  if (data.answer) await Plots.section(document.getElementById("answer"), data.answer);
  await Plots.show(document.getElementById("charts"), data);
  for (const section of data.sections)
    await Plots.section(document.getElementById("sections").appendChild(document.createElement("section")), section);
  document.body.dataset.drawn = "yes";
}

drawAll(JSON.parse(document.getElementById("data").textContent));
