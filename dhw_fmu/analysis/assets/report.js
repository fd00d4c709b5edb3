// Draws the report's charts, and draws them again at the paper's width for printing.
"use strict";

function onPaper(printing) {
  document.documentElement.classList.toggle("paper", printing);
  document.querySelectorAll(".plot").forEach(Plots.fit);
}

addEventListener("beforeprint", () => onPaper(true));
addEventListener("afterprint", () => onPaper(false));

Plots.show(document.getElementById("charts"), JSON.parse(document.getElementById("data").textContent))
  .then(() => (document.body.dataset.drawn = "yes"));
