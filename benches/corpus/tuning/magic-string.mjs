// Rewrites and joins modules with magic-string as a bundler does, and looks up positions in the source map.
import { originalPositionFor, TraceMap } from "@jridgewell/trace-mapping";
import MagicString, { Bundle } from "magic-string";
import { check, fold } from "../support/checksum.mjs";
import { integer, times } from "../support/random.mjs";
import { packageFiles } from "../support/sources.mjs";

const ROUNDS = 9;

function rewrite({ path, code }) {
  const text = new MagicString(code);
  for (const { 0: keyword, index } of code.matchAll(/^export /gm)) {
    text.remove(index, index + keyword.length);
  }
  for (const { 0: name, index } of code.matchAll(/\b_[a-z]\w*/g)) {
    text.overwrite(index, index + name.length, `${name}$1`, { storeName: true });
  }
  return text.trim().indent("  ").prepend(`// ${path}\n{\n`).append("\n}");
}

const files = packageFiles("three/src/math", ".js");
for (let round = 0; round < ROUNDS; round++) {
  const bundle = new Bundle();
  for (const file of files) bundle.addSource({ filename: file.path, content: rewrite(file) });
  const map = bundle.generateMap({ hires: "boundary" });
  fold(bundle.toString());
  fold(map.mappings);

  const tracer = new TraceMap(map);
  fold(times(2000, () => originalPositionFor(tracer, { line: integer(1, 10000), column: integer(0, 40) })));
}
check("134ae6154d41ab39");
