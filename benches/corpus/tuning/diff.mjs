// Compares revisions of a text by line and by word with jsdiff, and makes and applies patches.
import { applyPatch, createPatch, diffWords } from "diff";
import { check, fold } from "../support/checksum.mjs";
import { integer, times } from "../support/random.mjs";
import { sentence, word } from "../support/text.mjs";

const REVISIONS = 110;

function revise(lines) {
  const revised = [...lines];
  for (let edit = 0; edit < 8; edit++) {
    revised.splice(integer(0, revised.length - 1), 1);
    revised.splice(integer(0, revised.length - 1), 0, sentence());
    const changed = integer(0, revised.length - 1);
    revised[changed] = revised[changed].replace(/ \w+/, ` ${word()}`);
  }
  return revised;
}

let lines = times(300, sentence);
for (let revision = 0; revision < REVISIONS; revision++) {
  const before = lines.join("\n");
  lines = revise(lines);
  const after = lines.join("\n");
  const patch = createPatch("article.txt", before, after);
  fold(patch);
  fold(applyPatch(before, patch));
  fold(
    diffWords(before, after)
      .filter(({ added, removed }) => added || removed)
      .map(({ value }) => value),
  );
}
check("3ad0c44beede060b");
