function unread(a) { var copy = a, kind = typeof a; return a; }
function counter(f) { var turns = 0; while (f()) turns++; }
function trims(a) { var x, y, z; if (a) { x = y = z = a; } void x; void z; return y; }
function keepsAConversion(a) { var unread = a * 2; }
function keepsARelease(big, f) { f(big); big = null; f(); }
function keepsAStoreForAHandler(f) { var step = 1; try { f(); step = 2; f(); } catch { return step; } }
function keepsAnAllocation(list) { for (;;) list = { list }; }
