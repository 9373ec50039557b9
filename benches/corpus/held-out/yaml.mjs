// Writes records as YAML, parses that into a document, edits it, and writes it again with its comments.
import { parseDocument, stringify, visit } from "yaml";
import { check, fold } from "../support/checksum.mjs";
import { times } from "../support/random.mjs";
import { order } from "../support/records.mjs";

const FILES = 34;

for (let index = 0; index < FILES; index++) {
  const document = parseDocument(`# Export ${index}\n${stringify({ version: 1, orders: times(20, order) })}`);
  document.set("version", 2);
  visit(document, {
    Pair(_, { key, value }) {
      if (key.value === "price") value.comment = " in cents";
    },
  });
  fold(document.toString());
  fold(document.toJS());
}
check("48ddce91bf646a2c");
