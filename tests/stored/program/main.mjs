import { Counter, tag } from "./library.mjs";
import settings from "./settings.json" with { type: "json" };

const counter = new Counter(settings.start);
for await (const step of [1, 2n, "é\ud800"]) counter.add(String(step).length);
print(counter.total, tag`a${1}\n`, (function (x) { return eval("x * 2"); })(21), Counter.prototype.add.toString());
