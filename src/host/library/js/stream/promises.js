// `node:stream/promises`

module.exports = {
  finished: require("internal/stream/status").whenFinished,
  pipeline: require("internal/stream/pipeline").whenPiped,
};
