// `node:fs` with callbacks, promises and streams; and links, modes, times, copies, patterns and watchers.
import { once } from "node:events";
import fs, { ReadStream, promises, readFile } from "node:fs";
import fsp from "node:fs/promises";
import { Readable } from "node:stream";
import { pipeline } from "node:stream/promises";

const { log } = console;
const brief = (error) => [error.code, error.errno, error.syscall, error.path, error.dest];
const call = (name, ...args) => new Promise((resolve) => fs[name](...args, (error, ...rest) => resolve(error?.code ?? rest)));
const codeOf = async (work) => { try { await work(); } catch (error) { return error.code; } };

log(ReadStream === fs.ReadStream, promises === fsp, readFile.name);
log(await call("writeFile", "a", "héllo"), await call("appendFile", "a", "21", "hex"), await call("readFile", "a"));
log(await call("readFile", "none"), await call("readFile", "."), await call("readFile", "/dev/stdin", "utf8") !== null);
log(await codeOf(() => fs.stat(5, log)), await codeOf(() => fs.readFile("a")), await new Promise((go) => fs.exists("a", go)));
const [fd] = await call("open", "a", "r+");
log(await call("read", fd, Buffer.alloc(3), 1, 2, 0), await call("write", fd, "J", 0), (await call("read", fd))[0]);
log(await call("writev", fd, [Buffer.from("1"), Buffer.from("2")], 1), await call("readv", fd, [Buffer.alloc(1), Buffer.alloc(2)], 0));
log(await call("ftruncate", fd, 4), await call("fchmod", fd, 0o600), await call("futimes", fd, 1, 2), await call("fsync", fd));
log(fs.fstatSync(fd).size, fs.fstatSync(fd).mtime, await call("close", fd), await call("close", fd));

await fsp.mkdir("tree/b/c", { recursive: true });
for (const name of ["tree/x.js", "tree/.hidden", "tree/b/y.js", "tree/b/c/z.ts"]) await fsp.writeFile(name, [name, "!"]);
await fsp.symlink("x.js", "tree/link");
await fsp.link("a", "hard");
await fsp.chmod("a", "640");
await fsp.chown("a", -1, -1);
await fsp.truncate("a", 2);
await fsp.utimes("a", new Date(1500), "2.25");
await fsp.lutimes("tree/link", 7, 8);
const stats = await fsp.stat("a");
log(stats instanceof fs.Stats, stats.mode.toString(8), stats.nlink, stats.size, stats.atimeMs, stats.mtime);
log((await fsp.lstat("tree/link", { bigint: true })).mtimeNs, await fsp.readlink("tree/link"), Object.keys(await fsp.statfs(".")));
for (const work of [fsp.readlink("a"), fsp.symlink("a", "hard"), fsp.rename("none", "b"), fsp.opendir("a")].map((it) => it.catch((error) => error))) {
  log((await work).message, brief(await work));
}
log(await codeOf(() => fsp.readFile("a", { signal: AbortSignal.abort() })));

const handle = await fsp.open("h", "w+");
log(await handle.write("abc"), await handle.writeFile("def"), await handle.read(Buffer.alloc(2), 0, 2, 2), (await handle.stat()).size);
log(await handle.createReadStream({ start: 1, end: 3, encoding: "utf8" }).toArray());
await handle.close();
log(handle.fd, await codeOf(() => handle.stat()));

const names = [];
for await (const entry of await fsp.opendir("tree")) names.push(`${entry.parentPath}/${entry.name} ${entry.isFile()} ${entry instanceof fs.Dirent}`);
const folder = fs.opendirSync("tree/b/c");
log(names.sort(), folder.readSync().name, await folder.read(), folder.closeSync(), await codeOf(() => folder.readSync()));

fs.cpSync("tree", "copy", { recursive: true, verbatimSymlinks: true });
await fsp.cp("tree", "deep/some", { recursive: true, filter: async (source) => !source.endsWith(".js") });
log(fs.readdirSync("copy", { recursive: true }).sort(), fs.readlinkSync("copy/link"), fs.readdirSync("deep/some").sort());
for (const args of [["tree", "other"], ["tree", "tree/b/d", { recursive: true }], ["a", "tree"], ["a", "h", { force: false, errorOnExist: true }]]) {
  log(await codeOf(() => fsp.cp(...args)));
}

for (const pattern of ["*", "**", "**/*.{js,ts}", "b/*/", ".*", "?.[i-k]s", "!(x).js", "b/@(y|q).js", "./b/../x.js", "none/*"]) {
  log(pattern, fs.globSync(pattern, { cwd: "tree" }).sort());
}
log((await Array.fromAsync(fsp.glob("tree/**/*.?s", { exclude: ["**/c/**"] }))).sort());

const events = [];
const output = fs.createWriteStream("s");
for (const name of ["open", "ready", "finish", "close"]) output.on(name, () => events.push(name));
await pipeline(Readable.from(["one ", "two ", "three"]), output);
await pipeline(fs.createReadStream("s", { highWaterMark: 4, start: 4 }), fs.createWriteStream("s2", { flags: "a" }));
log(events, output.bytesWritten, output instanceof fs.WriteStream, fs.readFileSync("s2", "utf8"));
log(brief((await once(fs.createReadStream("none"), "error"))[0]));

// This is how graceful-fs makes its own class.
function Patched(...args) { fs.ReadStream.apply(this, args); }
Patched.prototype = Object.create(fs.ReadStream.prototype);
Patched.prototype.open = function () { fs.open(this.path, "r", (error, fd) => { this.fd = fd; this.emit("open", fd); }); };
log(await new Patched("s", "utf8").toArray());

const watcher = fs.watch("tree");
fs.writeFileSync("tree/new", "");
log(await once(watcher, "change"));
watcher.close();
const [missing] = await new Promise((resolve) => fs.watchFile("later", { interval: 1 }, (...args) => resolve(args)));
fs.unwatchFile("later");
log(missing.size, missing.isFile());
