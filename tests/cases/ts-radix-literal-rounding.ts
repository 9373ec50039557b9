enum Wide { Value = 0x10000000000000801 }
const wide: number = 0x10000000000000801;
console.log(BigInt(wide), BigInt(Wide.Value));
