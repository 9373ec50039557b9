function sums(a, b, c) { return ((a | 0) + (b | 0) - (c >>> 0)) | 0; }
function keepsASumThatIsAlsoReturned(a, b) { var sum = (a | 0) + (b | 0); return [sum | 0, sum]; }
function keepsASumOfUnknowns(a, b) { return (a + b) | 0; }
function keepsAnInexactSum(a, b) { return ((a | 0) * (b | 0) + (a | 0)) | 0; }
function keepsASumThatFits(a, b) { return ((a & 255) + (b & 255)) | 0; }
