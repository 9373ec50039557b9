function counted(f) { var sum = 0; for (var i = 0; i < 10; i++) sum += i; return sum; }
function narrowed(a) { var n = a | 0; if (n > 0) if (n <= 5) return n * 2; return -n; }
function caught(f) { var x = 1; try { f(); x = "text"; f(); } catch { return x; } return x + f; }
