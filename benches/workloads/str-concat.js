// A string built by appending, and then read.
measure(() => {
  let text = "";
  for (let i = 0; i < 40000; i++) text += "item " + (i % 10) + ";";
  return text.length + text.charCodeAt(text.length - 2);
}, 280057);
