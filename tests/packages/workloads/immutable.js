loadPackage("immutable/dist/immutable.js");

const people = Immutable.fromJS(records(3000));
let byName = Immutable.OrderedMap();
people.forEach((person) => {
  byName = byName.update(person.get("name"), Immutable.List(), (ids) => ids.push(person.get("id")));
});
report("indexed", byName);
report("updated", people.map((person) => person.setIn(["address", "zip"], "0").update("score", Math.round)));
report("grouped", people.groupBy((person) => person.get("team")).map((team) => team.sortBy((p) => p.get("score")).take(3)));
report("set", Immutable.Set(people.map((person) => person.get("tags"))).size);
report("lazy", Immutable.Range(0, Infinity).filter((n) => n % 7 === 3).map((n) => n * n).take(20000).reduce((a, b) => a + b));
const Point = Immutable.Record({ x: 0, y: 0 });
report("records", Immutable.Range(0, 20000).reduce((point, n) => point.merge({ x: point.y, y: n }), Point()));
