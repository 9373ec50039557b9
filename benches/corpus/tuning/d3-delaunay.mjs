// Spreads points evenly by moving each to the centre of its Voronoi cell with d3-delaunay, and finds their neighbours.
import { Delaunay } from "d3-delaunay";
import { check, fold, foldRounded } from "../support/checksum.mjs";
import { between, times } from "../support/random.mjs";

const ROUNDS = 93;
const SIZE = 1000;

function centroid(polygon) {
  let area = 0;
  let x = 0;
  let y = 0;
  for (let index = 1; index < polygon.length; index++) {
    const [x0, y0] = polygon[index - 1];
    const [x1, y1] = polygon[index];
    const cross = x0 * y1 - x1 * y0;
    area += cross;
    x += (x0 + x1) * cross;
    y += (y0 + y1) * cross;
  }
  return [x / (3 * area), y / (3 * area)];
}

const point = () => [between(0, SIZE), between(0, SIZE)];
let points = times(2000, point);
for (let round = 0; round < ROUNDS; round++) {
  const delaunay = Delaunay.from(points);
  const voronoi = delaunay.voronoi([0, 0, SIZE, SIZE]);
  points = Array.from(voronoi.cellPolygons(), centroid);
  fold(times(200, () => [...delaunay.neighbors(delaunay.find(...point()))]));
}
foldRounded(points.flat());
check("a071643e7439abce");
