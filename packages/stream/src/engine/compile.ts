import { generate, RecentMap } from "@millrace/base"
import { END, WAIT } from "./cursor.ts"
import { Elements } from "./elements.ts"
import type { FusedCursor } from "./fused.ts"
import { Range } from "./range.ts"

// `FusedCursor.poll` calls every callback of every pipeline from one place, so the JavaScript engine can inline none of
// them, and the calls cost more than the work. Once a run has proved long, the same loop is written out again for it
// alone, with a call site for each step. The text is made of the fixed fragments below and of numbers; callbacks reach
// it only as values.

/** Does what `FusedCursor.poll` does, on the same fields. */
export type Loop = (cursor: object) => unknown

export type Step<A> = (state: unknown, a: A) => unknown
export type Steps<A> = (states: Array<unknown>, a: A) => void

export const compilation = {
  /** How many elements go through a loop before it is compiled. Tests set it to 0. */
  after: 2000,
  /** The same for a loop that no later run will share, and that must earn its keep alone. */
  get afterUnshared(): number {
    return this.after * 10
  },
}

/** Past this, the function would be too large to be optimised. */
const MOST_STEPS = 48

const loops = new RecentMap<string, Loop>(512)

/** The loop for this cursor, or `undefined` where there can be none and the plain one must go on. */
export function compile<S>(cursor: FusedCursor<unknown, S>): Loop | undefined {
  if (cursor.kinds.length > MOST_STEPS) return undefined
  const key = cursor.fold?.unshared ? undefined : keyOf(cursor)
  const known = key === undefined ? undefined : loops.use(key)
  if (known !== undefined) return known.value
  const loop = generate<Loop>({ END, WAIT }, "cursor", bodyOf(cursor))
  if (key !== undefined && loop !== undefined) loops.add(key, loop)
  return loop
}

/** The same for `Collector.all`, whose loop gives one element to each of its parts. */
export function compileSteps<A>(steps: ReadonlyArray<Step<A>>): Steps<A> | undefined {
  if (steps.length > MOST_STEPS) return undefined
  const body = steps.map((_, n) => `states[${n}] = f${n}(states[${n}], a)`).join("\n")
  return generate(Object.fromEntries(steps.map((step, n) => [`f${n}`, step])), "states, a", body)
}

/**
 * Runs that execute the same code share a loop, so the second starts with it already optimised. Only the shape in the
 * key matters for correctness; the rest just keeps different pipelines apart.
 */
function keyOf<S>({ upstream, kinds, callbacks, fold, state }: FusedCursor<unknown, S>): string {
  const shape = [
    ...kinds,
    fold !== undefined,
    fold?.done !== undefined,
    upstream instanceof Range,
    upstream instanceof Elements,
    narrowing(state),
  ].join()
  const code = [...callbacks, fold?.step].map((f) => (f ? Function.prototype.toString.call(f) : ""))
  return [shape, upstream.constructor.name, ...code].join("\n")
}

function bodyOf<S>({ upstream, kinds, fold, state }: FusedCursor<unknown, S>): string {
  const each = (line: (step: number, isMap: boolean) => string): string =>
    kinds
      .map((kind, step) => line(step, kind === "map"))
      .toReversed()
      .join("\n")
  const takesAll = fold !== undefined && fold.done === undefined
  const forEachElement =
    takesAll && upstream instanceof Range ? counting : takesAll && upstream instanceof Elements ? walking : polling
  return `
    const { upstream, callbacks, indices } = cursor
    ${each((n, isMap) => `const f${n} = callbacks[${n}]${isMap ? `; let i${n} = indices[${n}]` : ""}`)}
    ${fold ? `const { step, done } = cursor.fold; let state = cursor.state; ${narrowing(state)}` : ""}
    try {
      ${forEachElement(`
        ${each((n, isMap) => (isMap ? `a = f${n}(a, i${n}++)` : `if (!f${n}(a)) continue`))}
        ${fold ? "state = step(state, a)" : "return a"}
        ${fold?.done ? "if (done(state)) return END" : ""}`)}
    } finally {
      ${each((n, isMap) => (isMap ? `indices[${n}] = i${n}` : ""))}
      ${fold ? "cursor.state = state" : ""}
    }`
}

/** Shows the engine that a state is a number, or a 32-bit one, so that it need not be boxed from one step to the next. */
function narrowing(state: unknown): string {
  if (typeof state !== "number") return ""
  return Object.is(state, state | 0)
    ? `if (typeof state !== "number" || !Object.is(state, state | 0)) return cursor.compileAndPoll(); state |= 0`
    : `if (typeof state !== "number") return cursor.compileAndPoll(); state = +state`
}

const polling = (steps: string): string => `
  for (;;) {
    let a = upstream.poll()
    if (typeof a === "symbol" && (a === END || a === WAIT)) return a
    ${steps}
  }`

/** A poll costs more than adding one, so a fold over a whole range counts for itself, and pays the budget in advance. */
const counting = (steps: string): string => `
  const { max, run } = upstream
  while (upstream.next <= max) {
    if (run.mustYield()) return WAIT
    let n = upstream.next
    const end = (upstream.next = n + 1 + run.afford(max - n))
    while (n < end) {
      let a = n++
      ${steps}
    }
  }
  return END`

/** The same for an array, which a callback may lengthen or shorten meanwhile. */
const walking = (steps: string): string => `
  const { values, run } = upstream
  while (upstream.index < values.length) {
    if (run.mustYield()) return WAIT
    let n = upstream.index
    const end = n + 1 + run.afford(values.length - n - 1)
    while (n < end && n < values.length) {
      let a = values[n++]
      ${steps}
    }
    upstream.index = n
  }
  return END`
