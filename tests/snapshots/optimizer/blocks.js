function inverts(list) { for (;;) { if (list.done) break; list.step(); } }
function skipsTheJumpToTheTest(f) { for (var i = 0; i < 9; i++) if (f()) f(i); else f(); }
function keepsTheJumpIntoALoop(list) { for (const item of list) item(); }
function threadsAConstant(a, f) { var found; if (a) { f(); found = true; } else found = f(); if (found) return 1; return 2; }
function threadsATest(a, b, c) { return (a && b) || c; }
function keepsALongTest(f) { for (;;) { if (f(f(f(f(f()))))) break; f(); } }
function keepsATemplateInOnePlace(tag) { for (;;) { if (tag`one`) break; tag(); } }
function keepsAnUnknownTest(a, f) { var found = f(); if (found) return 1; return 2; }
