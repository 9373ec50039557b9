// ICU4X takes quadratic time on each of these if it is shown the whole text.

const words = new Intl.Segmenter("zh", { granularity: "word" }).segment("今天天气".repeat(100_000));
let count = 0;
for (const { index } of words) count += words.containing(index).segment.length === 2;
console.log(count);

const vowels = "\u0f71".repeat(400_000);
console.log(`a${vowels}`.localeCompare(`A${vowels}`));

const accents = "\u0301".repeat(1_000_000);
console.log(`α${accents}`.toLocaleUpperCase("el")[0], `i${"\u0316\u0307".repeat(500_000)}`.toLocaleUpperCase("lt")[0]);
