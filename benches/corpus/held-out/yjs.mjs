// Has three writers edit one text with Yjs, and merges their changes by exchanging differences.
import * as Y from "yjs";
import { check, fold } from "../support/checksum.mjs";
import { integer, pick, times } from "../support/random.mjs";
import { word, words } from "../support/text.mjs";

const DOCUMENTS = 10;

function writer(id) {
  const doc = new Y.Doc();
  // The id decides the order of concurrent edits, and is random unless it is set.
  doc.clientID = id + 1;
  return doc;
}

function edit(doc) {
  const text = doc.getText("body");
  text.insert(integer(0, text.length), `${words(4)} `);
  text.delete(integer(0, text.length - 4), 3);
  text.format(integer(0, text.length - 4), 4, pick([{ bold: true }, { italic: true }]));
  doc.getMap("comments").set(word(), words(3));
}

for (let index = 0; index < DOCUMENTS; index++) {
  const writers = times(3, writer);
  for (let turn = 0; turn < 40; turn++) {
    for (let edits = 0; edits < 5; edits++) edit(pick(writers));
    for (const [position, from] of writers.entries()) {
      const to = writers[(position + 1) % writers.length];
      Y.applyUpdate(to, Y.encodeStateAsUpdate(from, Y.encodeStateVector(to)));
    }
  }
  fold(writers[0].getText("body").toDelta());
  fold(Y.encodeStateAsUpdate(writers[0]));
}
check("17fb85c8a52b6aa2");
