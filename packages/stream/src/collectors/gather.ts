import { checkCount, checkOptions, checkOrder, checkString, type Order, sortInPlace } from "@millrace/base"
import * as Context from "effect/Context"
import * as Fiber from "effect/Fiber"
import { randomIn } from "../engine/random.ts"
import { Run } from "../engine/run.ts"
import { type Collecting, define } from "./collecting.ts"
import { mapping } from "./compose.ts"

export function append<A>(left: Array<A>, right: ReadonlyArray<A>): Array<A> {
  for (const a of right) left.push(a)
  return left
}

/** All the elements, in order. */
export function toArray<A>(): Collecting<A, Array<A>> {
  return define({
    initial: (): Array<A> => [],
    step: (all, a: A) => (all.push(a), all),
    finish: (all) => all.slice(),
    merge: append,
  })
}

/**
 * The elements as text, with `separator` between them.
 *
 * @example
 * Collector.join(", ").collect([1, 2, 3]) // => "1, 2, 3"
 */
export function join(separator: string): Collecting<unknown, string> {
  checkString("Collector.join: separator", separator)
  const both = (left: string | null, right: string | null): string | null =>
    left === null || right === null ? (left ?? right) : left + separator + right
  return define({
    initial: (): string | null => null,
    step: (text, a) => both(text, String(a)),
    finish: (text) => text ?? "",
    merge: both,
  })
}

/** What `Collector.page` gives. */
export interface Page<A> {
  readonly items: Array<A>
  /** The page that `items` is from. With `clamp`, it may be before the one asked for. */
  readonly index: number
  readonly hasMore: boolean
}

/** The elements from `start` up to `start + items.length`. */
interface Excerpt<A> {
  /** Whether pages are dropped once passed. The right side of a merge must keep them: its positions will shift. */
  readonly forgets: boolean
  start: number
  items: Array<A>
}

/** Reads `index` pages of `size`, and then `more` elements. */
export function excerpt<A>(index: number, size: number, more: number): Collecting<A, Excerpt<A>> {
  const done = ({ start, items }: Excerpt<A>): boolean => start + items.length >= index * size + more
  const step = (state: Excerpt<A>, a: A): Excerpt<A> => {
    if (state.forgets && state.items.length === size && state.start < index * size) {
      state.start += size
      state.items = []
    }
    state.items.push(a)
    return state
  }
  return define({
    initial: (leftmost = false): Excerpt<A> => ({ forgets: leftmost, start: 0, items: [] }),
    step,
    done,
    merge: (left, right) => right.items.reduce((state, a) => (done(state) ? state : step(state, a)), left),
  })
}

/**
 * Page `index` of `size` elements, counting from 0. It reads one element more, to set `hasMore`. Past the end the page
 * is empty, or with `clamp` is the last one. Holds one page, except in a group or window, where it holds the earlier
 * pages too.
 *
 * @example
 * await runPromise(Stream.range(0, Infinity).run(Collector.page(2, 3))) // => { items: [6, 7, 8], index: 2, hasMore: true }
 */
export function page<A>(
  index: number,
  size: number,
  options: { readonly clamp?: boolean | undefined } = {},
): Collecting<A, Page<A>> {
  checkCount("Collector.page: index", index)
  checkCount("Collector.page: size", size, 1)
  const { clamp } = checkOptions("Collector.page: options", options, ["clamp"])
  return excerpt<A>(index, size, size + 1).map(({ start, items }) => {
    const seen = start + items.length
    const found = clamp ? Math.min(index, Math.max(0, Math.ceil(seen / size) - 1)) : index
    const from = found * size - start
    return { items: items.slice(from, from + size), index: found, hasMore: seen > (found + 1) * size }
  })
}

/**
 * The `n` greatest elements, greatest first; among equals, the earliest. Holds at most `2n`.
 *
 * @example
 * Collector.topK<number>(2, (a, b) => a - b).collect([3, 9, 1, 7]) // => [9, 7]
 */
export function topK<A>(n: number, order: Order<A>): Collecting<A, Array<A>> {
  checkCount("Collector.topK: n", n)
  checkOrder("Collector.topK: order", order)
  const best = (candidates: Array<A>): Array<A> => sortInPlace(candidates, (a, b) => order(b, a)).slice(0, n)
  const step = (state: { sorted: boolean; candidates: Array<A> }, a: A): typeof state => {
    if (n === 0 || (state.sorted && order(a, state.candidates[n - 1]!) <= 0)) return state
    return state.candidates.push(a) < 2 * n ? state : { sorted: true, candidates: best(state.candidates) }
  }
  return define({
    initial: () => ({ sorted: false, candidates: [] as Array<A> }),
    step,
    finish: ({ candidates }) => best(candidates.slice()),
    merge: (left, right) => right.candidates.reduce(step, left),
  })
}

/**
 * `n` elements drawn at random, all equally likely, or every element if there are fewer. Holds at most `2n`. It uses
 * Effect's `Random`, so `Random.withSeed` makes it reproducible.
 */
export function sample<A>(n: number): Collecting<A, Array<A>> {
  const luckiest = topK<{ luck: number; a: A }>(checkCount("Collector.sample: n", n), (x, y) => x.luck - y.luck)
  return mapping((a: A) => ({ luck: draw(), a }), luckiest).map((drawn) => drawn.map(({ a }) => a))
}

function draw(): number {
  const services = Run.services ?? Fiber.getCurrent()?.context ?? Context.empty()
  return randomIn(services).nextDoubleUnsafe()
}
