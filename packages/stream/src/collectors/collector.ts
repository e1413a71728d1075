import { type Collecting, make } from "./collecting.ts"
import * as compose from "./compose.ts"
import { join, page, sample, toArray, topK } from "./gather.ts"
import * as keyed from "./keyed.ts"
import { count, max, mean, min, stddev, sum } from "./numbers.ts"
import * as pick from "./pick.ts"
import * as quantiles from "./quantiles.ts"

/** Many values in, one out. A collector ends a stream, summarises a group, fills a window and is saved in a checkpoint. */
export type Collector<A, B> = Collecting<A, B>

const builtIn = {
  make,
  toArray,
  join,
  page,
  sample,
  topK,
  ...keyed,
  count,
  sum,
  mean,
  min,
  max,
  stddev,
  ...quantiles,
  ...pick,
  ...compose,
}

/**
 * An overload that no call can match. TypeScript checks a nested call before the lambdas beside it, so that in
 * `mapping((row) => row.value, toArray())` the array would be of `unknown`, unless the callee may return a function.
 * Then it waits, and each collector learns its element type from the one around it.
 */
type CheckedLast = <T>(this: never, a: never, b: never, c: never, d: never, e: never) => () => T

type Constructors = { readonly [Name in keyof typeof builtIn]: (typeof builtIn)[Name] & CheckedLast }

/**
 * The built-in collectors. Their states are plain data, and all but `slicing`, `takingWhile` and `reduce` merge; a
 * composite merges when its parts do.
 */
export const Collector = builtIn as Constructors
