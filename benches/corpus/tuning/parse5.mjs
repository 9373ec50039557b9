// Parses web pages with parse5, strips their scripts and comments, gathers their links, and writes them out again.
import { parse, serialize } from "parse5";
import { check, fold } from "../support/checksum.mjs";
import { times } from "../support/random.mjs";
import { html } from "../support/text.mjs";

const ROUNDS = 11;
const UNWANTED = new Set(["script", "#comment"]);

function clean(node, links) {
  if (node.tagName === "a") links.push(node.attrs.find(({ name }) => name === "href").value);
  if (!node.childNodes) return;
  node.childNodes = node.childNodes.filter(({ nodeName }) => !UNWANTED.has(nodeName));
  for (const child of node.childNodes) clean(child, links);
}

const pages = times(10, () => html(30));
for (let round = 0; round < ROUNDS; round++) {
  for (const page of pages) {
    const document = parse(page);
    const links = [];
    clean(document, links);
    fold(links);
    fold(serialize(document));
  }
}
check("82d5fa46a7a5d0aa");
