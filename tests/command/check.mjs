// For the programs in like-node/.

/** Prints the source of each function, with what it gives or throws. */
export function check(...works) {
  for (const work of works) {
    try {
      console.log(`${work}`, work());
    } catch (error) {
      console.log(`${work}`, "throws", error.name, error.code, error.message);
    }
  }
}
