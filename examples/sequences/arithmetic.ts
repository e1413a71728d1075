import * as Order from "effect/Order"
import { Stream } from "millrace"
import { primes } from "./primes.ts"

/** The running totals. */
export const sums = (terms: Stream<number | bigint>): Stream<bigint> =>
  terms
    .scan(
      () => 0n,
      (total, term) => total + BigInt(term),
    )
    .drop(1)

interface Division {
  readonly found: ReadonlyArray<number>
  readonly rest: number
}

function divideOut({ rest }: Division, prime: number): Division {
  if (prime * prime > rest) return { found: [rest], rest: 1 }
  const found: Array<number> = []
  for (; rest % prime === 0; rest /= prime) found.push(prime)
  return { found, rest }
}

/** The prime factors, ascending, each as often as it divides. */
export const factors = (n: number): Stream<number> =>
  primes
    .scan((): Division => ({ found: [], rest: n }), divideOut)
    .takeUntil(({ rest }) => rest === 1)
    .map(({ found }) => found)
    .flattenIterable()

const withMultiples = (known: Set<number>, factor: number): Set<number> =>
  new Set([...known].flatMap((divisor) => [divisor, divisor * factor]))

export const divisors = (n: number): Stream<number> =>
  factors(n)
    .scan(() => new Set([1]), withMultiples)
    .takeRight(1)
    .flattenIterable()
    .sorted(Order.Number)

/** The distinct products of `k` numbers from 1 to `n`, ascending. A number may be used more than once. */
export const products = (n: number, k: number): Stream<bigint> =>
  k === 0
    ? Stream.make(1n)
    : products(n, k - 1)
        .flatMap((product) => Stream.range(1, n).map((factor) => product * BigInt(factor)))
        .distinct()
        .sorted(Order.BigInt)

/** Row `n` of Pascal's triangle, and then zeros. */
export const binomials = (n: number): Stream<bigint> =>
  Stream.range(1, Infinity).scan(
    () => 1n,
    (previous, k) => (previous * BigInt(n - k + 1)) / BigInt(k),
  )

/** One number: the most pieces that so many straight cuts can make. */
export const cake = (dimensions: number, cuts: number): Stream<bigint> =>
  binomials(cuts).through(sums).drop(dimensions).take(1)
