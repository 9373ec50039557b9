// Renders Markdown documents as HTML with markdown-it.
import MarkdownIt from "markdown-it";
import { check, fold } from "../support/checksum.mjs";
import { times } from "../support/random.mjs";
import { markdown } from "../support/text.mjs";

const ROUNDS = 26;

const renderer = new MarkdownIt({ linkify: true, typographer: true });
const documents = times(10, () => markdown(20));
for (let round = 0; round < ROUNDS; round++) {
  for (const document of documents) fold(renderer.render(document));
}
check("957247af18b8676f");
