// `Blob` and `File` (the W3C File API). A blob's bytes never change, so slices and clones share them.

const { classOf } = require("native/types");
const { TextDecoder, TextEncoder } = require("native/web");
const { markAsInterface } = require("internal/objects");

const errors = () => require("internal/errors");

// These two reach the private bytes of a blob.
let bytesOfBlob;
let withBytes;

function mediaType(type = "") {
  const text = `${type}`;
  return /[^ -~]/.test(text) ? "" : text.toLowerCase();
}

function bytesOfPart(part, endings) {
  if (ArrayBuffer.isView(part)) return new Uint8Array(part.buffer, part.byteOffset, part.byteLength);
  if (classOf(part) === "ArrayBuffer" || classOf(part) === "SharedArrayBuffer") return new Uint8Array(part);
  if (bytesOfBlob(part) !== undefined) return bytesOfBlob(part);
  const text = `${part}`;
  return new TextEncoder().encode(endings === "native" ? text.replace(/\r\n?/g, "\n") : text);
}

/** Web IDL's conversion to a clamped integer, which rounds a half to the even neighbour. */
function clamp(value) {
  const rounded = Math.round(value);
  return rounded - value === 0.5 && rounded % 2 !== 0 ? rounded - 1 : rounded;
}

class Blob {
  #bytes;
  #type;

  static {
    bytesOfBlob = (value) => (Object(value) === value && #bytes in value ? value.#bytes : undefined);
    withBytes = (blob, bytes) => {
      blob.#bytes = bytes;
      return blob;
    };
  }

  constructor(sources = [], options = undefined) {
    if (typeof sources !== "object" || typeof sources?.[Symbol.iterator] !== "function") {
      throw errors().invalidArgType("sources", "a sequence", sources);
    }
    if (options !== undefined && typeof options !== "object" && typeof options !== "function") {
      throw errors().invalidArgType("options", "object", options);
    }
    const { endings = "transparent", type } = options ?? {};
    if (endings !== "transparent" && endings !== "native") throw errors().invalidArgValue("options.endings", endings);
    const parts = Array.from(sources, (part) => bytesOfPart(part, endings));
    this.#bytes = new Uint8Array(parts.reduce((size, part) => size + part.length, 0));
    let offset = 0;
    for (const part of parts) {
      this.#bytes.set(part, offset);
      offset += part.length;
    }
    this.#type = mediaType(type);
  }

  get size() {
    return this.#bytes.length;
  }

  get type() {
    return this.#type;
  }

  slice(start = 0, end = this.size, type = "") {
    return withBytes(new Blob([], { type }), this.#bytes.subarray(clamp(start), clamp(end)));
  }

  async arrayBuffer() {
    return new Uint8Array(this.#bytes).buffer;
  }

  async bytes() {
    return new Uint8Array(this.#bytes);
  }

  async text() {
    return new TextDecoder().decode(this.#bytes);
  }

  stream() {
    const start = (controller) => {
      if (this.#bytes.length > 0) controller.enqueue(new Uint8Array(this.#bytes));
      controller.close();
    };
    return new (require("internal/web_streams/readable").ReadableStream)({ type: "bytes", start });
  }
}

class File extends Blob {
  #name;
  #lastModified;

  constructor(fileBits, fileName, options = undefined) {
    if (arguments.length < 2) throw errors().missingArgs("fileBits", "fileName");
    super(fileBits, options);
    const lastModified = options?.lastModified;
    this.#name = `${fileName}`.toWellFormed();
    this.#lastModified = lastModified === undefined ? Date.now() : +lastModified || 0;
  }

  get name() {
    return this.#name;
  }

  get lastModified() {
    return this.#lastModified;
  }
}

markAsInterface(Blob, ["size", "type"]);
markAsInterface(File, ["size", "type", "name", "lastModified"]);

/** What `structuredClone` makes of a blob. It gives undefined for anything else. */
function cloneBlob(blob) {
  const bytes = bytesOfBlob(blob);
  if (bytes === undefined) return undefined;
  const { type, name, lastModified } = blob;
  return withBytes(blob instanceof File ? new File([], name, { type, lastModified }) : new Blob([], { type }), bytes);
}

module.exports = { Blob, cloneBlob, File };
