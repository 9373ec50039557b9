// Strings taken apart and put together.
const line = Array.from({ length: 200 }, (_, i) => "field" + i).join(",");
measure(() => {
  let length = 0;
  for (let i = 0; i < 300; i++) length += line.split(",").reverse().join("; ").length;
  return length;
}, 566400);
