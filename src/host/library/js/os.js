// `node:os`

const native = require("native/os");
const { bare } = require("internal/objects");
const { numbers } = require("native/signals");
const process = require("process");

const errno = bare(Object.fromEntries(native.errors().map(([number, name]) => [name, number])));
errno.EOPNOTSUPP = errno.ENOTSUP;
errno.EWOULDBLOCK = errno.EAGAIN;

const constants = bare({
  errno,
  signals: Object.freeze(bare(numbers)),
  priority: bare({
    PRIORITY_LOW: 19,
    PRIORITY_BELOW_NORMAL: 10,
    PRIORITY_NORMAL: 0,
    PRIORITY_ABOVE_NORMAL: -7,
    PRIORITY_HIGH: -14,
    PRIORITY_HIGHEST: -20,
  }),
});

function userInfo(options = undefined) {
  const user = bare(native.userInfo());
  const encoding = options?.encoding ?? "utf8";
  if (encoding === "utf8") return user;
  for (const name of ["username", "homedir", "shell"]) {
    const bytes = require("buffer").Buffer.from(user[name]);
    user[name] = encoding === "buffer" ? bytes : bytes.toString(encoding);
  }
  return user;
}

function tmpdir() {
  const folder = process.env.TMPDIR || process.env.TMP || process.env.TEMP || "/tmp";
  return folder.length > 1 && folder.endsWith("/") ? folder.slice(0, -1) : folder;
}

/** `setPriority(priority)` or `setPriority(pid, priority)` */
function setPriority(first, second) {
  if (second === undefined) native.setPriority(0, first);
  else native.setPriority(first, second);
}

module.exports = {
  arch: () => process.arch,
  availableParallelism: native.availableParallelism,
  constants,
  cpus: native.cpus,
  devNull: "/dev/null",
  endianness: () => "LE",
  EOL: "\n",
  freemem: native.freemem,
  getPriority: (pid = 0) => native.getPriority(pid),
  homedir: () => process.env.HOME ?? native.userInfo().homedir,
  hostname: () => native.names().hostname,
  loadavg: native.loadavg,
  machine: () => native.names().machine,
  // There is no network, and so no interface that a script could use.
  networkInterfaces: () => ({}),
  platform: () => process.platform,
  release: () => native.names().release,
  setPriority,
  tmpdir,
  totalmem: native.totalmem,
  type: () => native.names().type,
  uptime: native.uptime,
  userInfo,
  version: () => native.names().version,
};
