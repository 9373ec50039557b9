// `node:stream/consumers`: all that a stream or an async iterable gives, in one piece.

const { Buffer } = require("buffer");
const { TextDecoder } = require("native/web");

async function blob(stream) {
  const { Blob } = require("buffer");
  return new Blob(await Array.fromAsync(stream));
}

async function buffer(stream) {
  const { asBuffer } = require("internal/stream/base");
  const { isAnyArrayBuffer } = require("internal/types");
  const toBuffer = (chunk) => {
    if (ArrayBuffer.isView(chunk)) return asBuffer(chunk);
    return Buffer.from(isAnyArrayBuffer(chunk) ? chunk : `${chunk}`);
  };
  return Buffer.concat(await Array.fromAsync(stream, toBuffer));
}

async function bytes(stream) {
  return new Uint8Array(await buffer(stream));
}

async function arrayBuffer(stream) {
  return (await bytes(stream)).buffer;
}

async function text(stream) {
  const decoder = new TextDecoder();
  let whole = "";
  for await (const chunk of stream)
    whole += typeof chunk === "string" ? chunk : decoder.decode(chunk, { stream: true });
  return whole + decoder.decode();
}

async function json(stream) {
  return JSON.parse(await text(stream));
}

module.exports = { arrayBuffer, blob, buffer, bytes, json, text };
