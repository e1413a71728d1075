// Sources and a consumer that are the same for every contestant.

export function* numbers(size: number): Generator<number> {
  for (let n = 0; n < size; n++) yield n
}

export async function* asyncNumbers(size: number): AsyncGenerator<number> {
  for (let n = 0; n < size; n++) yield n
}

/** Adds a number to a checksum that depends on order. */
export const mix = (sum: number, n: number): number => (Math.imul(sum, 31) + n) | 0

export async function checksum(source: AsyncIterable<number>): Promise<number> {
  let sum = 0
  for await (const n of source) sum = mix(sum, n)
  return sum
}
