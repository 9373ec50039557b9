// Compiles the TypeScript of Ajv to CommonJS with Sucrase.
import { transform } from "sucrase";
import { check, fold } from "../support/checksum.mjs";
import { packageFiles } from "../support/sources.mjs";

const ROUNDS = 5;

const files = packageFiles("ajv/lib", ".ts");
for (let round = 0; round < ROUNDS; round++) {
  for (const { path, code } of files) {
    fold(transform(code, { transforms: ["typescript", "imports"], filePath: path }).code);
  }
}
check("cd7ec77e24b68049");
