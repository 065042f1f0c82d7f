import { byId } from "./dom.js";
import { Player, showLegend } from "./player.js";
import { Plots } from "./plots.js";
import { decodeRun } from "./run.js";
import { Scene } from "./scene.js";
import { showSummary } from "./summary.js";

/** @param {import("./run.js").Run} run */
function showMotion(run) {
  /** @type {import("./run.js").Agent | null} */
  let chosen = null;
  const scene = new Scene(run);
  const plots = new Plots(run, (timeS) => player.seek(timeS));
  const player = new Player(run, (timeS) => {
    scene.draw(timeS, chosen);
    plots.show(timeS);
  });
  showLegend(run.agents, (agent) => {
    chosen = agent;
    plots.choose(chosen);
    scene.draw(player.timeS, chosen);
  });
  const fit = () => {
    scene.resize();
    plots.resize();
    player.seek(player.timeS);
  };
  addEventListener("resize", fit);
  fit();
}

const decoded = decodeRun(JSON.parse(byId("data").textContent ?? ""));
showSummary(decoded);
if (decoded.timesS.length > 0) showMotion(decoded);
else byId("motion").hidden = true;
