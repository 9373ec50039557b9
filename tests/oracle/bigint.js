// Every operator and conversion of BigInt, on numbers around the edges of limbs and past the schoolbook methods.

seed(0x3b9aca07);
const limb = () => pick([0n, 1n, 2n ** 63n, 2n ** 64n - 1n, BigInt(below(2 ** 32)) << BigInt(below(33))]);

function number() {
  const magnitude = times(pick([0, 1, 1, 2, 2, 3, 4, 8, 40, 150]), limb).reduce((sum, next) => (sum << 64n) + next, 0n);
  return below(3) ? magnitude : -magnitude;
}

for (let round = 0; round < 500; round++) {
  const a = number();
  const b = number();
  const bits = pick([0, 1, 63, 64, 65, 128, below(700)]);
  const radix = pick([2, 8, 10, 16, 32, 2 + below(35)]);
  let counter = a;
  const results = [
    () => [a + b, a - b, a * b, a & b, a | b, a ^ b, -a, ~a, ++counter, --counter],
    () => [a / b, a % b],
    () => [a << BigInt(bits), a >> BigInt(bits), a << -BigInt(bits), b >> 2n ** 70n, 0n << 2n ** 70n],
    () => [a ** BigInt(below(4)), BigInt(below(3) - 1) ** (b < 0n ? -b : b)],
    () => [BigInt.asIntN(bits, a), BigInt.asUintN(bits, a)],
    () => [a < b, a === b, a + 0n === a, a > 1.5, a == String(a), a <= Number(a), Number(a), new Set([a, a * 1n]).size],
    () => [a.toString(radix), BigInt(String(a)), BigInt("0x" + (a * a).toString(16)), BigInt("0o00" + (b * b).toString(8))],
  ];
  console.log(results.map(result => digest(String(outcome(result)))).join(" "));
}
console.log([() => 1n << 2n ** 40n, () => 3n ** 2n ** 40n, () => BigInt.asUintN(2 ** 40, -1n), () => 1n / 0n].map(outcome).join());
