// `TransformStream` and its controller, and the two streams that encode and decode text.

const { markAsInterface } = require("internal/objects");
const { validateObject } = require("internal/validators");
const { PERMIT, checkPermit, invalidState, methodOf } = require("internal/web_streams/common");
const { ReadableStream, sourceOf } = require("internal/web_streams/readable");
const { WritableStream, sinkOf } = require("internal/web_streams/writable");
const { TextDecoder, TextEncoder } = require("native/web");

/** The two sides of a transform, and the backpressure between them. */
class Sides {
  /** While the readable side wants nothing, this is what a write waits for. */
  #demand = Promise.withResolvers();
  #ending;

  constructor(transformer, writableStrategy, readableStrategy) {
    for (const name of ["readableType", "writableType"]) {
      if (transformer[name] === undefined) continue;
      throw require("internal/errors").invalidArgValue(
        `transformer.${name}`,
        transformer[name],
        "is invalid",
        RangeError,
      );
    }
    const method = (name) => methodOf(transformer, "transformer", name);
    const [cancel, flush, start] = ["cancel", "flush", "start"].map(method);
    const transform = transformer.transform === undefined ? (chunk) => this.enqueue(chunk) : method("transform");
    const controller = new TransformStreamDefaultController(PERMIT, this);
    const started = Promise.withResolvers();
    const sink = {
      start: () => started.promise,
      write: (chunk) => this.#write(() => transform(chunk, controller)),
      close: () =>
        this.#end(
          () => flush(controller),
          () => this.source.close(),
        ),
      abort: (reason) =>
        this.#end(
          () => cancel(reason),
          () => this.source.fail(reason),
        ),
    };
    const source = {
      start: () => started.promise,
      pull: () => this.#release(),
      cancel: (reason) =>
        this.#end(
          () => cancel(reason),
          () => this.#failWrites(reason),
        ),
    };
    this.writable = new WritableStream(sink, writableStrategy);
    const { highWaterMark = 0, size } = readableStrategy ?? {};
    this.readable = new ReadableStream(source, { highWaterMark, size });
    this.sink = sinkOf(this.writable);
    this.source = sourceOf(this.readable);
    started.resolve(start(controller));
  }

  #release() {
    this.#demand?.resolve();
    this.#demand = undefined;
  }

  async #write(transform) {
    if (this.#demand !== undefined) await this.#demand.promise;
    if (this.sink.state === "erroring") throw this.sink.storedError;
    await this.#attempt(transform);
  }

  async #attempt(work) {
    try {
      await work();
    } catch (error) {
      this.fail(error);
      throw error;
    }
  }

  /** Whichever side ends first tells the transformer, and then ends the other. */
  #end(tell, endOtherSide) {
    this.#ending ??= this.#attempt(tell).then(() => {
      if (this.source.state === "errored") throw this.source.storedError;
      endOtherSide();
    });
    return this.#ending;
  }

  #failWrites(error) {
    this.sink.fail(error);
    this.#release();
  }

  enqueue(chunk) {
    if (!this.source.isOpen) throw invalidState("Unable to enqueue");
    try {
      this.source.enqueue(chunk);
    } catch (error) {
      this.#failWrites(error);
      throw error;
    }
    if (!this.source.wantsChunk) this.#demand ??= Promise.withResolvers();
  }

  fail(error) {
    this.source.fail(error);
    this.#failWrites(error);
  }

  terminate() {
    this.source.close();
    this.#failWrites(invalidState("TransformStream has been terminated"));
  }
}

class TransformStreamDefaultController {
  #sides;

  constructor(permit = undefined, sides = undefined) {
    checkPermit(permit);
    this.#sides = sides;
  }

  get desiredSize() {
    return this.#sides.source.desiredSize;
  }

  enqueue(chunk = undefined) {
    this.#sides.enqueue(chunk);
  }

  error(reason = undefined) {
    this.#sides.fail(reason);
  }

  terminate() {
    this.#sides.terminate();
  }
}

class TransformStream {
  #sides;

  constructor(transformer = {}, writableStrategy = undefined, readableStrategy = undefined) {
    validateObject(transformer, "transformer");
    this.#sides = new Sides(transformer, writableStrategy, readableStrategy);
  }

  get readable() {
    return this.#sides.readable;
  }

  get writable() {
    return this.#sides.writable;
  }
}

/** The sides of a transform that passes on what its two functions give, unless that is empty. */
function converting(convert, finish) {
  function give(output, controller) {
    if (output.length > 0) controller.enqueue(output);
  }
  return new Sides({
    transform: (chunk, controller) => give(convert(chunk), controller),
    flush: (controller) => give(finish(), controller),
  });
}

class TextEncoderStream {
  #sides;

  constructor() {
    const encoder = new TextEncoder();
    // The first half of a surrogate pair waits for the next chunk.
    let held = "";
    function convert(chunk) {
      const text = `${held}${chunk}`;
      held = /[\ud800-\udbff]/.test(text.slice(-1)) ? text.slice(-1) : "";
      return encoder.encode(text.slice(0, text.length - held.length));
    }
    this.#sides = converting(convert, () => encoder.encode(held));
  }

  get encoding() {
    return "utf-8";
  }

  get readable() {
    return this.#sides.readable;
  }

  get writable() {
    return this.#sides.writable;
  }
}

class TextDecoderStream {
  #decoder;
  #sides;

  constructor(encoding = "utf-8", options = undefined) {
    const decoder = new TextDecoder(encoding, options);
    this.#decoder = decoder;
    this.#sides = converting(
      (chunk) => decoder.decode(chunk, { stream: true }),
      () => decoder.decode(),
    );
  }

  get encoding() {
    return this.#decoder.encoding;
  }

  get fatal() {
    return this.#decoder.fatal;
  }

  get ignoreBOM() {
    return this.#decoder.ignoreBOM;
  }

  get readable() {
    return this.#sides.readable;
  }

  get writable() {
    return this.#sides.writable;
  }
}

markAsInterface(TextDecoderStream, ["encoding", "fatal", "ignoreBOM", "readable", "writable"]);
markAsInterface(TextEncoderStream, ["encoding", "readable", "writable"]);
markAsInterface(TransformStream, ["readable", "writable"]);
markAsInterface(TransformStreamDefaultController, []);

module.exports = { TextDecoderStream, TextEncoderStream, TransformStream, TransformStreamDefaultController };
