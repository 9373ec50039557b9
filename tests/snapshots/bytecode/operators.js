function arithmetic(a, b) { var c = a * 2 + b; c -= 1 << 4; return (c & 0xffffffff) / -a; }
function snapshot(n) { return n - (n = 2); }
function conditions(a, b) {
  if (typeof a === "string" && !(b == null || 1 < b)) return a !== undefined;
  return a ? b ?? 0 : a > 0 && b;
}
function members(o, k) { o.x = o["y"]; o[k] += 1; o[k + 1]++; return o?.a.b?.(k); }
function literals(a) { return [{ a, b: 1, [a]: 2, m() {} }, [1, , "two"], [a, ...a], `<${a}>`, /x/g]; }
