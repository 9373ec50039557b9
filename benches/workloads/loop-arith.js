// Integer and double arithmetic in a counted loop.
function run(turns) {
  let whole = 0;
  let real = 0;
  for (let i = 0; i < turns; i++) {
    whole = (whole + i * 3 - (i >> 1)) & 0xffff;
    real += i / 4;
  }
  return whole + real;
}
measure(() => run(100000), 1250009612);
