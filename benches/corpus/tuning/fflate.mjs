// Packs source files into a ZIP archive with fflate, and unpacks them again.
import { strFromU8, strToU8, unzipSync, zipSync } from "fflate";
import { check, fold } from "../support/checksum.mjs";
import { packageFiles } from "../support/sources.mjs";

const ROUNDS = 16;

const files = Object.fromEntries(packageFiles("three/src/math", ".js").map(({ path, code }) => [path, strToU8(code)]));
for (let round = 0; round < ROUNDS; round++) {
  // An archive holds local times, so this date gives the same bytes in every time zone.
  const archive = zipSync(files, { level: 6, mtime: new Date(2024, 0, 1) });
  fold(archive);
  for (const contents of Object.values(unzipSync(archive))) fold(strFromU8(contents));
}
check("746a5deb71403558");
