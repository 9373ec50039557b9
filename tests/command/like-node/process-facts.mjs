// What `process`, `os`, `tty`, `constants`, `navigator` and `console` tell and do.
import { Console } from "node:console";
import constants from "node:constants";
import { EventEmitter } from "node:events";
import fs from "node:fs";
import os from "node:os";
import process, { hrtime, pid, stdout } from "node:process";
import { Readable, Writable } from "node:stream";
import { pipeline } from "node:stream/promises";
import tty from "node:tty";

const { log } = console;
const failure = (work) => { try { work(); } catch (error) { return [error.name, error.code, error.syscall]; } };
const types = (object) => Object.entries(object).map(([name, value]) => `${name}:${typeof value}`).join(" ");

log(process.version.split(".")[0], process.release.name, typeof pid, typeof process.ppid, process.argv[0] === process.execPath);
log(hrtime(hrtime()).length, hrtime.bigint() <= hrtime.bigint(), failure(() => hrtime(1)), failure(() => hrtime([1])));
log(types(process.memoryUsage()), process.memoryUsage.rss() > 0, types(process.cpuUsage(process.cpuUsage())));
log(types(process.resourceUsage()));
log(process.getuid(), process.geteuid(), process.getgid(), process.getegid(), process.getgroups());
log(process.umask("027") >= 0, process.umask(), process.getBuiltinModule("node:fs") === fs, process.getBuiltinModule("x"));
fs.mkdirSync("inner");
process.chdir("inner");
log(process.cwd().endsWith("/inner"), failure(() => process.chdir("none")));
log(process.kill(pid, 0), failure(() => process.kill(pid, "SIGNONE")), failure(() => process.on("SIGKILL", log)));
log(process.on("custom", log).emit("custom", 1), process instanceof EventEmitter);

const { write } = stdout;
const captured = [];
stdout.write = (text) => captured.push(text);
log("captured %d", 1);
stdout.write = write;
log(captured, stdout.isTTY, stdout.columns, stdout.fd, stdout instanceof Writable, stdout.writable);
await pipeline(Readable.from(["piped", " text\n"]), stdout, { end: false });

const lines = [];
const sink = new Writable({ write: (chunk, encoding, done) => done(void lines.push(String(chunk))) });
const own = new Console({ stdout: sink, groupIndentation: 1, inspectOptions: { depth: 0 } });
own.group("%s!", "a");
own.error({ b: { c: 1 } }, "d\ne");
own.count();
own.groupEnd();
own.table([1]);
own.assert(false, "f");
console.clear();
log(lines, console instanceof Console, own instanceof console.Console, failure(() => new Console()));

log(os.type(), os.release(), os.version(), os.machine(), os.hostname(), os.arch(), os.platform(), os.endianness());
log(os.homedir(), os.tmpdir(), os.EOL, os.devNull, os.totalmem(), os.freemem() > 0, os.uptime() > 0, os.loadavg().length);
log(os.cpus().length, os.cpus()[0].model, types(os.cpus()[0].times), os.availableParallelism() > 0, os.getPriority());
log(Object.entries(os.userInfo()).sort(), os.constants.signals, os.constants.errno.ENOENT, os.constants.priority);
log(constants.O_RDWR, constants.SIGINT, constants.EEXIST);
log(tty.isatty(0), tty.isatty(99), tty.isatty("1"), tty.WriteStream.prototype.hasColors(256, { TERM: "xterm-256color" }));
log(navigator.userAgent, navigator.platform, navigator.hardwareConcurrency > 0);
