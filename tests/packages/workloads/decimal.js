loadPackage("decimal.js/decimal.js");

Decimal.set({ precision: 300 });
report("pi", Decimal.acos(-1).toString());
report("roots", Array.from({ length: 60 }, (_, n) => new Decimal(n + 2).sqrt().toString()));
report("transcendental", [2, 3.5, 10].map((n) => Decimal.ln(n).exp().plus(Decimal.sin(n)).toFixed(280)));
Decimal.set({ precision: 40 });
let balance = new Decimal("1000.10");
for (const { score } of records(12000)) balance = balance.times("1.0001").plus(score).dividedBy("1.00005").toDecimalPlaces(20);
report("balance", [balance.toString(), balance.toHexadecimal(12), balance.toFraction(1000).join("/")]);
