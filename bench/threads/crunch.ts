/** About 50 µs of arithmetic on a core of 3 GHz. Each round needs the last, so none can be skipped or overlapped. */
const ROUNDS = 25_000

export function crunch(seed: number): number {
  let state = seed + 1
  for (let round = 0; round < ROUNDS; round++) {
    state ^= state << 13
    state ^= state >>> 17
    state ^= state << 5
  }
  return state & 0xffff
}
