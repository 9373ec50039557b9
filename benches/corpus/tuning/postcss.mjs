// Runs style sheets through PostCSS, with one plugin that flattens nested rules and one that turns pixels into rems.
import postcss from "postcss";
import nested from "postcss-nested";
import parseValue from "postcss-value-parser";
import { check, fold } from "../support/checksum.mjs";
import { times } from "../support/random.mjs";
import { styleSheet } from "../support/sources.mjs";

const ROUNDS = 10;

const pixelsToRems = {
  postcssPlugin: "pixels-to-rems",
  Declaration(declaration) {
    if (!declaration.value.includes("px")) return;
    const value = parseValue(declaration.value).walk((node) => {
      const quantity = node.type === "word" && parseValue.unit(node.value);
      if (quantity && quantity.unit === "px") node.value = `${quantity.number / 16}rem`;
    });
    declaration.value = value.toString();
  },
};

const processor = postcss([nested(), pixelsToRems]);
const sheets = times(4, () => styleSheet(100));
for (let round = 0; round < ROUNDS; round++) {
  for (const sheet of sheets) {
    const { css } = await processor.process(sheet, { from: undefined });
    fold(css);
  }
}
check("ef022d445aaf8414");
