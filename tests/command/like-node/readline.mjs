import readline from "node:readline";
import { Readline, createInterface } from "node:readline/promises";
import { PassThrough, Readable, Writable } from "node:stream";

for await (const line of readline.createInterface({ input: process.stdin })) console.log(line);

const euro = Buffer.from("€");
const chunks = ["a\r", "\nb\rc\n\n", euro.subarray(0, 1), euro.subarray(1), "\nlast"];
console.log(await Array.fromAsync(readline.createInterface({ input: Readable.from(chunks), crlfDelay: Infinity })));

let written = "";
const output = new Writable({ write: (chunk, _, done) => done(void (written += chunk)) });
const flush = () => console.log(JSON.stringify(written), void (written = ""));

const input = new PassThrough();
const asker = createInterface({ input, output });
asker.on("line", (line) => console.log("unasked", line)).on("close", () => console.log("closed"));
setImmediate(() => input.write("first\nsecond\n"));
console.log(await asker.question("Name? "));
await asker.question("Never? ", { signal: AbortSignal.abort() }).catch((error) => console.log(error.code));
asker.prompt();
asker.close();
await asker.question("Late? ").catch((error) => console.log(error.code));
flush();

readline.cursorTo(output, 1, 2);
readline.moveCursor(output, -1, 3);
readline.clearLine(output, 1);
await new Readline(output).cursorTo(4).clearScreenDown().commit();
flush();

const keyboard = new PassThrough();
const completer = (text) => [["hello", "help"].filter((word) => word.startsWith(text)), text];
const terminal = readline.createInterface({ input: keyboard, output, terminal: true, completer });
terminal.on("line", (line) => console.log("typed", line)).on("SIGINT", () => console.log("interrupted"));
for (const keys of ["ac\x1b[Db\r", "one two\x17\x01x\x05\x7f\r\n", "\x1b[A\x1b[A\r", "h", "\t", "\r", "\x03"]) {
  keyboard.write(keys);
  await new Promise(setImmediate);
}
console.log(terminal.history);
keyboard.on("keypress", (text, key) => console.log(text, key));
keyboard.write("A\x1b[1;5C\x1b[3~\x1bx\x04");
console.log(terminal._getCursorPos());
