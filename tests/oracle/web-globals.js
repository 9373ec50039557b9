const failure = (work) => { try { work(); } catch (error) { return error.name; } };

console.log(btoa("héllo"), atob(" aGk "), failure(() => btoa("高")), failure(() => atob("a")));
const bytes = new TextEncoder().encode("é😀\ud800");
console.log(bytes, new TextDecoder().decode(bytes), new TextEncoder().encodeInto("aé😀", new Uint8Array(5)));
const decoder = new TextDecoder();
console.log([...Uint8Array.of(0xef, 0xbb, 0xbf, ...bytes)].map((b) => decoder.decode(Uint8Array.of(b), { stream: true })));
console.log(new TextDecoder("utf-16le").decode(Uint16Array.of(0xfeff, 0x68, 0x69)), decoder.decode(Uint8Array.of(0xff)));
console.log(failure(() => new TextDecoder("utf-8", { fatal: true }).decode(Uint8Array.of(0xc3))));
console.log(failure(() => new TextDecoder("nothing")), decoder.decode(new DataView(bytes.buffer, 0, 2)));

const url = new URL("../b c?x=1&y=é#top", "https://user:pw@Bücher.example:443/a/b/");
console.log(url, JSON.stringify(url), URL.canParse("nope"), failure(() => new URL("nope")));
url.searchParams.append("z", "a b&c");
url.port = 8080;
console.log(url.href);
url.search = "?q=1&q=2";
console.log(url.searchParams.getAll("q"), url.searchParams.size);
const params = new URLSearchParams({ b: 1, a: 2 });
params.append("b", 3);
params.sort();
params.delete("b", 1);
params.set("c", "+");
console.log(`${params}`, [...params], params.has("a", 1), params.get("none"), new URLSearchParams([["k", "v"]]));

const original = { date: new Date(0), map: new Map([[1, new Set([/a/g])]]), holes: [1, , 3], bytes, boxed: Object(1) };
original.self = original;
const copy = structuredClone(original);
console.log(copy, copy.self === copy, copy.bytes.buffer === bytes.buffer);
const error = structuredClone(new RangeError("far", { cause: 1 }));
console.log(error instanceof RangeError, error.message, error.cause, failure(() => structuredClone({ f() {} })));
const buffer = new ArrayBuffer(2);
console.log(structuredClone(buffer, { transfer: [buffer] }).byteLength, buffer.byteLength);

console.log(crypto.getRandomValues(new Uint32Array(8)).some(Boolean), crypto.randomUUID().length);
console.log(failure(() => crypto.getRandomValues(new Float32Array(1))), performance.now() <= performance.now());
