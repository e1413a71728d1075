import * as Cause from "effect/Cause"
import * as Effect from "effect/Effect"
import * as Exit from "effect/Exit"
import { claim } from "../consumer/claims.ts"
import { handling } from "../consumer/handling.ts"
import { messageOf, type NatsError } from "../errors.ts"
import type { Link } from "../link.ts"
import type { Delivery } from "../message.ts"
import { type Outgoing, oversize, publish } from "../publish.ts"
import { fromWire, toWire } from "../wire.ts"
import { copyOf } from "./copy.ts"
import type { Answer, Queues, Task } from "./queues.ts"

export interface Serving {
  readonly functions: Readonly<Record<string, unknown>>
  readonly concurrency: number
  readonly attempts: number
  readonly ackWait: number
}

/** Runs tasks until it is interrupted. A task is acknowledged only when its answer has been stored. */
export function work(link: Link, queues: Queues, serving: Serving): Effect.Effect<void, NatsError, unknown> {
  const { concurrency, ackWait } = serving
  return claim(link, { subject: queues.tasks, name: "workers", limit: concurrency, ackWait }, (tasks, answers) =>
    tasks.mapEffect(
      (task) =>
        Effect.exit(Effect.suspend(() => perform(task, serving))).pipe(
          Effect.flatMap((exit) => publish(link, [letter(link, queues, task.id!, answerOf(exit))])),
          Effect.map(() => answers.done(task)),
        ),
      { concurrency, unordered: true },
    ),
  ).runDrain()
}

function perform(task: Delivery, { functions, attempts }: Serving): Effect.Effect<unknown, unknown, unknown> {
  if (task.deliveries > attempts) throw new Error(`It was given to a worker ${attempts} times, and none finished it.`)
  const { name, input } = fromWire<Task>(task.data)
  const served = Object.hasOwn(functions, name) ? functions[name] : undefined
  if (typeof served !== "function") throw new Error(`The worker that took it serves no function "${name}".`)
  return handling(served as (input: unknown) => unknown, input)
}

function answerOf(exit: Exit.Exit<unknown, unknown>): Answer {
  if (Exit.isSuccess(exit)) return { kind: "result", value: exit.value }
  const error = Cause.squash(exit.cause)
  if (Cause.hasFails(exit.cause)) return { kind: "failure", error: copyOf(error) }
  return { kind: "fault", reason: messageOf(error), thrown: copyOf(error) }
}

/** An answer that can't be sent is replaced by one that says so, or its caller would wait for ever. */
function letter(link: Link, queues: Queues, id: string, answer: Answer): Outgoing {
  const subject = queues.answersFor(id.split(".")[0]!)
  try {
    const message = { subject, id, data: toWire(answer) }
    const refusal = oversize(link, message)
    if (refusal !== undefined) throw new RangeError(refusal.reason)
    return message
  } catch (error) {
    const reason = `its ${answer.kind} can't be sent back (${messageOf(error).slice(0, 200)}).`
    return { subject, id, data: toWire({ kind: "fault", reason } satisfies Answer) }
  }
}
