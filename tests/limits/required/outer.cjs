exports.answer = require("./inner.cjs").answer;
