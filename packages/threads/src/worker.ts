// What runs in each thread. It loads nothing of Effect, so that a thread starts quickly.
import { workerData } from "node:worker_threads"
import type { Fault, Reply, Request, Setup } from "./protocol.ts"
import { pack } from "./thrown.ts"

type Exports = Readonly<Record<string, unknown>>

let loading: Promise<Exports> | undefined
let answer: ((fault?: Fault) => void) | undefined

// A task that ends its thread must not take the finished results of its batch with it.
process.on("exit", () => answer?.())

export default async function serve(request: Request): Promise<void> {
  const results: Array<unknown> = []
  let startedAt = performance.now()
  answer = (fault) => {
    answer = undefined
    request.port.postMessage({ results, fault, millis: performance.now() - startedAt } satisfies Reply)
  }
  const fault = await (loading ??= load(workerData as Setup)).then(
    (exports) => work(exports, request, results, (startedAt = performance.now()) + request.maxMillis),
    (thrown: unknown): Fault => ({ kind: "load", thrown: pack(thrown) }),
  )
  answer(fault)
  // What a task has printed would be lost if the pool closed first.
  for (const output of [process.stdout, process.stderr]) {
    if (output.writableLength > 0) await new Promise((resolve) => output.write("", resolve))
  }
}

async function load({ module, loaders }: Setup): Promise<Exports> {
  for (const loader of loaders) (await import(loader)).register()
  const exports = await import(module)
  // Node can't always see the names that a CommonJS module exports.
  return { __proto__: null, ...(typeof exports.default === "object" && exports.default), ...exports }
}

async function work(
  exports: Exports,
  { name, inputs }: Request,
  results: Array<unknown>,
  deadline: number,
): Promise<Fault | undefined> {
  if (name === undefined) return undefined
  const task = exports[name]
  if (typeof task !== "function") {
    return { kind: "export", exports: Object.keys(exports).filter((key) => typeof exports[key] === "function") }
  }
  for (const input of inputs) {
    let kind: "throw" | "clone" = "throw"
    try {
      let result = task(input)
      if (typeof result?.then === "function") result = await result
      kind = "clone"
      // Cloning now finds the one result at fault, and keeps it from the next call, which may reuse the object.
      results.push(isPlain(result) ? result : structuredClone(result))
    } catch (thrown) {
      return { kind, thrown: pack(thrown) }
    }
    if (performance.now() > deadline) break
  }
  return undefined
}

function isPlain(value: unknown): boolean {
  return typeof value !== "object" && typeof value !== "function" && typeof value !== "symbol"
}
