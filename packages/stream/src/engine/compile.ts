import { RecentMap } from "@millrace/option-either/internal"
import { END, WAIT } from "./cursor.ts"
import type { FusedCursor } from "./fused.ts"

// `FusedCursor.poll` calls every callback of every pipeline from one place, so the JavaScript engine can inline none of
// them, and the calls cost more than the work. Once a run has proved long, the same loop is written out again for it
// alone, with a call site for each step. The text is made of the fixed fragments below and of numbers; callbacks reach
// it only as values.

/** Does what `FusedCursor.poll` does, on the same fields. */
export type Loop = (cursor: object) => unknown

export const compilation = {
  /** How many elements a run gives before its loop is compiled. Tests set it to 0. */
  after: 2000,
}

/** Past this, the function would be too large to be optimised. */
const MOST_STEPS = 48

const loops = new RecentMap<string, Loop>(512)
let compiled = 0
let forbidden = false

/** The loop for this cursor, or `undefined` where there can be none and the plain one must go on. */
export function compile<S>(cursor: FusedCursor<unknown, S>): Loop | undefined {
  if (forbidden || cursor.kinds.length > MOST_STEPS) return undefined
  const key = keyOf(cursor)
  try {
    return (loops.use(key) ?? loops.add(key, new Function("END", "WAIT", sourceOf(cursor))(END, WAIT))).value
  } catch (error) {
    if (!(error instanceof EvalError)) throw error
    forbidden = true
    return undefined
  }
}

/**
 * Runs that execute the same code share a loop, so the second starts with it already optimised. Only the shape in the
 * key matters for correctness; the rest just keeps different pipelines apart.
 */
function keyOf<S>({ upstream, kinds, callbacks, fold }: FusedCursor<unknown, S>): string {
  const shape = `${kinds.join()};${fold !== undefined};${fold?.done !== undefined}`
  const code = [...callbacks, fold?.step].map((f) => (f ? Function.prototype.toString.call(f) : ""))
  return [shape, upstream.constructor.name, ...code].join("\n")
}

function sourceOf<S>({ kinds, fold }: FusedCursor<unknown, S>): string {
  const each = (line: (step: number, isMap: boolean) => string): string =>
    kinds
      .map((kind, step) => line(step, kind === "map"))
      .toReversed()
      .join("\n")
  const sink =
    fold === undefined ? "return a" : `state = step(state, a)${fold.done ? "; if (done(state)) return END" : ""}`
  // The serial number keeps the engine from sharing what it has learnt between loops of the same text.
  return `"use strict"; return function fused${++compiled}(cursor) {
    const { upstream, callbacks, indices } = cursor
    ${each((n, isMap) => `const f${n} = callbacks[${n}]${isMap ? `; let i${n} = indices[${n}]` : ""}`)}
    ${fold ? "const { step, done } = cursor.fold; let state = cursor.state" : ""}
    try {
      for (;;) {
        let a = upstream.poll()
        if (typeof a === "symbol" && (a === END || a === WAIT)) return a
        ${each((n, isMap) => (isMap ? `a = f${n}(a, i${n}++)` : `if (!f${n}(a)) continue`))}
        ${sink}
      }
    } finally {
      ${each((n, isMap) => (isMap ? `indices[${n}] = i${n}` : ""))}
      ${fold ? "cursor.state = state" : ""}
    }
  }`
}
