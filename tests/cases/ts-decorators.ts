// The order, the contexts and the results of decorators, which must be as in tsc's output.
(Symbol as any).metadata ??= Symbol("metadata");
const metadata: symbol = (Symbol as any).metadata;
const log = (...parts: unknown[]) => console.log(parts.map(String).join(" "));

function traced(label: string): any {
  log("evaluate", label);
  return (value: any, context: any) => {
    const access = context.access && Object.keys(context.access);
    log("apply", label, typeof value, context.kind, context.name, context.static, context.private, access);
    context.addInitializer(function (this: any) {
      log("initialize", label, typeof this);
    });
    const init = (first: string) => (log("init", label), `${first}+${label}`);
    if (context.kind === "field") return init;
    if (context.kind === "accessor") return { init };
  };
}
const logged = <T>(value: T): T => (log("value", typeof value === "function" ? "function" : value), value);

@traced("class 1") @traced("class 2")
class Ordered extends logged(Object) {
  @traced("field 1") @traced("field 2") field = logged("field");
  @traced("static field") static staticField = logged("static field");
  @traced("method") [logged("computed")]() {}
  @traced("static method") static method() {}
  @traced("getter") get pair() { return 1; }
  @traced("setter") set pair(_: number) {}
  @traced("accessor 1") @traced("accessor 2") accessor size = logged("size");
  @traced("static accessor") static accessor count = logged("count");
  @traced("private field") #field = logged("#field");
  @traced("private method") #method() {}
  @traced("private accessor") accessor #size = logged("#size");
  @traced("symbol") [Symbol.iterator]() {}
  static { log("static block"); }
  constructor() {
    super();
    log("constructor", this.field, this.size, this.#field, this.#size);
  }
}
log(Ordered.staticField, Ordered.count, Object.keys(new Ordered()));

const accesses: Record<string, any> = {};
function doubled(value: any, context: any): any {
  accesses[context.kind + context.name] = context.access;
  switch (context.kind) {
    case "field":
      return (first: number) => first * 2;
    case "setter":
      return function (this: any, next: number) { value.call(this, next * 2); };
    case "accessor":
      return {
        get(this: any) { return value.get.call(this) * 2; },
        set(this: any, next: number) { value.set.call(this, next + 1); },
      };
    default:
      return function (this: any) { return value.call(this) * 2; };
  }
}

class Replaced {
  last = 0;
  @doubled a = 1;
  @doubled #a = 2;
  @doubled b() { return 3; }
  @doubled #b() { return 4; }
  @doubled get c() { return 5; }
  @doubled get #c() { return 6; }
  @doubled set c(next: number) { this.last = next; }
  @doubled set #c(next: number) { this.last = next; }
  @doubled accessor d = 7;
  @doubled accessor #d = 8;
  @doubled static #e() { return 9; }
  static all(it: Replaced) {
    it.#c = 10;
    it.#d++;
    return [it.a, it.#a, it.b(), it.#b(), it.c, it.#c, it.last, it.d, it.#d, Replaced.#e()];
  }
}
const replaced = new Replaced();
log(Replaced.all(replaced));
for (const [name, access] of Object.entries(accesses)) {
  const holder = name.endsWith("#e") ? Replaced : replaced;
  access.set?.(holder, 100);
  const value = access.get ? access.get(holder) : replaced.last;
  log(name, access.has(holder), access.has({}), typeof value === "function" ? value.call(holder) : value);
}
log(JSON.stringify(Object.getOwnPropertyDescriptor(Replaced.prototype, "b")), Object.getOwnPropertyNames(Replaced.prototype));

function subclassed(value: any, context: any): any {
  context.addInitializer(function (this: any) { log("finished", this.isSubclass, this.own); });
  return class extends value { static isSubclass = true; };
}
@subclassed
class Base {
  static own = "own";
  static self = this;
  static #secret = "secret";
  static reveal() { return Base.#secret; }
  static make() { return new Base(); }
}
log((Base as any).isSubclass, Base.self === Base, Base.reveal(), Base.make() instanceof Base);

const tagged = (key: string, value: unknown) => (_: unknown, context: any) => void (context.metadata[key] = value);
@tagged("a", 1)
class Parent { @tagged("b", 2) method() {} }
class Child extends Parent { @tagged("b", 3) field = 0; }
class Plain extends Parent {}
const of = (it: any) => it[metadata];
log(JSON.stringify([of(Parent), of(Child), of(Child).a]), of(Plain) === of(Parent), Object.getPrototypeOf(of(Parent)));

const registry = { name: "registry", add(this: any, _: unknown, context: any) { log(this.name, context.name); } };
const named = @registry.add class {};
log(named.name);

function attempt(decorator: any) {
  for (const define of [
    () => class { @decorator method() {} },
    () => class { @decorator field = 1; },
    () => class { @decorator accessor size = 1; },
    () => (@decorator class {}),
  ]) {
    try {
      define();
      log("defined");
    } catch (error: any) {
      log(error.name);
    }
  }
}
attempt(() => 1);
attempt(() => ({ get: 1 }));
attempt(undefined);
attempt((_: unknown, context: any) => context.addInitializer(1));
let late: any;
attempt((_: unknown, context: any) => void (late = context));
try {
  late.addInitializer(() => {});
} catch (error: any) {
  log(error.name);
}
