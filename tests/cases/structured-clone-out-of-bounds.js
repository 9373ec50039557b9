const buffer = new ArrayBuffer(8, { maxByteLength: 16 });
const views = [new DataView(buffer, 4), new DataView(buffer, 0, 4), new Uint16Array(buffer, 4), new Uint16Array(buffer, 0, 2)];
const copies = structuredClone(views);
copies[0].buffer.resize(16);
console.log(copies.map(copy => copy.byteLength).join());

buffer.resize(2);
for (const view of views) {
  try {
    structuredClone(view);
  } catch (error) {
    console.log(error.name);
  }
}
