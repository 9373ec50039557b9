// Parses style sheets with CSSTree, checks their values against CSS's grammar, shortens their classes and prints them.
import { generate, lexer, parse, walk } from "css-tree";
import { check, fold } from "../support/checksum.mjs";
import { styleSheet } from "../support/sources.mjs";

const SHEETS = 27;

for (let index = 0; index < SHEETS; index++) {
  const tree = parse(styleSheet(100), { positions: true });
  const classes = new Map();
  const unmatched = [];
  walk(tree, (node) => {
    if (node.type === "ClassSelector") {
      if (!classes.has(node.name)) classes.set(node.name, `c${classes.size.toString(36)}`);
      node.name = classes.get(node.name);
    } else if (node.type === "Declaration" && lexer.matchDeclaration(node).error) {
      unmatched.push(node.loc.start.line);
    }
  });
  fold(unmatched);
  fold(generate(tree));
}
check("6bd321837f7404e9");
