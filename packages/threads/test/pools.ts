import { ThreadPool } from "millrace/threads"
import { afterAll, vi } from "vitest"

export const work = new URL("./modules/work.ts", import.meta.url)

/** A pool that lasts for a file's tests. */
export async function sharedPool(options) {
  const opened = await ThreadPool.make<any>(work, options).open()
  afterAll(() => opened[Symbol.asyncDispose]())
  return opened.value
}

export const until = (condition: () => boolean) => vi.waitUntil(condition, { timeout: 30_000, interval: 2 })

/** Holds the tasks that pass it until it is opened. */
export function makeGate() {
  const cells = new Int32Array(new SharedArrayBuffer(8))
  const count = () => Atomics.load(cells, 0)
  return {
    cells,
    count,
    entered: (tasks = 1) => until(() => count() >= tasks),
    open: () => (Atomics.store(cells, 1, 1), Atomics.notify(cells, 1)),
  }
}
