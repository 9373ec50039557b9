// zlib. The compressed bytes depend on the library, so only round trips and fixed inputs are compared.
import { Readable } from "node:stream";
import { text } from "node:stream/consumers";
import zlib, { constants, deflateSync, gunzipSync, gzipSync, inflateSync, unzipSync } from "node:zlib";
import { check } from "../check.mjs";

const long = "0123456789é".repeat(30000);
const packed = gzipSync("hello");
const dictionary = Buffer.from("hello");
check(
  () => [gunzipSync(gzipSync(long)), unzipSync(deflateSync(long, { level: 0 }))].map((bytes) => `${bytes}` === long),
  () => zlib.inflateRawSync(zlib.deflateRawSync("hello", { dictionary, windowBits: 8, strategy: 2 }), { dictionary }),
  () => [
    packed.subarray(0, 4), inflateSync(Buffer.from("789ccb48cdc9c90700062c0215", "hex")), gunzipSync(gzipSync("")),
  ],
  () => unzipSync(Buffer.concat([packed, packed, Buffer.alloc(3)])).toString(),
  () => gunzipSync(Buffer.concat([packed, Buffer.from("junk")])),
  () => inflateSync(Buffer.concat([deflateSync("a"), Buffer.from("junk")])),
  () => inflateSync(Buffer.concat([deflateSync("a"), Buffer.from("junk")]), { rejectGarbageAfterEnd: true }),
  () => gunzipSync(packed.subarray(0, -4)),
  () => gunzipSync(packed.subarray(0, -4), { finishFlush: constants.Z_SYNC_FLUSH }),
  () => gunzipSync(Buffer.from(packed).fill(0, packed.length - 8)),
  () => gunzipSync(""),
  () => inflateSync(packed),
  () => gunzipSync(packed, { maxOutputLength: 4 }),
  () => inflateSync(deflateSync("hello", { dictionary }), { dictionary }),
  () => inflateSync(deflateSync("hello", { dictionary })),
  () => inflateSync(deflateSync("hello", { dictionary }), { dictionary: Buffer.of(1) }),
  () => gzipSync("a", { info: true }).engine.bytesWritten,
  () => gzipSync("a", { level: 10 }),
  () => gzipSync("a", { chunkSize: 1 }),
  () => gzipSync(1),
  () => [zlib.crc32("é"), zlib.crc32(Buffer.of(1), 5), zlib.codes[-3], zlib.Z_FINISH],
);

const calledBack = (work) => new Promise((resolve) => work((error, result) => resolve(error?.code ?? result)));
console.log(await calledBack((done) => zlib.gunzip(packed, done)));
console.log(await calledBack((done) => zlib.inflate("ab", {}, done)));

console.log((await text(Readable.from([long, "!"]).pipe(zlib.createGzip()).pipe(zlib.createUnzip()))).length);
const bytes = Array.from(Buffer.concat([packed, packed]), (byte) => Buffer.of(byte));
console.log(await text(Readable.from(bytes).pipe(new zlib.Gunzip())));
console.log(await text(zlib.createGunzip().end(packed.subarray(0, 12))).catch((error) => error.code));
console.log(await text(zlib.createGunzip().end()).catch((error) => error.code));

// This is how pngjs reads an image.
const inflate = new zlib.Inflate();
const input = deflateSync("pixels");
inflate._handle.writeSync(inflate._finishFlushFlag, input, 0, input.length, inflate._outBuffer, 0, inflate._chunkSize);
console.log(inflate._outBuffer.toString("utf8", 0, 6));

const deflate = zlib.createDeflate();
deflate.write("early");
await calledBack((done) => deflate.flush(done));
const early = deflate.read();
console.log(inflateSync(early, { finishFlush: constants.Z_SYNC_FLUSH }).toString(), deflate.bytesWritten);
await calledBack((done) => deflate.params(0, constants.Z_DEFAULT_STRATEGY, done));
const late = Buffer.concat(await deflate.end(" late").toArray());
console.log(late.includes(" late"), inflateSync(Buffer.concat([early, late])).toString());
