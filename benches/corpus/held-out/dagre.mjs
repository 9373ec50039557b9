// Lays out flow charts in layers with Dagre.
import { graphlib, layout } from "@dagrejs/dagre";
import { check, foldRounded } from "../support/checksum.mjs";
import { integer, pick } from "../support/random.mjs";
import { title } from "../support/text.mjs";

const CHARTS = 54;

for (let chart = 0; chart < CHARTS; chart++) {
  const graph = new graphlib.Graph();
  graph.setGraph({ rankdir: pick(["TB", "LR"]) });
  for (let step = 0; step < 30; step++) {
    const label = title(2);
    graph.setNode(`step-${step}`, { label, width: label.length * 8, height: 40 });
    for (let links = Math.min(step, integer(1, 2)); links > 0; links--) {
      graph.setEdge(`step-${integer(Math.max(0, step - 8), step - 1)}`, `step-${step}`, {});
    }
  }

  layout(graph);
  const places = graph.nodes().map((name) => graph.node(name));
  const bends = graph.edges().flatMap((edge) => graph.edge(edge).points);
  foldRounded([...places, ...bends].flatMap(({ x, y }) => [x, y]));
}
check("79b083f2a7753593");
