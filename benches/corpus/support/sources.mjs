// Source code as input: the files of installed packages, and generated style sheets.
import { readdirSync, readFileSync } from "node:fs";
import { integer, pick, times } from "./random.mjs";
import { word } from "./text.mjs";

/** The files under a folder of `node_modules` whose names end in `extension`, in order of their paths. */
export function packageFiles(folder, extension) {
  const root = new URL(`../node_modules/${folder}/`, import.meta.url);
  return readdirSync(root, { recursive: true })
    .filter((path) => path.endsWith(extension))
    .sort()
    .map((path) => ({ path, code: readFileSync(new URL(path, root), "utf8") }));
}

const colour = () => `#${integer(0x100000, 0xffffff).toString(16)}`;
const pixels = () => `${integer(0, 48)}px`;
const DECLARATIONS = [
  () => `color: ${colour()}`,
  () => `display: ${pick(["flex", "grid", "block", "none"])}`,
  () => `margin: ${pixels()} auto`,
  () => `padding: ${pixels()} ${pixels()}`,
  () => `width: calc(100% - ${pixels()})`,
  () => `border: 1px solid var(--${word()})`,
  () => `font: ${integer(12, 24)}px/1.5 "${word()}", sans-serif`,
  () => `background: linear-gradient(${integer(0, 359)}deg, ${colour()}, ${colour()})`,
  () => `box-shadow: 0 ${pixels()} ${pixels()} rgba(0, 0, 0, 0.${integer(1, 9)})`,
  () => `transition: opacity ${integer(100, 500)}ms ease-in-out`,
];
const SELECTORS = [
  () => `.${word()}`,
  () => `.${word()} > .${word()}`,
  () => `#${word()} a:not(.${word()})`,
  () => `.${word()}[data-state="${word()}"], .${word()}:nth-child(2n + 1)`,
];
const declarations = () => times(integer(2, 6), () => `  ${pick(DECLARATIONS)()};\n`).join("");
const NESTED_RULES = [
  () => "",
  () => `&:hover {\n${declarations()}}\n`,
  () => `& .${word()} {\n${declarations()}}\n`,
  () => `@media (min-width: ${integer(300, 1400)}px) {\n& {\n${declarations()}}\n}\n`,
];

export function styleSheet(rules) {
  return times(rules, () => `${pick(SELECTORS)()} {\n${declarations()}${pick(NESTED_RULES)()}}\n`).join("\n");
}
