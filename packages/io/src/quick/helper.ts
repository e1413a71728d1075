import type { Worker } from "node:worker_threads"
import { constVoid } from "effect/Function"
import type { Kernel } from "./kernel.ts"
import { CELLS, END_OF_CELLS, SLOTS } from "./protocol.ts"

/** How many pieces it can hold. */
export const DESKS = 8
/** How often to ask after a piece that is being scanned: for about as long as a scan takes. To sleep would take longer. */
const PATIENCE = 10_000

// A desk is the shared memory for one piece, laid out like a kernel's. Each has a row of shared words: its state, then these.
const LENGTH = 1
const CELLS_LENGTH = 2
/** The address after the slots, once they are filled. */
const RESULT = 3
const WORDS = 4
/** The word after those of the desks counts the pieces that have been posted, and the last tells the thread to end. */
const COUNT = DESKS * WORDS
const STOP = COUNT + 1

export const [FREE, POSTED, RUNNING, DONE] = [0, 1, 2, 3]

/** The index of the first word of the ticket's desk. */
export const stateOf = (ticket: number): number => (ticket % DESKS) * WORDS

/** It is text so that it needs no file of its own, which a bundler would leave behind. */
const PROGRAM = `{
  const { module, words, desks } = process.getBuiltinModule("node:worker_threads").workerData
  const parseNumber = (start, end) => Number(memory.toString("latin1", start, end))
  const { exports } = new WebAssembly.Instance(module, { host: { parseNumber } })
  const memory = Buffer.from(exports.memory.buffer)
  exports.becomeSecond()
  for (let count = 0; Atomics.load(words, ${STOP}) === 0; count = (count + 1) | 0) {
    // The call to wake for a piece may come after that piece is done.
    while (Atomics.load(words, ${COUNT}) === count) Atomics.wait(words, ${COUNT}, count)
    const desk = desks[count & ${DESKS - 1}], at = (count & ${DESKS - 1}) * ${WORDS}
    if (Atomics.compareExchange(words, at, ${POSTED}, ${RUNNING}) !== ${POSTED}) continue
    memory.set(desk.subarray(0, words[at + ${LENGTH}]))
    memory.set(desk.subarray(${CELLS}, ${CELLS} + words[at + ${CELLS_LENGTH}]), ${CELLS})
    words[at + ${RESULT}] = exports.scan(words[at + ${LENGTH}])
    desk.set(memory.subarray(${SLOTS}, words[at + ${RESULT}]), ${SLOTS})
    Atomics.store(words, at, ${DONE})
  }
}`

/** A thread with a second kernel. Nothing depends on it: its reader scans for itself whatever is not ready. */
export class Helper {
  private readonly words = new Int32Array(new SharedArrayBuffer(4 * (STOP + 1)))
  private readonly desks = Array.from({ length: DESKS }, () => Buffer.from(new SharedArrayBuffer(END_OF_CELLS)))
  private readonly thread: Worker
  private posted = 0

  /** `undefined` where no thread may be started, and in a worker, whose pool is likely to have the other cores. */
  static start(kernel: Kernel): Helper | undefined {
    try {
      const { isMainThread, Worker } = process.getBuiltinModule("node:worker_threads")
      return isMainThread ? new Helper(kernel, Worker) : undefined
    } catch {
      return undefined
    }
  }

  private constructor({ module }: Kernel, Thread: typeof Worker) {
    const workerData = { module, words: this.words, desks: this.desks }
    // Without the process's flags and environment, it loads none of the program's hooks. Its output goes nowhere.
    this.thread = new Thread(PROGRAM, { eval: true, workerData, execArgv: [], env: {}, stdout: true, stderr: true })
    this.thread.on("error", constVoid).unref()
  }

  async stop(): Promise<void> {
    Atomics.store(this.words, STOP, 1)
    this.wake()
    await this.thread.terminate()
  }

  /** Gives the piece's ticket, or `undefined` if there is no room. It takes the desk of the piece that came `DESKS` before. */
  post(text: Uint8Array, cells: Uint8Array): number | undefined {
    const { words, posted } = this
    const at = stateOf(posted)
    if (Atomics.compareExchange(words, at, POSTED, FREE) === RUNNING) return undefined
    const desk = this.desks[posted % DESKS]!
    // To shared memory `set` copies one byte at a time, unless both sides are aligned.
    desk.fill(text, 0, text.length)
    desk.set(cells, CELLS)
    words[at + LENGTH] = text.length
    words[at + CELLS_LENGTH] = cells.length
    Atomics.store(words, at, POSTED)
    this.wake()
    return this.posted++
  }

  /** The slots of a piece, which hold until the next `post`. If it has not been begun, it never will be. */
  collect(ticket: number): Uint8Array | undefined {
    const { words } = this
    const at = stateOf(ticket)
    let state = Atomics.compareExchange(words, at, POSTED, FREE)
    // The thread is behind, so it is spared the next piece.
    if (state === RUNNING) Atomics.compareExchange(words, stateOf(ticket + 1), POSTED, FREE)
    for (let n = 0; state === RUNNING && n < PATIENCE; n++) state = Atomics.load(words, at)
    return state === DONE ? this.desks[ticket % DESKS]!.subarray(SLOTS, words[at + RESULT]) : undefined
  }

  private wake(): void {
    Atomics.add(this.words, COUNT, 1)
    Atomics.notify(this.words, COUNT)
  }
}
