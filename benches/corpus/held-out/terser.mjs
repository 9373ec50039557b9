// Minifies the modules of Yjs with Terser.
import { minify } from "terser";
import { check, fold } from "../support/checksum.mjs";
import { packageFiles } from "../support/sources.mjs";

const ROUNDS = 1;

const files = packageFiles("yjs/src", ".js");
for (let round = 0; round < ROUNDS; round++) {
  for (const { code } of files) {
    const minified = await minify(code, { module: true, ecma: 2020 });
    fold(minified.code);
  }
}
check("b361946153bf26f8");
