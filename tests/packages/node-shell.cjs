// Runs each file as a global script under node, with the shell globals that Stampede has.
const fs = require("node:fs");
const vm = require("node:vm");

globalThis.print = console.log;
globalThis.read = (path) => fs.readFileSync(path, "utf8");
globalThis.load = (path) => vm.runInThisContext(read(path), { filename: path });
process.argv.slice(2).forEach((path) => load(path));
