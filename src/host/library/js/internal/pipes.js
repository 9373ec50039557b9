// Streams over descriptors that may keep a reader or a writer waiting: pipes, terminals and the standard streams.

const { defineMembers, inherit } = require("internal/objects");
const io = require("native/io");
const loop = require("native/loop");
const { Duplex, Readable, Writable } = require("stream");

const channelKey = Symbol("channel");

/** One stream's use of its descriptor. */
class Channel {
  /** Whether `_read` has been called, and nothing has been pushed for it. */
  isDataOwed = false;
  isWatched = false;
  isReferenced = true;
  isClosed = false;
  /** The callback of a write that is waiting for room. */
  unfinishedWrite = undefined;

  constructor(stream, fd) {
    this.stream = stream;
    this.fd = fd;
  }

  /** A paused standard input takes nothing from whoever shares it, and lets the program end. */
  get isSuspended() {
    return this.stream instanceof Input && this.stream.isPaused() && this.stream.listenerCount("readable") === 0;
  }

  /** Has the event loop wait for data, or not, as the stream's state now asks. */
  update() {
    if (this.isClosed) return;
    const isSuspended = this.isSuspended;
    loop.setRef(this.fd, this.isReferenced && !isSuspended);
    if (!this.isDataOwed || this.isWatched || isSuspended) return;
    this.isWatched = true;
    loop.whenReadable(this.fd, () => this.receive());
  }

  receive() {
    this.isWatched = false;
    if (this.isSuspended) return;
    let chunk;
    try {
      chunk = io.readAvailable(this.fd);
    } catch (error) {
      this.stream.destroy(error);
      return;
    }
    if (chunk === undefined) {
      this.update();
      return;
    }
    this.isDataOwed = false;
    this.stream.bytesRead += chunk?.length ?? 0;
    this.stream.push(chunk);
  }

  /** Writes `chunk` from `offset` on, as room for it comes. */
  send(chunk, offset, callback) {
    try {
      while (offset < chunk.length) {
        const count = io.writeAvailable(this.fd, chunk, offset);
        if (count === 0) break;
        offset += count;
      }
    } catch (error) {
      callback(error);
      return;
    }
    this.unfinishedWrite = offset < chunk.length ? callback : undefined;
    if (this.unfinishedWrite) loop.whenWritable(this.fd, () => this.send(chunk, offset, callback));
    else callback();
  }

  close() {
    this.isClosed = true;
    loop.forget(this.fd);
    io.close(this.fd);
    this.unfinishedWrite?.();
  }
}

const channelMembers = {
  _read() {
    this[channelKey].isDataOwed = true;
    this[channelKey].update();
  },

  _destroy(error, callback) {
    this[channelKey].close();
    callback(error);
  },

  ref() {
    this[channelKey].isReferenced = true;
    this[channelKey].update();
    return this;
  },

  unref() {
    this[channelKey].isReferenced = false;
    this[channelKey].update();
    return this;
  },
};

/** The standard input, or a terminal's. */
function Input(fd, options = undefined) {
  this[channelKey] = new Channel(this, fd);
  Readable.call(this, options);
  this.fd = fd;
  this.bytesRead = 0;
}

inherit(Input, Readable);
defineMembers(Input.prototype, channelMembers);

for (const name of ["pause", "resume", "on", "addListener"]) {
  defineMembers(Input.prototype, {
    [name](...args) {
      const result = Readable.prototype[name].apply(this, args);
      this[channelKey].update();
      return result;
    },
  });
}

/** A standard output, or a terminal's. Each write is done at once. */
function Output(fd) {
  Writable.call(this, { autoDestroy: false });
  this.fd = fd;
}

inherit(Output, Writable);

defineMembers(Output.prototype, {
  _write(chunk, encoding, callback) {
    const { writeOutput, writeErrors } = require("native/stdio");
    try {
      if (this.fd === 1) writeOutput(chunk);
      else if (this.fd === 2) writeErrors(chunk);
      else require("native/fs").writeSync(this.fd, chunk);
    } catch (error) {
      callback(error);
      return;
    }
    callback();
  },
});

/** This process's end of a pipe to a child. `sides` says whether it is `readable` and `writable`. */
class Pipe extends Duplex {
  bytesRead = 0;

  constructor(fd, sides) {
    super({ ...sides, allowHalfOpen: false });
    this[channelKey] = new Channel(this, fd);
  }

  _write(chunk, encoding, callback) {
    this[channelKey].send(chunk, 0, callback);
  }

  /** Stops reading, since a child has been given the descriptor. It is closed when this pipe's own child ends. */
  handOver() {
    if (!this.readable) return;
    loop.forget(this[channelKey].fd);
    this.push(null);
  }

  _final(callback) {
    io.endWriting(this[channelKey].fd);
    callback();
  }
}

defineMembers(Pipe.prototype, channelMembers);

/** The descriptor of a `Pipe` that is open. */
function descriptorOf(stream) {
  return stream instanceof Pipe && !stream.destroyed ? stream[channelKey].fd : undefined;
}

module.exports = { Input, Output, Pipe, descriptorOf };
