function folds() { var a = 6, b = a * 7; return b + 0.5; }
function prunes(f) { var debug = false; if (debug) f(); return 1; }
function seesThroughALoop(n) { var same = 1; while (n--) if (same !== 1) same = 2; return same; }
function decidesByRange(a) { var low = a & 15; return low < 16; }
function picksACase(f) { var n = 2; switch (n) { case 0: f(0); case 1: f(1); case 2: return 2; case 3: f(3); } }
function negativeZero() { var zero = 0, minus = -1; return zero * minus; }
function keepsAConversion(a) { return a * 0; }
function keepsWhatAHandlerMaySee(f) { var step = 1; try { f(); step = 2; f(); } catch { return step; } }
function keepsWhatVaries(a) { var n = 1; if (a) n = 2; return -n; }
