function afterTheFirst(n) { if (n) late; late; late; let late; }
function keepsItsClosures() {
  return [function readsTwice() { return late + late; }, function keepsEachSide(a) { return a ? late : late + 1; },
    function keepsOneInAHandler() { try { return late; } catch { return late; } }];
  let late;
}
function conversions(list) { var i = 0; list[i++] += 1; return `${typeof i}`; }
function keepsAnEarlyUse() { early; let early; }
function keepsAnUnknownConversion(a) { return +a; }
