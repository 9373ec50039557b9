// The host's functions do their work without calling anything that script can replace.
const refuse = () => {
  throw new Error("a replaced built-in was called");
};
const view = new DataView(new ArrayBuffer(4), 1, 2);
const { getUint8 } = DataView.prototype;
JSON.stringify = refuse;
for (const name of ["buffer", "byteOffset", "byteLength"]) Object.defineProperty(DataView.prototype, name, { get: refuse });
Object.defineProperty(RegExp.prototype, Symbol.match, { get: refuse });

console.log("%j", { a: [1] });
console.log(getUint8.call(structuredClone(view), 1));
console.log(structuredClone(/a/gi).flags);
console.log(view);
