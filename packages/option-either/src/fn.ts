import { RecentMap } from "./recent.ts"

type Curried<Args extends ReadonlyArray<unknown>, B> = Args extends readonly [infer First, ...infer Rest]
  ? (a: First) => Curried<Rest, B>
  : B

type Arguments<F> = F extends (a: infer First) => infer Next ? [First, ...Arguments<Next>] : []
type FinalResult<F> = F extends (a: never) => infer Next ? FinalResult<Next> : F

// This package may import no other, so it makes its two checks itself.
function requireFunction(name: string, f: unknown): void {
  if (typeof f !== "function") throw new TypeError(`${name}: f must be a function, but is ${String(f)}.`)
}

/**
 * Takes a function's arguments one at a time. It counts them by `f.length`, which leaves out defaults and rest.
 *
 * @example
 * Fn.curry((a: number, b: number, c: number) => a * b + c)(2)(3)(4) // => 10
 */
export function curry<Args extends readonly [unknown, ...Array<unknown>], B>(f: (...args: Args) => B): Curried<Args, B>
export function curry(f: (...args: Array<unknown>) => unknown): unknown {
  requireFunction("Fn.curry", f)
  const after = (given: Array<unknown>) => (a: unknown) =>
    given.length + 1 >= f.length ? f(...given, a) : after([...given, a])
  return after([])
}

/**
 * Takes a curried function's arguments all at once.
 *
 * @example
 * Fn.uncurry((a: number) => (b: number) => a - b)(5, 3) // => 2
 */
export function uncurry<F extends (a: never) => unknown>(f: F): (...args: Arguments<F>) => FinalResult<F>
export function uncurry(f: unknown): unknown {
  requireFunction("Fn.uncurry", f)
  return (...args: Array<unknown>) => args.reduce((next, a) => (next as (a: unknown) => unknown)(a), f)
}

/**
 * Remembers results by the value of the arguments. Holds the `capacity` most recently used (default 1,024). A throw
 * is not remembered.
 *
 * @example
 * let calls = 0
 * const area = Fn.memoizeByValue((size: { w: number; h: number }) => (calls++, size.w * size.h))
 * area({ w: 2, h: 3 }) + area({ w: 2, h: 3 }) // => 12
 * calls // => 1
 */
export function memoizeByValue<Args extends ReadonlyArray<unknown>, B>(
  f: (...args: Args) => B,
  options?: { readonly capacity?: number | undefined },
): (...args: Args) => B {
  requireFunction("Fn.memoizeByValue", f)
  const capacity = options?.capacity ?? 1024
  if (capacity !== Infinity && !(Number.isInteger(capacity) && capacity >= 1)) {
    throw new RangeError(`Fn.memoizeByValue: capacity must be a whole number, 1 or more, but is ${capacity}.`)
  }
  const results = new RecentMap<Args, B>(capacity)
  return (...args) => {
    const known = results.use(args)
    if (known !== undefined) return known.value
    const result = f(...args)
    // `f` may have called itself with the same arguments.
    return (results.use(args) ?? results.add(args, result)).value
  }
}
