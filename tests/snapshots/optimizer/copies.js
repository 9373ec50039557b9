function propagates(a, f) { var self = a; if (f()) return self.x; return f(self); }
function coalesces(list) { var [first] = list, made = first.x, kept = made; list(); return kept; }
function branches(a, b) { var less = a < b; if (less) return 1; var not = !a; if (not) return 2; }
function keepsASnapshot(a, f) { var old = a; a = f(); return f(old, a); }
function keepsACopyAcrossALoop(a, f) { var old = a; while (f(a)) a = f(); return old; }
