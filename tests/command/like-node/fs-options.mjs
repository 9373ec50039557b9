// Every argument and option of `node:fs`: what it does, or the code of the error that it gives.
import fs from "node:fs";

function check(work) {
  let result;
  try {
    result = work();
  } catch (error) {
    result = ["throws", error.name, error.code, error.syscall, error.dest].filter(Boolean).join(" ");
  }
  const replacer = (_, value) => (typeof value === "bigint" ? `${value}n` : value);
  console.log(String(work).slice(6), "->", JSON.stringify(result instanceof Uint8Array ? [...result] : result, replacer));
}
let files = 0;
const fresh = () => `file-${++files}`;
const made = (content = "abcdef") => (fs.writeFileSync(fresh(), content), `file-${files}`);
const text = (path) => fs.readFileSync(path, "utf8");
const bytes = (string) => new TextEncoder().encode(string);
const mode = (make, path = fresh()) => (make(path), (fs.statSync(path).mode & 0o7777).toString(8));
const after = (change, path = made()) => [change(path), text(path)];
const opened = (flags, use) => after((path) => {
  const file = fs.openSync(path, flags);
  try { return use(file); } finally { fs.closeSync(file); }
});
const read = (...rest) => opened("r", (file) => {
  const buffer = new Uint8Array(4);
  return [fs.readSync(file, buffer, ...rest), ...buffer];
})[0];
const written = (data, options, path = fresh()) => (fs.writeFileSync(path, data, options), fs.readFileSync(path));
const { constants } = fs;
fs.mkdirSync("work");
const entered = (path) => `work/${path}`;

// Modes
check(() => mode((path) => fs.writeFileSync(path, "", { mode: "640" })));
check(() => mode((path) => fs.appendFileSync(path, "", { mode: 0o400 })));
check(() => mode((path) => fs.writeFileSync(path, "", { mode: 0o600 }), made()));
check(() => mode((path) => fs.writeFileSync(path, "", { mode: null })));
check(() => mode((path) => fs.closeSync(fs.openSync(path, "a", "600"))));
check(() => mode((path) => fs.mkdirSync(path, 0o700)));
check(() => mode((path) => fs.mkdirSync(path, "711")));
check(() => mode((path) => fs.mkdirSync(`${path}/inner`, { recursive: true, mode: 0o700 })));
check(() => mode((path) => fs.readFileSync(path, { flag: "a+" })));
check(() => fs.writeFileSync(fresh(), "", { mode: "rw" }));
check(() => fs.writeFileSync(fresh(), "", { mode: -1 }));
check(() => fs.openSync(fresh(), "w", 1.5));
check(() => fs.openSync(fresh(), "w", {}));
check(() => fs.mkdirSync(fresh(), { mode: true }));

// Flags
for (const flags of ["r", "rs", "sr", "r+", "rs+", "w", "wx", "xw", "w+", "xw+", "a", "ax", "as", "a+", "sa+", "rx", "r++", "", true]) {
  console.log(flags);
  check(() => opened(flags, (file) => fs.writeSync(file, "X")));
}
check(() => opened(constants.O_WRONLY | constants.O_APPEND, (file) => fs.writeSync(file, "X")));
check(() => opened(constants.O_RDWR | constants.O_TRUNC, (file) => fs.writeSync(file, "X")));
check(() => fs.openSync(made(), constants.O_CREAT | constants.O_EXCL));
check(() => fs.openSync(made(), constants.O_DIRECTORY));
check(() => after((path) => fs.readFileSync(path, { flag: "w+", encoding: "utf8" })));
check(() => after((path) => fs.writeFileSync(path, "X", { flag: "r+", flush: true })));
check(() => after((path) => fs.appendFileSync(path, "X", { flag: "w" })));
check(() => after((path) => fs.appendFileSync(path, "X", { flag: "" })));
check(() => fs.writeFileSync(fresh(), "", { flush: 1 }));
check(() => opened("r+", (file) => [fs.writeFileSync(file, "X"), fs.appendFileSync(file, "Y"), text(file)]));

// Encodings
for (const encoding of ["utf8", "UTF-8", "ucs2", "latin1", "ascii", "base64", "base64url", "hex", "", null, "utf32", 8]) {
  console.log(encoding);
  check(() => fs.readFileSync(made(Uint8Array.of(251, 255, 65, 195, 169)), { encoding }));
  check(() => written("6é-_Zg==41", { encoding }));
}
check(() => ["QQ", "Q", "Q U\nJD", "QQ==QQ==", "+/-_", "QUJ*D"].map((data) => [...written(data, "base64")]));
check(() => ["4", "414", "41zz42", "aBcD"].map((data) => [...written(data, "hex")]));
check(() => fs.readFileSync(made(), 8));
check(() => written(Uint8Array.of(1), "utf32"));
check(() => written(new DataView(Uint8Array.of(1, 2, 3).buffer, 1)));
check(() => written(5));
check(() => [fs.readFileSync(made()).toString("hex", 1, 3), fs.readFileSync(made()).toString(undefined, -2, 99)]);
check(() => [fs.readFileSync(made()).toString("utf8", 2, -1), fs.readFileSync(made()).toString("utf8", "1", 2.9)]);
check(() => fs.readFileSync(made()).toString("utf32"));

// Parts of buffers, and positions
check(() => [read(), read(1, 2), read(1, 2, 3), read(0, 2, 3n), read(0, 2, -1), read(0, 2, null), read(0, 0, 0)]);
check(() => [read({}), read(null), read({ offset: 1 }), read({ length: 1, position: 4n }), read(1, undefined, 0)]);
check(() => read(1));
check(() => read(-1, 1));
check(() => read(1.5, 1));
check(() => read("1", 1));
check(() => read(1, 4));
check(() => read(0, -1));
check(() => read(0, "2", 0));
check(() => read(0, 1, -2));
check(() => read(0, 1, 1.5));
check(() => read(0, 1, "1"));
check(() => opened("r", (file) => fs.readSync(file, new DataView(new ArrayBuffer(3)))));
check(() => opened("r", (file) => fs.readSync(file, new Uint16Array(2))));
check(() => opened("r", (file) => fs.readSync(file, [])));
for (const rest of [[1], [1, 1], [1, 1, 4], [null, null, 2], [{ offset: 1, position: 2 }], [0, 1, 2n], [0, 1, -1], [0, 1, 1.5], [4], [1, 3], [-1], [0, -1], ["1"]]) {
  console.log(rest);
  check(() => opened("r+", (file) => fs.writeSync(file, bytes("XYZ"), ...rest)));
}
check(() => opened("r+", (file) => [fs.writeSync(file, "5859", 2, "hex"), fs.writeSync(file, "é", null, "latin1")]));
check(() => opened("r+", (file) => fs.writeSync(file, "X", 3n)));
check(() => opened("r+", (file) => fs.writeSync(file, 5)));
check(() => fs.closeSync("3"));
check(() => fs.closeSync(-1));
check(() => fs.readSync(999, new Uint8Array(1)));
check(() => fs.writeSync(999, "X"));

// Paths
check(() => text(bytes(made())));
check(() => text("a\0b"));
check(() => text({}));
check(() => text(new URL("http://localhost/a")));
check(() => text(new URL("file://elsewhere/a")));
check(() => text(new URL("file:///a%2Fb")));
check(() => [fs.existsSync("a\0b"), fs.existsSync(bytes("work"))]);
check(() => [fs.accessSync(made(), constants.R_OK | constants.W_OK), fs.accessSync(made(), null)]);
check(() => fs.accessSync(made(), constants.X_OK));
check(() => fs.accessSync(made(), 8));
check(() => fs.accessSync(made(), "r"));
check(() => fs.realpathSync(".", "hex") === fs.readFileSync(made(process.cwd()), "hex"));
check(() => fs.realpathSync(".", { encoding: "buffer" }) instanceof Uint8Array);
check(() => [fs.mkdtempSync("t-").length, fs.mkdtempSync("t-", "hex").length, fs.mkdtempSync("t-", "buffer").length]);

// Copying, renaming and removing
check(() => after((path) => fs.copyFileSync(made("new"), path, constants.COPYFILE_EXCL)));
check(() => after((path) => fs.copyFileSync(made("new"), path, constants.COPYFILE_FICLONE)));
check(() => after((path) => fs.copyFileSync(path, path)));
check(() => mode((path) => (fs.writeFileSync("secret", "", { mode: 0o600 }), fs.copyFileSync("secret", path, 1))));
check(() => fs.copyFileSync(made(), fresh(), 8));
check(() => fs.copyFileSync("work", fresh()));
check(() => fs.renameSync("none", "other"));
check(() => [fs.mkdirSync(entered("a/b/c"), { recursive: true }), fs.mkdirSync(entered("a/b"), { recursive: true })].map((path) => path?.replace(process.cwd(), "")));
check(() => fs.mkdirSync(made(), { recursive: true }));
check(() => fs.mkdirSync(`${made()}/a/b`, { recursive: true }));
check(() => fs.mkdirSync("", { recursive: true }));
check(() => fs.mkdirSync(fresh(), { recursive: "yes" }));
check(() => fs.rmSync(entered("a")));
check(() => fs.rmSync(entered("a"), { force: true }));
check(() => fs.rmSync(entered("a"), { recursive: "no" }));
check(() => fs.rmSync("none"));
check(() => fs.rmSync("none", { force: 1 }));
check(() => fs.rmSync(made(), { maxRetries: 2, retryDelay: 1 }));
check(() => fs.rmSync(made(), { maxRetries: -1 }));
check(() => fs.rmSync(made(), { retryDelay: -1 }));
check(() => fs.rmSync(made(), { maxRetries: 2, retryDelay: 1 }));
check(() => fs.rmSync("none", { maxRetries: 2, retryDelay: 1e9 }));
check(() => fs.rmSync(made(), "force"));
check(() => fs.rmdirSync(entered("a"), { recursive: true }));

// Listing, and what the system knows of a file
fs.mkdirSync(entered("z/y"), { recursive: true });
fs.writeFileSync(entered("a/é"), "12345");
check(() => fs.readdirSync("work", { recursive: true }).sort());
check(() => fs.readdirSync("work/", { recursive: true, withFileTypes: true }).map((it) => `${it.parentPath} ${it.name}`).sort());
check(() => [fs.readdirSync(entered("a"), "hex"), fs.readdirSync(entered("a"), { encoding: "latin1" })]);
check(() => fs.readdirSync(entered("a"), "buffer").map((name) => [...name]));
check(() => fs.readdirSync("work", { recursive: 1 }));
check(() => Object.keys(fs.statSync("work")).filter((key) => !key.endsWith("time")));
check(() => Object.entries(fs.lstatSync("work", { bigint: true })).filter(([key]) => !key.endsWith("time")).map(([key, value]) => key + typeof value));
check(() => [fs.statSync(entered("a/é"), { bigint: true }).size, fs.statSync(entered("a/é")).nlink]);
check(() => ["mtime", "birthtime"].map((key, _, __, stats = fs.statSync("work")) => +stats[key] === Math.round(stats[`${key}Ms`])));
check(() => ["isFile", "isFIFO", "isSocket", "isBlockDevice", "isCharacterDevice"].map((test) => fs.statSync("/dev/null")[test]()));
check(() => fs.statSync(`${made()}/inside`, { throwIfNoEntry: false }));
check(() => fs.lstatSync(`${made()}/inside`, { throwIfNoEntry: false }));
check(() => fs.statSync("none", { throwIfNoEntry: 0 }));
