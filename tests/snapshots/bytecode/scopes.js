const LIMIT = 10;
function counter(step) {
  const scale = LIMIT * 2;
  let count = 0;
  return () => (count += step * scale);
}
function deadZone() { read(); let late = 1; function read() { return late; } }
function dynamic(o, x) { with (o) return x(); }
function evaluates(code) { return eval(code); }
function peeks(a) { return arguments.length + arguments[0]; }
function aliases(a) { arguments[0] = 1; return a; }
function parameters(a, { b } = a, ...rest) { "the body"; return rest[b]; }
