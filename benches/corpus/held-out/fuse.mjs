// Searches a catalogue for misspelt names with Fuse.js.
import Fuse from "fuse.js";
import { check, fold } from "../support/checksum.mjs";
import { integer, pick, times } from "../support/random.mjs";
import { product } from "../support/records.mjs";

const QUERIES = 40;

function misspell(text) {
  const dropped = integer(0, text.length - 1);
  return text.slice(0, dropped) + text.slice(dropped + 1);
}

const products = times(500, product);
const keys = [{ name: "name", weight: 2 }, "description", "tags"];
const fuse = new Fuse(products, { keys, threshold: 0.4, includeMatches: true });
for (let query = 0; query < QUERIES; query++) {
  const results = fuse.search(misspell(pick(products).name.slice(0, 12)), { limit: 10 });
  fold(results.map(({ item, matches }) => [item.id, matches.map(({ indices }) => indices)]));
}
check("e00332424fdba65f");
