// Generated prose, as plain text, Markdown and HTML.
import { chance, integer, pick, random, times } from "./random.mjs";

const ONSETS = "b br c ch d f g gr h k l m n p pl r s sh st t th v w".split(" ");
const RIMES = "a al an ar e ed en er es i in ing is o on or ou u um y".split(" ");
const VOCABULARY = times(2000, () => times(integer(1, 3), () => pick(ONSETS) + pick(RIMES)).join(""));

/** A made-up word. As in a real language, a few words are common and most are rare. */
export function word() {
  return VOCABULARY[Math.floor(random() * random() * random() * VOCABULARY.length)];
}

export function words(count) {
  return times(count, word).join(" ");
}

export function title(count) {
  const text = words(count);
  return text[0].toUpperCase() + text.slice(1);
}

export function sentence() {
  return `${title(integer(5, 14))}.`;
}

export function paragraph() {
  return times(integer(2, 5), sentence).join(" ");
}

/** Lines of text, each of them one sentence. */
export function lines(count) {
  return times(count, () => `${sentence()}\n`).join("");
}

/** Sentences, half of which are followed by one of `spans`. */
function decorated(spans, count) {
  return times(count, () => (chance(0.5) ? `${sentence()} ${pick(spans)()}` : sentence())).join(" ");
}

const MARKDOWN_SPANS = [
  () => `*${words(2)}*`,
  () => `**${words(3)}**`,
  () => `~~${word()}~~`,
  () => `\`${word()}()\``,
  () => `[${words(2)}](https://example.com/${word()})`,
  () => `"${word()}" &amp; ${word()}`,
];
const markdownLine = () => decorated(MARKDOWN_SPANS, 1);
const markdownRow = () => `| ${word()} | ${words(3)} | ${integer(1, 999)} |`;
const MARKDOWN_BLOCKS = [
  () => times(4, () => `- ${markdownLine()}\n  - ${words(4)}`).join("\n"),
  () => times(4, (index) => `${index + 1}. ${markdownLine()}`).join("\n"),
  () => `> ${markdownLine()}\n> ${markdownLine()}`,
  () => ["```js", ...times(5, () => `const ${word()} = ${word()}("${word()}") < 10;`), "```"].join("\n"),
  () => [markdownRow(), "|---|---|--:|", ...times(5, markdownRow)].join("\n"),
];

export function markdown(sections) {
  const section = () => `## ${title(3)}\n\n${decorated(MARKDOWN_SPANS, 5)}\n\n${pick(MARKDOWN_BLOCKS)()}\n`;
  return `# ${title(4)}\n\n${times(sections, section).join("\n")}`;
}

const HTML_SPANS = [
  () => `<em>${words(2)}</em>`,
  () => `<a href="/${word()}?page=${integer(1, 9)}&amp;sort=${word()}" class="link">${words(2)}</a>`,
  () => `<img src="/images/${word()}.png" alt="${words(2)}">`,
  () => `&ldquo;${word()}&rdquo;<br>`,
];
const HTML_BLOCKS = [
  () => `<ul>${times(5, () => `<li>${decorated(HTML_SPANS, 1)}`).join("\n")}</ul>`,
  () => `<table>${times(5, () => `<tr><td>${word()}</td><td>${integer(1, 999)}</td></tr>`).join("\n")}</table>`,
  () => `<form method="post"><label>${title(2)} <input name="${word()}" required></label></form>`,
  () => `<!-- ${words(4)} --><script>track("${word()}");</script>`,
];

export function html(sections) {
  const section = (index) => `<section id="part-${index}" class="${words(2)}">
    <h2>${title(3)}</h2>
    <p>${decorated(HTML_SPANS, 4)}</p>
    ${pick(HTML_BLOCKS)()}
  </section>`;
  const body = times(sections, section).join("\n");
  return `<!doctype html><html lang="en"><head><title>${title(4)}</title></head><body>${body}</body></html>`;
}
