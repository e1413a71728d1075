import { threadId } from "node:worker_threads"

/** Cells of shared memory, by which a test and a task wait for each other. */
export type Gate = Int32Array

/** An instruction that a test mixes in among plain numbers. */
export type Step = number | { readonly act: "throw" | "exit" | "crash" | "function" } | { readonly gate: Gate }

// Not a type that Node could strip, so it shows that tsx is at work.
enum Cell {
  Entered,
  Open,
}

export const limit = 3
export const double = (n: number): number => n * 2
export const echo = (value: unknown): unknown => value
export const add = (a: number, b: number): number => a + b
export const whoAmI = (): number => threadId
export const later = async (text: string): Promise<number> => text.length

export function pass(gate: Gate): number {
  Atomics.add(gate, Cell.Entered, 1)
  Atomics.wait(gate, Cell.Open, 0)
  return threadId
}

export function spin(gate: Gate): never {
  for (;;) Atomics.add(gate, Cell.Entered, 1)
}

export function step(input: Step): unknown {
  if (typeof input === "number") return input
  if ("gate" in input) return (pass(input.gate), "passed")
  if (input.act === "throw") throw new RangeError("out of range")
  if (input.act === "exit") process.exit(3)
  if (input.act === "function") return () => {}
  return new Promise(() =>
    setImmediate(() => {
      throw new Error("nobody caught this")
    }),
  )
}

class QuotaError extends Error {
  override name = "QuotaError"
  code = 42
  retry = (): void => {}
}

export function overQuota(): never {
  throw new QuotaError("over quota")
}

export const reject = (reason: unknown): Promise<never> => Promise.reject(reason)

export function nest(depth: number): unknown {
  let value = {}
  for (let level = 0; level < depth; level++) value = { value }
  return value
}

const reused = { n: 0 }
export const reuse = (n: number): { n: number } => Object.assign(reused, { n })

/** Takes `millis` of real time, and says where. */
export function linger(millis: number): number {
  if (millis > 0) Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, millis)
  return threadId
}

let turns = 0
let isCounting = false

/** How many turns of the event loop have run tasks. The calls of one batch share a turn. */
export function turn(): number {
  if (!isCounting) queueMicrotask(() => (isCounting = false))
  if (!isCounting) turns++
  isCounting = true
  return turns
}
