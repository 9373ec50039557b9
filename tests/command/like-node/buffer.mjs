// Buffer and string_decoder.
import buffer, { isAscii, isUtf8, transcode } from "node:buffer";
import { StringDecoder } from "node:string_decoder";
import { check } from "../check.mjs";

const encodings = ["utf8", "UTF-16LE", "latin1", "ascii", "base64", "base64url", "hex"];
for (const encoding of encodings) {
  for (const text of ["", "abc", "é€😀\ud800", "YW Jj\nZA==YQ", "-_+/=", "0aFf1", "12zz34", "ивYQ"]) {
    const bytes = Buffer.from(text, encoding);
    const short = Buffer.alloc(4);
    console.log(bytes, Buffer.byteLength(text, encoding), short.write(text, encoding), short);
    console.log(JSON.stringify(Buffer.from(text).toString(encoding)));
  }
}

const abc = () => Buffer.from("abcabc");
check(
  () => Buffer.from([0xff, 0xe2, 0x82, 0x41, 0xf0, 0x9f, 0xed, 0xa0, 0x80]).toString(),
  () => [Buffer(2).length, new Buffer("a"), Buffer.of(1, 257), Buffer.from(new Uint16Array([1, 258]))],
  () => [Buffer.from(new String("a")), Buffer.from(abc().toJSON()), Buffer.from({ length: 2, 0: 7 })],
  () => Buffer.from({ [Symbol.toPrimitive]: () => "a" }),
  () => Buffer.from(new Uint8Array([1, 2, 3]).buffer, 1, 1),
  () => Buffer.from(new ArrayBuffer(1), 2),
  () => Buffer.from(new ArrayBuffer(1), 0, 2),
  () => Buffer.from(1),
  () => Buffer.from("a", "nope"),
  () => Buffer.copyBytesFrom(new Uint16Array([1, 2, 3]), 1, 1),
  () => [Buffer.alloc(5, "ab"), Buffer.alloc(3, "6162", "hex"), Buffer.alloc(2, 257), Buffer.alloc(1.5)],
  () => Buffer.alloc(-1),
  () => Buffer.alloc("1"),
  () => Buffer.alloc(2, "zz", "hex"),
  () => [Buffer.concat([abc(), new Uint8Array(1)]), Buffer.concat([abc()], 2), Buffer.concat([abc()], 8)],
  () => Buffer.concat(["a"]),
  () => [Buffer.byteLength("é", "nope"), Buffer.byteLength(new ArrayBuffer(3)), Buffer.isEncoding("")],
  () => Buffer.byteLength(1),
  () => Object.keys(Buffer),
  () => [abc().toString("utf8", -1, 2), abc().toString(undefined, 4), abc().toString("hex", 3, 1)],
  () => [abc().slice(-2), abc().subarray(1, 2), abc().map((byte) => byte + 1), JSON.stringify(abc())],
  () => [
    abc().compare(abc(), 1), abc().compare(abc(), 0, 3, 3), abc().equals(abc()), Buffer.compare(abc(), Buffer.of()),
  ],
  () => abc().compare(abc(), 0, 7),
  () => abc().equals("a"),
  () => [abc().copy(abc(), 4), abc().copy(abc(), 9), abc().copy(abc(), 0, 1, 99)],
  () => abc().copy(abc(), -1),
  () => abc().copy(abc(), 0, 7),
  () => [abc().fill("é", 1, 4), abc().fill(""), abc().fill(Buffer.of(1, 2), 3), abc().fill(true)],
  () => abc().fill(1, 0, 7),
  () => abc().write("a", 7),
  () => [abc().swap16(), Buffer.from("abcdefgh").swap32(), Buffer.from("abcdefgh").swap64()],
  () => abc().swap32(),
  () => abc().indexOf({}),
  () => [Buffer.from("\u6100\u0000a", "ucs2").indexOf("a", "ucs2"), abc().includes("6263", "hex")],
  () => [Buffer.alloc(0), Buffer.alloc(52), Object.assign(Buffer.of(1), { a: { b: 1 } })],
  () => [isUtf8(Buffer.of(0xc3)), isUtf8(Buffer.from("é")), isAscii(abc()), isAscii(Buffer.from("é"))],
  () => [transcode(Buffer.from("é€"), "utf8", "latin1"), transcode(Buffer.from("é"), "utf8", "ucs2")],
  () => transcode(abc(), "hex", "utf8"),
  () => [buffer.constants, buffer.atob("YQ"), buffer.INSPECT_MAX_BYTES, buffer.isLatin1("é"), buffer.isLatin1("€")],
  () => structuredClone(Buffer.alloc(2)),
);

for (const needle of ["bc", "", "x", 98, 98 + 256, Buffer.from("ca")]) {
  const starts = [undefined, null, 2, -2, -9, 9];
  console.log(starts.map((start) => `${abc().indexOf(needle, start)} ${abc().lastIndexOf(needle, start)}`).join());
}

const sample = Buffer.from("f1e2d3c4b5a69788", "hex");
for (const name of Object.keys(Buffer.prototype).filter((name) => name.startsWith("read")).sort()) {
  const value = sample[name](0, 5);
  const copy = Buffer.alloc(9);
  console.log(name, value, copy[name.replace("read", "write")](value, 1, 5), copy.toString("hex"));
}
check(
  () => sample.readInt32BE(5),
  () => sample.readInt8(0.5),
  () => sample.readInt8("0"),
  () => abc().readDoubleBE(),
  () => sample.readIntBE(0, 7),
  () => sample.readIntBE(),
  () => sample.writeUInt8(256),
  () => sample.writeInt32LE(2 ** 31),
  () => sample.writeIntLE(2 ** 47, 0, 6),
  () => sample.writeBigUInt64LE(-1n),
  () => sample.writeBigInt64LE(1),
);

for (const encoding of encodings) {
  const bytes = Buffer.from("aé€😀b😀", encoding === "UTF-16LE" ? encoding : "utf8").subarray(0, -1);
  for (const size of [1, 2, 5]) {
    const decoder = new StringDecoder(encoding);
    let text = "";
    for (let start = 0; start < bytes.length; start += size) text += decoder.write(bytes.subarray(start, start + size));
    console.log(decoder.encoding, JSON.stringify(text + decoder.end()));
  }
}
const heir = Object.create(StringDecoder.prototype);
StringDecoder.call(heir);
check(
  () => [heir.write(Buffer.of(0x61, 0xe2)), heir.lastNeed, heir.lastTotal, heir.end(new DataView(new ArrayBuffer(1)))],
  () => heir.write(1),
  () => new StringDecoder("nope"),
);
