function checksum(heap, at, end) {
  at = at | 0;
  end = end | 0;
  var sum = 0, step = 4;
  while ((at | 0) < (end | 0)) {
    sum = (sum + (heap[at >> 2] | 0)) | 0;
    at = (at + step) | 0;
  }
  return sum | 0;
}
function* pairs(list) { const scale = list.scale; for (const [a, b = 1] of list) yield a * b * scale; }
function cleansUp(f) { var times = 2; try { return f(times); } finally { f(times + 1); } }
