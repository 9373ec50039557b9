// Parses the modules of three.js with meriyah, and counts the nodes of each type.
import { parse } from "meriyah";
import { check, fold } from "../support/checksum.mjs";
import { packageFiles } from "../support/sources.mjs";

const ROUNDS = 1;

function count(node, counts) {
  if (node.type) counts.set(node.type, (counts.get(node.type) ?? 0) + 1);
  for (const child of Object.values(node)) {
    if (typeof child === "object" && child !== null) count(child, counts);
  }
}

const files = packageFiles("three/src", ".js");
for (let round = 0; round < ROUNDS; round++) {
  for (const { code } of files) {
    const counts = new Map();
    count(parse(code, { sourceType: "module", ranges: true, lexical: true }), counts);
    fold([...counts]);
  }
}
check("3435ae1a9e9d40e8");
