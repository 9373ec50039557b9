// Indexes articles with MiniSearch, and runs exact, prefix and fuzzy searches over them.
import MiniSearch from "minisearch";
import { check, fold } from "../support/checksum.mjs";
import { pick, times } from "../support/random.mjs";
import { paragraph, title, word, words } from "../support/text.mjs";

const QUERIES = 1200;

const index = new MiniSearch({ fields: ["title", "body"], storeFields: ["title"] });
index.addAll(times(1500, (id) => ({ id, title: title(5), body: paragraph() })));

const modes = [{ boost: { title: 2 } }, { prefix: true }, { fuzzy: 0.2 }, { combineWith: "AND" }];
for (let query = 0; query < QUERIES; query++) {
  const results = index.search(words(2), pick(modes));
  fold(results.slice(0, 10).map(({ id }) => id));
  const [best] = index.autoSuggest(word().slice(0, 4));
  fold(best?.suggestion ?? "");
}
check("b8ee3326223632c5");
