test("first", async () => {
  console.log("first starts");
  await new Promise((resolve) => setTimeout(resolve, 1));
  console.log("first ends");
});

test("second", () => console.log("second"));

console.log("top level");
