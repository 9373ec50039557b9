// `node:timers`

const { lazily } = require("internal/objects");
const { clearImmediate, clearInterval, clearTimeout, setImmediate, setInterval, setTimeout } = require("native/timers");

exports = module.exports = { clearImmediate, clearInterval, clearTimeout, setImmediate, setInterval, setTimeout };

Object.defineProperty(
  exports,
  "promises",
  lazily(() => require("timers/promises")),
);
