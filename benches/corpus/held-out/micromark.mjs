// Renders documents in GitHub's Markdown as HTML with micromark.
import { micromark } from "micromark";
import { gfm, gfmHtml } from "micromark-extension-gfm";
import { check, fold } from "../support/checksum.mjs";
import { markdown } from "../support/text.mjs";

const DOCUMENTS = 47;

const options = { extensions: [gfm()], htmlExtensions: [gfmHtml()] };
for (let index = 0; index < DOCUMENTS; index++) {
  fold(micromark(markdown(12), options));
}
check("9a7da0f25b83ece6");
