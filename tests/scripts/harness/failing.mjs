test("before an await", () => {
  throw new Error("first");
});

await import("../../js/modules/counter.mjs");

test("after an await", async () => {
  throw new Error("second");
});

test("passes", () => assert(true));
