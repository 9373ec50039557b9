function caught(work) {
  try {
    work();
  } catch (error) {
    return error;
  }
}
const callers = (error) => error.stack.split("\n    at ").slice(1).map((frame) => frame.replace(/ ?\(?(file:)?\/.*/, ""));

const ring = { a: [0, { b: { c: new (class Last {})() } }] };
ring.a[1].b.c.back = ring.a;
console.log(caught(() => JSON.stringify(ring)).message);
for (const text of ['{\r\n"a":1\n"b"', "1\n 2"]) console.log(caught(() => JSON.parse(text)).message);
console.log(callers(caught(() => JSON.parse("{")))[0], callers(caught(() => [1].map(() => null.x)))[1]);
let settings;
console.log(caught(() => { const { port } = settings; }).message);
console.log(caught(() => settings.port()).message);

async function inner() {
  await 0;
  throw new Error();
}
const object = {
  async method() {
    await Promise.all([0, inner().then((value) => value)]);
  },
};
async function outer() {
  await object.method();
}
// The optimiser must leave what a trace needs.
for (let turn = 0; turn < 60; turn++) await outer().catch((error) => turn % 59 || console.log(callers(error).slice(0, 4)));
