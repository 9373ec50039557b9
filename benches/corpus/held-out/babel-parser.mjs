// Parses the JavaScript of Yjs and the TypeScript of Ajv with Babel's parser, and outlines each module.
import { parse } from "@babel/parser";
import { check, fold } from "../support/checksum.mjs";
import { packageFiles } from "../support/sources.mjs";

const ROUNDS = 3;

const files = [...packageFiles("yjs/src", ".js"), ...packageFiles("ajv/lib", ".ts")];
for (let round = 0; round < ROUNDS; round++) {
  for (const { path, code } of files) {
    const plugins = path.endsWith(".ts") ? ["typescript"] : [];
    const { program, comments } = parse(code, { sourceType: "module", plugins });
    fold(program.body.map(({ type, declaration, loc }) => [declaration?.type ?? type, loc.start.line, loc.end.line]));
    fold(comments.length);
  }
}
check("f4b862c6ea49fad3");
