// Builds road networks with Graphology, closes some of their roads, and finds the shortest routes.
import Graph from "graphology";
import { bidirectional, dijkstra } from "graphology-shortest-path";
import { check, fold } from "../support/checksum.mjs";
import { integer, pick, times } from "../support/random.mjs";

const NETWORKS = 15;
const TOWNS = 1000;

for (let network = 0; network < NETWORKS; network++) {
  const graph = new Graph({ type: "undirected" });
  const towns = times(TOWNS, (index) => graph.addNode(`town-${index}`, { population: integer(100, 90000) }));
  for (const [index, town] of towns.entries()) {
    for (const offset of [1, integer(2, 10), integer(11, 60)]) {
      graph.mergeEdge(town, towns[(index + offset) % TOWNS], { weight: integer(1, 100) });
    }
  }
  for (const road of graph.filterEdges((_, { weight }) => weight > 95)) graph.dropEdge(road);

  for (let trip = 0; trip < 20; trip++) {
    fold(dijkstra.bidirectional(graph, pick(towns), pick(towns)));
    fold(bidirectional(graph, pick(towns), pick(towns)));
  }
  fold(towns.map((town) => graph.reduceNeighbors(town, (sum, _, { population }) => sum + population, 0)));
}
check("f48985ac93be4270");
