// `JSON.stringify` and `JSON.parse` on records of one shape.
const people = Array.from({ length: 200 }, (_, id) => ({ id, name: "name " + id, score: id / 8, tags: ["a", "b\n"], next: null }));
measure(() => {
  let sum = 0;
  for (let i = 0; i < 30; i++) sum += JSON.parse(JSON.stringify(people))[i].score;
  return sum;
}, 54.375);
