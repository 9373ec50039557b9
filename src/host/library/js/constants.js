// `node:constants`: those of `os` and of `fs`, in one object.

const { errno, priority, signals } = require("os").constants;

module.exports = Object.freeze({ ...errno, ...priority, ...signals, ...require("native/fs").constants });
