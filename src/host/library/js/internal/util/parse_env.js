// `util.parseEnv`: the variables in the text of a `.env` file.

const { validateString } = require("internal/validators");

/** A name and `=`, then a value in quotes, which may span lines, or else the rest of the line up to a comment. */
const ASSIGNMENT =
  /^[ \t]*(?:export[ \t]+)?([^=#\s][^=\n]*?)[ \t]*=[ \t]*(?:"([^"]*)"|'([^']*)'|`([^`]*)`|([^#\n]*)).*$/gm;

function parseEnv(text) {
  validateString(text, "content");
  const variables = new Map();
  const lines = text.replace(/^\ufeff/, "").replaceAll("\r", "");
  for (const [, name, doubleQuoted, singleQuoted, backQuoted, bare] of lines.matchAll(ASSIGNMENT)) {
    variables.set(name, doubleQuoted?.replaceAll("\\n", "\n") ?? singleQuoted ?? backQuoted ?? bare.trim());
  }
  const sorted = [...variables.keys()].sort().map((name) => [name, variables.get(name)]);
  return Object.setPrototypeOf(Object.fromEntries(sorted), null);
}

module.exports = { parseEnv };
