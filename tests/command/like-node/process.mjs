// The arguments of `process`, of the timers, and of `node:url`, `node:module` and `node:path`.
import { createRequire } from "node:module";
import path from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import fs from "node:fs";

function check(work) {
  let result;
  try {
    result = work();
  } catch (error) {
    result = `throws ${error.name} ${error.code}`;
  }
  console.log(String(work).slice(6), "->", JSON.stringify(result));
}

for (const code of [2, "3", "", "x", 1.5, true, {}, 2 ** 32 + 4, null, undefined]) check(() => ((process.exitCode = code), process.exitCode));
check(() => process.exit("x"));
check(() => ((process.env.COUNT = 5), (process.env.NOTHING = undefined), [process.env.COUNT, process.env.NOTHING]));
check(() => [delete process.env.COUNT, "COUNT" in process.env, { ...process.env }.NOTHING, structuredClone(process.env).NOTHING]);
const noon = () => new Date(Date.UTC(2020, 6, 1, 12)).getHours();
for (const zone of ["Asia/Tokyo", "America/New_York", "UTC"]) check(() => ((process.env.TZ = zone), noon()));
check(() => (delete process.env.TZ, Number.isInteger(noon())));
check(() => process.stdout.write("41420a", "hex"));
check(() => process.stdout.write("QUIK", "base64url", () => {}));
check(() => process.stdout.write("x", "utf32"));
check(() => process.stdout.write(5));
check(() => process.nextTick(5));

check(() => ["a/", "/a b#c?d%e", "/a\\b\n", "/a/../", "/é[]^|~"].map((it) => pathToFileURL(it).href.replace(pathToFileURL(".").href, "")));
check(() => pathToFileURL("/a", { windows: false }).href);
check(() => [fileURLToPath("file:///a%20b/"), fileURLToPath(new URL("file://localhost/a")), fileURLToPath("file:///c:")]);
check(() => fileURLToPath("file:///a%2fb"));
check(() => fileURLToPath("file://host/a"));
check(() => fileURLToPath("/a"));
check(() => fileURLToPath(5));
check(() => path.format("a"));
check(() => path.basename("a.b", 1));

fs.mkdirSync("elsewhere/node_modules/found", { recursive: true });
fs.writeFileSync("elsewhere/node_modules/found/index.js", "");
fs.writeFileSync("elsewhere/near.js", "");
const require = createRequire(`${process.cwd()}/main.js`);
const resolve = (...rest) => path.relative(".", require.resolve(...rest));
check(() => createRequire("relative.js") && 1);
check(() => [resolve("found", { paths: ["none", "elsewhere"] }), resolve("./near", { paths: [path.resolve("elsewhere")] })]);
check(() => resolve("./elsewhere/near", { paths: [] }));
check(() => resolve("./elsewhere/near", {}));
check(() => resolve("found", { paths: "elsewhere" }));
check(() => [require.resolve("fs"), require.resolve("node:fs", { paths: [] })]);
check(() => require(""));

const fired = [];
clearTimeout(String(+setTimeout(() => fired.push("cleared by a string"))));
clearTimeout(+setTimeout(() => fired.push("kept")) + 0.5);
clearImmediate(setImmediate(() => fired.push("cleared")));
clearTimeout(setImmediate(() => fired.push("not a timeout")));
clearTimeout(setInterval(() => fired.push("interval")));
setTimeout((...rest) => fired.push(rest.join()), "1", "a", "b");
await new Promise((resolve) => setTimeout(() => setImmediate(resolve), 2));
console.log(fired.sort());
