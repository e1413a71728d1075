import { setImmediate } from "node:timers/promises"
import * as Effect from "effect/Effect"
import * as Fiber from "effect/Fiber"
import { runPromise } from "millrace"
import { ThreadPool } from "millrace/threads"
import { describe, expect, it, onTestFinished, vi } from "vitest"
import { makeGate, sharedPool, work } from "./pools.ts"

const pool = await sharedPool({ size: 2 })
const single = await sharedPool({ size: 1, queueLimit: 1 })
const errorOf = (effect) => runPromise(Effect.flip(effect)) as Promise<any>
const inline = (source) => new URL(`data:text/javascript,${encodeURIComponent(source)}`)

/** The ids of the threads, which can only all be had if all run at once. */
async function threadsOf(threads) {
  const gate = makeGate()
  const calls = Array.from({ length: threads.size }, () => runPromise(threads.call("pass", gate.cells)))
  await gate.entered(threads.size)
  gate.open()
  return new Set(await Promise.all(calls))
}

describe("call", () => {
  it("runs plain and async functions of a TypeScript module", async () => {
    expect(await runPromise(Effect.all([pool.call("double", 21), pool.call("later", "four")]))).toEqual([42, 4])
  })

  it("runs as many tasks at once as there are threads, and no more", async () => {
    const gate = makeGate()
    const calls = [1, 2, 3, 4, 5].map(() => runPromise(pool.call("pass", gate.cells)))
    await gate.entered(2)
    await runPromise(single.call("double", 1))
    expect(gate.count()).toBe(2)
    gate.open()
    expect(new Set(await Promise.all(calls)).size).toBe(2)
  })

  it("keeps the name, message, stack and fields of a thrown error", async () => {
    const error = await errorOf(pool.call("overQuota"))
    expect(error).toMatchObject({
      _tag: "ThreadTaskError",
      task: "overQuota",
      name: "QuotaError",
      message: "over quota",
    })
    expect(error.stack).toMatch(/over quota\n +at .*overQuota.*work\.ts:\d+/)
    expect(error.cause).toMatchObject({ name: "QuotaError", code: 42, stack: error.stack })
    expect((await errorOf(pool.call("step", { act: "throw" }))).cause).toBeInstanceOf(RangeError)
  })

  it.each([
    ["text", "text"],
    [null, "null"],
    [{ status: 404 }, "{ status: 404 }"],
  ])("fails for a rejection with %j", async (reason, message) => {
    const error = await errorOf(pool.call("reject", reason))
    expect([error._tag, error.message, error.cause]).toEqual(["ThreadTaskError", message, reason])
  })

  it("names an input or a result that can't be cloned, and keeps its threads", async () => {
    const before = await threadsOf(pool)
    const input = { id: 7, callback() {} }
    const error = await errorOf(pool.call("echo", input))
    expect(error).toMatchObject({ _tag: "ThreadCloneError", part: "input", input })
    expect(error.message).toMatch(/"id":7.*"echo".*could not be cloned/s)
    expect(await errorOf(pool.call("step", { act: "function" }))).toMatchObject({ part: "result" })
    expect(await threadsOf(pool)).toEqual(before)
  })

  it.each([5000, 100_000])("fails, and does not hang, for a result nested %i deep", async (depth) => {
    expect(await errorOf(pool.call("nest", depth))).toMatchObject({ _tag: "ThreadCloneError", part: "result" })
  })

  it.each(["tripple", "limit", "toString"])("lists the functions when %s is none of them", async (name) => {
    const error = await errorOf(pool.call(name, 1))
    expect(error).toMatchObject({ _tag: "ThreadModuleError", missing: name })
    expect(error.message).toMatch(/work\.ts exports no function .* add, double, echo/)
  })

  it.each([
    ["exit", /exited with code: 3/],
    ["crash", /nobody caught this/],
  ])("fails only the one of ten tasks that ends its thread by %s, and regains its size", async (act, message) => {
    const inputs = [0, 1, 2, 3, { act }, 5, 6, 7, 8, 9]
    const outcomes = await Promise.all(inputs.map((input) => runPromise(pool.call("step", input)).catch((e) => e)))
    expect(outcomes.with(4, outcomes[4]._tag)).toEqual(inputs.with(4, "ThreadDiedError"))
    expect(outcomes[4].message).toMatch(message)
    expect((await threadsOf(pool)).size).toBe(2)
  })

  it("refuses a call when the queue is full, and an interrupted one gives up its place unstarted", async () => {
    const [gate, unwanted] = [makeGate(), makeGate()]
    const first = runPromise(single.call("pass", gate.cells))
    const queued = Effect.runFork(single.call("pass", unwanted.cells))
    expect(await errorOf(single.call("double", 1))).toMatchObject({ _tag: "PoolRejectedError", reason: "full" })
    await runPromise(Fiber.interrupt(queued))
    const next = runPromise(single.call("double", 2))
    gate.open()
    await first
    expect([await next, unwanted.count()]).toEqual([4, 0])
  })

  it("ends and replaces the thread of an interrupted task that goes on, and no other", async () => {
    const [gate, spinning] = [makeGate(), makeGate()]
    const bystander = runPromise(pool.call("pass", gate.cells))
    const fiber = Effect.runFork(pool.call("spin", spinning.cells))
    await spinning.entered()
    await runPromise(Fiber.interrupt(fiber))
    const count = spinning.count()
    gate.open()
    expect(await threadsOf(pool)).toContain(await bystander)
    expect(spinning.count()).toBe(count)
  })

  it("keeps the thread of an interrupted task that ends within 100 ms", async () => {
    const before = await runPromise(single.call("whoAmI"))
    const gate = makeGate()
    const fiber = Effect.runFork(single.call("pass", gate.cells))
    await gate.entered()
    vi.useFakeTimers({ toFake: ["setTimeout", "clearTimeout"] })
    onTestFinished(() => void vi.useRealTimers())
    const interrupted = runPromise(Fiber.interrupt(fiber))
    while (vi.getTimerCount() === 0) await setImmediate()
    vi.advanceTimersByTime(99)
    gate.open()
    await interrupted
    vi.advanceTimersByTime(1000)
    expect(await runPromise(single.call("whoAmI"))).toBe(before)
  })
})

describe("make", () => {
  it.each([
    ["is missing", new URL("./nowhere.js", work), /nowhere\.js in a thread: Cannot find/],
    ["throws", inline(`throw new Error("no licence")`), /no licence/],
    ["exits", inline("process.exit(2)"), /exited with code: 2/],
  ])("fails when the module %s", async (_, url, message) => {
    const error = await errorOf(ThreadPool.make(url, { size: 1 }).use(() => Effect.void))
    expect([error._tag, error.message]).toEqual(["ThreadModuleError", expect.stringMatching(message)])
  })

  it("finishes the calls that were made when it is left with success, and refuses later ones", async () => {
    const opened = await ThreadPool.make<any>(work, { size: 1 }).open()
    const calls = [1, 2, 3].map((n) => runPromise(opened.value.call("double", n)))
    await opened[Symbol.asyncDispose]()
    expect(await Promise.all(calls)).toEqual([2, 4, 6])
    expect(await errorOf(opened.value.call("double", 1))).toMatchObject({ reason: "shutdown" })
  })

  it("stops the calls that were made when it is left with a failure", async () => {
    const gate = makeGate()
    let errors
    const use = (threads) => {
      errors = Promise.all([errorOf(threads.call("spin", gate.cells)), errorOf(threads.call("double", 1))])
      return Effect.andThen(
        Effect.promise(() => gate.entered()),
        Effect.fail("boom"),
      )
    }
    expect(await errorOf(ThreadPool.make(work, { size: 1 }).use(use))).toBe("boom")
    expect(await errors).toMatchObject([{ _tag: "ThreadDiedError" }, { reason: "shutdown" }])
  })

  it.each([
    ["url", () => ThreadPool.make("./work.ts")],
    ["size", () => ThreadPool.make(work, { size: 0 })],
    ["size", () => ThreadPool.make(work, { size: 1e6 })],
    ["queueLimit", () => ThreadPool.make(work, { queueLimit: -1 })],
    ["name", () => pool.call(Math.abs as any, 1)],
    ["name", () => pool.map(undefined as any)],
    ["unordered", () => pool.map("double", { unordered: "yes" as any })],
  ])("refuses a wrong %s at the call", (argument, call) => {
    expect(call).toThrow(`: ${argument} must be`)
  })
})
