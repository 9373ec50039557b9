// Compresses JSON responses and text with pako, and expands them again.
import { gzip, ungzip } from "pako";
import { check, fold } from "../support/checksum.mjs";
import { times } from "../support/random.mjs";
import { order } from "../support/records.mjs";
import { markdown } from "../support/text.mjs";

const ROUNDS = 16;

const bodies = [JSON.stringify(times(300, order)), JSON.stringify(times(20, order)), markdown(100)];
for (let round = 0; round < ROUNDS; round++) {
  for (const body of bodies) {
    const compressed = gzip(body);
    fold(compressed);
    fold(ungzip(compressed));
  }
}
check("5306793744ab0532");
