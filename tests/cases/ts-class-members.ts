const order: string[] = [];
const step = <T,>(name: string, value?: T) => (order.push(name), value);

abstract class Base {
  declare declared: number;
  abstract absent: string;
  abstract method(): void;
  bare?: number;
  first = step("first", Object.keys(this).join("+"));
  static count = step("static", 0);
  static { step("block"); }
  constructor(name: string);
  constructor(name: string, size: number);
  constructor(public name: string, protected readonly size = step("default", 1)) { step("base body"); }
  get label(): string { return this.name; }
  set label(value: string) { step("setter"); }
}

class Derived extends Base {
  declare name: "derived";
  absent = "present";
  override bare?: number = step("derived field", 2);
  [key: string]: unknown;
  constructor(private extra: number, ...rest: number[]) {
    step("before super");
    super("derived");
    step(`after super ${this.extra}`);
  }
  method(): void;
  method(value?: number): void {}
}
console.log(JSON.stringify(new Derived(7)), order.join());
console.log(Object.getOwnPropertyNames(Base.prototype).join(), Derived.length, Derived.prototype.method.length);
