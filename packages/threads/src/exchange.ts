import { MessageChannel, receiveMessageOnPort } from "node:worker_threads"
import type { Piscina } from "piscina"
import { ThreadCloneError, ThreadDiedError, type ThreadError, ThreadModuleError, ThreadTaskError } from "./errors.ts"
import type { Fault, Reply, Request } from "./protocol.ts"
import { unpack } from "./thrown.ts"

/** Work for one thread. */
export type Order = Omit<Request, "port">

/** What came of an order. Inputs that have neither a result nor the error were not started. */
export interface Answer {
  readonly results: Array<unknown>
  /** For the input after the last result. */
  readonly error: ThreadError | undefined
  /** The time that the results took, copying the inputs included. */
  readonly millis: number
}

export const refusal = (error: ThreadError): Answer => ({ results: [], error, millis: 0 })

/** Has one thread carry out an order. It never rejects. */
export async function exchange(
  piscina: Piscina<Request, void>,
  module: string,
  order: Order,
  signal: AbortSignal,
): Promise<Answer> {
  const { name: task = "", inputs } = order
  const { port1, port2: port } = new MessageChannel()
  const before = performance.now()
  const running = piscina.run({ ...order, port }, { transferList: [port] as never, signal })
  const sending = performance.now() - before
  const rejection = await running.catch((cause: unknown) => ({ cause }))

  let reply: Reply | undefined
  try {
    reply = receiveMessageOnPort(port1)?.message
  } catch (cause) {
    // A thread's stack is larger than ours, so it can send a value that is nested too deeply to receive.
    return refusal(new ThreadCloneError({ task, part: "result", input: inputs[0], cause }))
  } finally {
    port1.close()
  }

  const { results = [], fault, millis = 0 } = reply ?? {}
  const answer = (error?: ThreadError): Answer => ({ results, error, millis: millis + sending })
  if (fault !== undefined) return answer(errorOf(fault, module, task, inputs[results.length]))
  if (!rejection) return answer()
  if (order.name === undefined) return answer(new ThreadModuleError({ module, ...rejection }))
  if (results.length === inputs.length) return answer()

  // Piscina rejects alike for a dead thread and for a message that could not be sent.
  const culprit = reply === undefined && !signal.aborted ? firstUncloneable(inputs) : undefined
  if (culprit === undefined) return answer(new ThreadDiedError({ task, ...rejection }))
  if (culprit > 0) return exchange(piscina, module, { ...order, inputs: inputs.slice(0, culprit) }, signal)
  return answer(new ThreadCloneError({ task, part: "input", input: inputs[0], ...rejection }))
}

function firstUncloneable(inputs: ReadonlyArray<unknown>): number | undefined {
  let index = 0
  try {
    for (; index < inputs.length; index++) structuredClone(inputs[index])
    return undefined
  } catch {
    return index
  }
}

function errorOf(fault: Fault, module: string, task: string, input: unknown): ThreadError {
  if (fault.kind === "export") return new ThreadModuleError({ module, missing: task, exports: fault.exports })
  const cause = unpack(fault.thrown)
  if (fault.kind === "load") return new ThreadModuleError({ module, cause })
  if (fault.kind === "clone") return new ThreadCloneError({ task, part: "result", input, cause })
  const { name, message, stack = `${name}: ${message}` } = fault.thrown
  return Object.assign(new ThreadTaskError({ task, message, cause }), { name, stack })
}
