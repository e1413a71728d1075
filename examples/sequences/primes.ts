import { Collector, Stream } from "millrace"

/** Small enough to stay in the processor's cache. */
const SEGMENT = 2 ** 17

/** The primes in `[from, to)`, by crossing out the multiples of those up to the square root. */
function sieve(from: number, to: number): Array<number> {
  const crossedOut = new Uint8Array(to - from)
  for (const prime of to > 4 ? sieve(2, Math.ceil(Math.sqrt(to))) : []) {
    const first = Math.max(prime, Math.ceil(from / prime)) * prime
    for (let i = first - from; i < crossedOut.length; i += prime) crossedOut[i] = 1
  }
  const left: Array<number> = []
  for (let i = 0; i < crossedOut.length; i++) if (crossedOut[i] === 0) left.push(from + i)
  return left
}

/** A segment is sieved when its first prime is asked for, and only one is held. */
export const primes: Stream<number> = Stream.iterate(2, (from) => from + SEGMENT)
  .map((from) => sieve(from, from + SEGMENT))
  .flattenIterable()

/** Each n for which 10n + 1, 10n + 3, 10n + 7 and 10n + 9 are all prime. */
export const decadePrimes: Stream<number> = primes
  .dropWhile((prime) => prime < 10)
  .groupAdjacentBy((prime) => Math.floor(prime / 10), Collector.count())
  .filter(([, count]) => count === 4)
  .map(([decade]) => decade)
