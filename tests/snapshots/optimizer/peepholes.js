function coercions(a) { var n = a | 0; return [n | 0, n >> 0, (n & 15) & 255, (n & 15) >>> 0]; }
function looseEquality(a, b) { return +a == +b; }
function keepsASignChange(a) { return (a | 0) >>> 0; }
function keepsAMaskWithAGap(a) { return (a & 7) & 13; }
function keepsTheSumThatEndsNegativeZero(a) { return -(a | 0) + 0; }
function keepsLooseEqualityOfUnknowns(a) { return +a == a; }
