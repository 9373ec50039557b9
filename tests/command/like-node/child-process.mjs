// Children, with each kind of stream, and each way of ending.
import { ChildProcess, exec, execFile, execFileSync, execSync, spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import fs from "node:fs";

const { log } = console;
const failure = (work) => { try { work(); } catch (error) { return error; } };
const brief = ({ status, signal, stdout, stderr, error }) => [status, signal, stdout?.toString(), stderr?.toString(), error?.code];
const text = async (stream) => (await stream.setEncoding("utf8").toArray()).join("");
const outcome = (start) => new Promise((resolve) => start((error, ...rest) => resolve([error && { ...error }, ...rest])));

log(execFileSync("printf", ["%s|", "a b", "$HOME", "; echo no", "*"]).toString(), execSync("echo $((1 + 1))", { encoding: "utf8" }));
log(spawnSync("cat", { input: "x".repeat(300000) }).stdout.length, brief(spawnSync("sh", ["-c", "echo a; echo b >&2; exit 3"])));
process.env.ADDED = "added";
fs.mkdirSync("inner");
log(execSync("echo $ADDED; basename $PWD", { cwd: "inner" }).toString(), brief(spawnSync("/usr/bin/env", { env: { A: 1, B: undefined } })));
log(brief(spawnSync("sleep", ["100"], { timeout: 1, killSignal: "SIGKILL" })), spawnSync("yes", { maxBuffer: 10 }).error.code);
log({ ...spawnSync("no-such-program", ["a"]).error }, spawnSync("true", { cwd: "none" }).error.code);
const failed = failure(() => execSync("echo why >&2; exit 2", { stdio: "pipe" }));
log(failed.message, failed.status);
for (const args of [[""], [5], ["a", ["\0"]], ["a", "b"], ["a", { stdio: "x" }], ["a", { killSignal: "x" }]]) log(failure(() => spawn(...args)).code);

log("before");
spawnSync("echo", ["inherited"], { stdio: "inherit" });
const fd = fs.openSync("out", "w");
log(spawnSync("sh", ["-c", "echo file; echo third >&3"], { stdio: ["ignore", fd, "ignore", "pipe"], encoding: "utf8" }).output, fs.readFileSync("out", "utf8"));

const cat = spawn("cat");
const events = [];
for (const name of ["spawn", "exit", "close"]) cat.on(name, (...args) => events.push([name, ...args]));
cat.stdin.end("y".repeat(300000));
const [echoed] = await Promise.all([text(cat.stdout), once(cat, "close")]);
log(echoed.length, events, cat instanceof ChildProcess, cat.exitCode, cat.spawnargs, cat.kill());

const source = spawn("echo", ["chained"]);
log(await text(spawn("tr", ["a-z", "A-Z"], { stdio: [source.stdout, "pipe", "ignore"] }).stdout));

const sleeper = spawn("sleep", ["100"], { stdio: "ignore", detached: true });
log(sleeper.stdout, sleeper.kill("SIGUSR2"), await once(sleeper, "close"), sleeper.killed);
const absent = spawn("no-such-program");
absent.on("error", (error) => log(error.message, absent.pid));
log(await new Promise((resolve) => absent.on("close", resolve)));

log(await outcome((done) => exec("echo a; echo b >&2", done)), await outcome((done) => exec("exit 4", done)));
log(await outcome((done) => execFile("echo", ["too long"], { maxBuffer: 3 }, done)));
log(await outcome((done) => execFile("sleep", ["100"], { timeout: 1, encoding: "buffer" }, done)));
log(await outcome((done) => execFile("sleep", ["100"], { signal: AbortSignal.abort() }, done)));
log(await outcome((done) => execFile("no-such-program", done)));
log(await exec[Symbol.for("nodejs.util.promisify.custom")]("echo promised"));
log(await once(spawn("true", { maxBuffer: [1] }), "close"), failure(() => spawnSync("true", { maxBuffer: [1] })).code);
