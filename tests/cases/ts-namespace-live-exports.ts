namespace Counter {
  export let count = 0, unset: number | undefined;
  export var { first, rest: [second = 2, ...others], ...more } = { first: 1, rest: [undefined, 3, 4], extra: 5 };
  export const self = function (this: unknown) { return this === Counter; };
  export let anonymous = () => {};
  export function step() {
    count++;
    [first, second] = [second, first];
    ({ unset = 9, count } = { count: count * 10 } as any);
    for (first of [7, 8]);
    for ((more as any) in { key: 0 });
    return { count, first, second, unset, more, isSelf: self(), tag: self`` };
  }
  export function shadowed(count: string, Counter = "parameter") { return [count, Counter, first]; }
}
console.log(Object.keys(Counter).join(), JSON.stringify(Counter.anonymous.name));
Counter.count = 4;
console.log(JSON.stringify(Counter.step()), Counter.count, Counter.shadowed("own").join());

namespace Shapes.Round {
  export const sides = 0;
  export interface Shape {}
  export class Circle {}
}
namespace Aliases {
  export import Round = Shapes.Round;
  export import Shape = Shapes.Round.Shape;
  import Circle = Round.Circle;
  import Unused = Missing.Thing;
  export const read = () => [Round.sides, Circle.name];
}
declare namespace Missing { class Thing {} }
console.log(Object.keys(Aliases).join(), Aliases.read().join());
(Aliases as any).Round = { sides: 3 };
console.log(Aliases.read().join());
