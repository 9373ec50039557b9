import fs, { readFileSync } from "fs";
import { fileURLToPath } from "node:url";

const failure = (work) => { try { work(); } catch (error) { return `${error.code} ${error.syscall}`; } };

fs.mkdirSync("work/inner", { recursive: true });
fs.writeFileSync("work/a.txt", "é\n");
fs.appendFileSync("work/a.txt", Uint8Array.of(65));
fs.copyFileSync("work/a.txt", "work/b.txt");
fs.renameSync("work/b.txt", "work/inner/c.txt");
const bytes = readFileSync("work/inner/c.txt");
console.log([...bytes], `${bytes}`, bytes.toString("hex"), readFileSync("work/a.txt", { encoding: "base64" }));
console.log(fs.readdirSync("work"), fs.readdirSync("work", { withFileTypes: true }).map((it) => it.isDirectory()));
console.log(fs.statSync("work/a.txt").size, fs.statSync("none", { throwIfNoEntry: false }), fs.existsSync("none"));
const file = fs.openSync("work/a.txt", "r+"), part = new Uint8Array(3);
console.log(fs.writeSync(file, "xy"), fs.readSync(file, part, 1, 2, 0), part);
fs.closeSync(file);
console.log(failure(() => fs.closeSync(file)), failure(() => fs.rmdirSync("work")), failure(() => readFileSync("work")));
console.log(failure(() => fs.writeFileSync("work/a.txt", "", { flag: "wx" })));
try { readFileSync("none"); } catch (error) { console.log(error.message, error.path); }
fs.rmSync("work", { recursive: true });
console.log(fs.existsSync("work"), readFileSync(new URL(import.meta.url), "utf8").slice(0, 6));
console.log(fileURLToPath(import.meta.url) === process.argv[1], JSON.stringify(readFileSync(0, "utf8")));
process.stdout.write("written\n");
