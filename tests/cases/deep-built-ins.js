// Deep nesting inside a built-in works, or is refused with an error that can be caught.
const show = (label, f) => { try { console.log(label + ": " + f()); } catch (e) { console.log(label + ": " + e.name); } };
const wrapped = (value, wrap) => { for (let i = 0; i < 200000; i++) value = wrap(value); return value; };
const nested = "[".repeat(1000) + "]".repeat(1000);
show("round trip", () => JSON.stringify(JSON.parse(nested, (key, value) => value)) === nested);
show("parse", () => JSON.parse("[".repeat(1e6)));
show("toJSON", () => JSON.stringify({ toJSON() { return [{ ...this }]; } }));
show("join", () => String(wrapped([], inner => [inner])));
show("flat", () => { const array = []; array[0] = array; return array.flat(Infinity); });
show("proxy", () => wrapped({}, inner => new Proxy(inner, {})).missing);
show("helper", () => wrapped([1].values(), inner => inner.drop(0)).next());
