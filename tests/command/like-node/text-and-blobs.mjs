// TextDecoder, TextEncoder, Blob and File, and their clones.
import buffer from "node:buffer";
import { check } from "../check.mjs";

const samples = {
  " UTF8\n": "efbbbf61e282acf09f9880ff",
  "utf-16": "fffe61003dd800de3d",
  "utf-16be": "feff0061d83dde00",
  latin1: "6180e9",
  sjis: "82a082a2",
  gb18030: "c4e3bac3",
  "euc-kr": "b0a1",
  "koi8-r": "c1c2",
  "iso-2022-jp": "1b244224221b2842",
};
for (const [label, hex] of Object.entries(samples)) {
  const bytes = Buffer.from(hex, "hex");
  const decoder = new TextDecoder(label);
  const pieces = Array.from(bytes, (byte) => decoder.decode(Uint8Array.of(byte), { stream: true }));
  const texts = [pieces.join("") + decoder.decode(), decoder.decode(bytes)];
  console.log(decoder.encoding, escape(texts), escape(new TextDecoder(label, { ignoreBOM: true }).decode(bytes)));
}

const room = new Uint8Array(5);
const blob = new Blob(["é\r\n", Uint16Array.of(0x6261), new Blob(["c"]), new ArrayBuffer(1), 1], { type: "A/B" });
const file = new File([blob], "name", { lastModified: 5 });
const exception = structuredClone(new DOMException("why", "AbortError"));
check(
  () => new TextDecoder("utf8", { fatal: 1 }),
  () => new TextDecoder("replacement"),
  () => new TextDecoder("utf-8", { fatal: true }).decode(Uint8Array.of(0xc3)),
  () => [new TextEncoder().encodeInto("é😀", room), new TextEncoder().encodeInto("a\ud800é", room), room],
  () => [blob, file, blob.slice(-3, 7.5, "c"), `${file}`, buffer.Blob === Blob, buffer.File === File],
  () => [new Blob([], { type: "é" }), new Blob(["\r\n"], { endings: "native" }).size, structuredClone([blob, file])],
  () => new File([]),
  () => [exception instanceof DOMException, exception.name, exception.message, exception.code],
  () => btoa("€"),
  () => structuredClone(Symbol("s")),
);
console.log(JSON.stringify(await blob.text()), await blob.slice(1, 3).bytes(), await file.slice(7).arrayBuffer());
