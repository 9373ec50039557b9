// `fs.ReadStream` and `fs.WriteStream`. An import of `node:fs` reads them, so they load nothing until they are used.
// They are plain functions, since packages call them on objects of their own.

const { extendLazily } = require("internal/lazy");

const streams = () => require("internal/fs/streams");

function ReadStream(path, options) {
  if (!(this instanceof ReadStream)) return new ReadStream(path, options);
  streams().FileReader.call(this, path, options);
}

function WriteStream(path, options) {
  if (!(this instanceof WriteStream)) return new WriteStream(path, options);
  streams().FileWriter.call(this, path, options);
}

extendLazily(ReadStream, () => streams().FileReader);
extendLazily(WriteStream, () => streams().FileWriter);

module.exports = { ReadStream, WriteStream };
