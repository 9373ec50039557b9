// Run with `--strict-types`, after tests/js/harness.js.
declare const test: (name: string, body: () => unknown) => void;
declare const assert: any;

/** `take` must accept each of `good` and refuse each of `bad`, also once its caches are warm. */
function sorts(take: (value: any) => unknown, good: unknown[], bad: unknown[]): void {
  for (let round = 0; round < 3; round++) {
    for (const value of good) take(value);
    for (const [index, value] of bad.entries()) assert.throws(TypeError, () => take(value), `${take} #${index}`);
  }
}

class Shape {}
class Circle extends Shape {}
enum Color { Red, Green, Blue }
enum Permission { Read = 1, Write = 2, Run = 4 }
enum Mode { On = "on", Off = "off" }
interface Named { name: string }
type Id = string | number;
type Tree = Tree[] | Id;
type Branded = string & { brand: "id" };

test("primitives and literals", () => {
  sorts((_: number) => {}, [1, 0.5, NaN], ["1", 1n, null, undefined, new Number(1)]);
  sorts((_: string) => {}, [""], [1, Symbol()]);
  sorts((_: boolean) => {}, [true, false], [0]);
  sorts((_: bigint | symbol | null) => {}, [1n, Symbol(), null], [1, undefined]);
  sorts((_?: number) => {}, [1, undefined], [null]);
  sorts((_: "a" | `b` | -1 | 0 | 2n | true) => {}, ["a", "b", -1, -0, 2n, true], ["c", 1, 3n, false]);
});

test("arrays, tuples, functions and objects are checked shallowly", () => {
  sorts((_: readonly number[]) => {}, [[], ["shallow"], new Proxy([], {})], [{ length: 0 }, "", new Int8Array(1)]);
  sorts((_: [number, string] | Array<Id>) => {}, [[1, "a"]], [{}]);
  sorts((_: (n: number) => void) => {}, [() => {}, Shape], [{}]);
  sorts((_: Named) => {}, [{}, [], () => {}], ["name", null]);
  sorts(({ name }: Named) => name, [{}], ["name"]);
  sorts((_: {}) => {}, [1, {}], [null]);
});

test("classes, enums and aliases", () => {
  const Other = (() => class Shape {})();
  sorts((_: Shape) => {}, [new Shape(), new Circle(), new Proxy(new Shape(), {})], [{}, Shape, new Other(), null]);
  sorts((_: Circle | Map<Id, Id>) => {}, [new Circle(), new Map()], [new Shape(), new Set()]);
  sorts((_: Color) => {}, [0, 2], [3, "Red", 0.5]);
  sorts((_: Color.Green | Mode) => {}, [1, "on"], [0, "On"]);
  sorts((_: Permission) => {}, [0, 1, 7], [8, 1.5]);
  sorts((_: Tree) => {}, [[], 1, ""], [{}]);
  sorts((_: Branded) => {}, ["a"], [{}]);
});

test("what cannot be resolved is not checked", () => {
  const anything = [1, "", null, undefined, {}];
  sorts(<T>(_: T | number) => {}, anything, []);
  sorts((_: unknown): void => _ as any, anything, []);
  sorts((_: keyof Named | Partial<Named>) => {}, anything, []);
});

let outer: number = 1;

test("every kind of assignment is checked, and one that fails does not happen", () => {
  let local: number = 1;
  let captured: number = 1;
  const text: any = "text";
  const assignments = [
    () => (captured = text),
    () => (captured += text),
    () => (captured &&= text),
    () => ((captured as any) = text),
    () => ([captured] = [text]),
    () => ({ captured = text } = {} as any),
    () => ({ key: outer } = { key: text }),
    () => { for (outer of [text]); },
  ];
  for (const assign of assignments) assert.throws(TypeError, assign, String(assign));
  try {
    local += text;
  } catch {
    local++;
  }
  assert.deepEqual([local, captured, outer], [2, 1, 1]);
  sorts((value) => { let bit: 0 | 1 = value; bit++; }, [0], [1, 2]);
  sorts((value) => { const unused: number = value; }, [1], [""]);
  sorts((value) => ((_: number = value) => {})(), [1], [""]);
});

test("results", async () => {
  sorts((value): number => value, [1], [""]);
  sorts(function (value): string { if (value) return value; }, ["a"], [1, ""]);
  sorts(function (value): string | null { if (value) return; return null; }, [0], [1]);
  const promised = async (value: any): Promise<number> => value;
  assert.deepEqual([await promised(1), await promised(Promise.resolve(2))], [1, 2]);
  await assert.rejects(TypeError, promised(""));
});

class Point {
  x: number = 0;
  label?: string;
  next: Point | null = null;
  static count: number = 0;
  #secret: string = "";
  accessor size: number = 0;
  constructor(public y: number = 0) {}
  hide(value: any) {
    this.#secret = value;
  }
}
class Pixel extends Point {}

test("a field is checked whoever assigns to it", () => {
  for (const point of [new Point(), new Pixel()] as any[]) {
    sorts((value) => (point.x = value), [1, 2.5], ["", undefined]);
    sorts((value) => (point["y"] = value), [1], [""]);
    sorts((value) => Object.assign(point, { label: value }), ["", undefined], [1]);
    sorts((value) => (new Proxy(point, {}).x = value), [2.5], [""]);
    sorts((value) => (point.next = value), [point, null], [{}, 1]);
    sorts((value) => (point.size = value), [1], [""]);
    sorts((value) => point.hide(value), [""], [1]);
    assert.deepEqual({ ...point }, { x: 2.5, y: 1, label: undefined, next: null });
  }
  sorts((value) => (Point.count = value), [1], [""]);
  sorts((value) => new (class { first: number = value })(), [1], ["", undefined]);
});

test("a site that has assigned to a field is right about other objects", () => {
  const assign = (object: any, value: unknown) => (object.x = value);
  class Text { x: string = ""; }
  for (let round = 0; round < 100; round++) {
    sorts((value) => assign(new Point(), value), [1], [""]);
    sorts((value) => assign({ ...new Point() }, value), [1, ""], []);
    sorts((value) => assign(new Text(), value), [""], [1]);
  }
});

test("the error names the variable, the type and the value", () => {
  const message = (action: () => unknown) => assert.throws(TypeError, action).message;
  function area(side: Id | Shape): number {
    return side as any;
  }
  assert.equal(message(() => area(true as any)), "The parameter 'side' must be of type Id | Shape, but got true");
  assert.equal(message(() => area("1")), `The return value of 'area' must be of type number, but got "1"`);
  assert.equal(message(() => (outer = 1n as any)), "The variable 'outer' must be of type number, but got 1n");
  assert.equal(message(() => (new Pixel().x = [] as any)), "The field 'Point.x' must be of type number, but got #<Array>");
});
