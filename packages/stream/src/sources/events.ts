import {
  BUFFER_SIZE,
  type BufferSizeAliases,
  checkBufferSize,
  checkFunction,
  checkOptions,
  checkStrategy,
  checkString,
  STRATEGY,
} from "@millrace/base"
import * as Effect from "effect/Effect"
import { constVoid } from "effect/Function"
import type { EventListener } from "effect/Stream"
import { Mailbox } from "../concurrent/mailbox.ts"
import { END } from "../engine/cursor.ts"
import { failure } from "../engine/failure.ts"
import type { Plan } from "../engine/plan.ts"
import { OverflowError } from "../errors.ts"
import { PUSH_CAPACITY } from "./callback.ts"

export interface EventListenerOptions extends BufferSizeAliases {
  readonly capture?: boolean
  readonly passive?: boolean
  /** End after the first event. */
  readonly once?: boolean
  /** How many events may wait for the consumer. The default is 1,024. */
  readonly bufferSize?: number | undefined
  /** Which event to drop when the buffer is full. Without it, the stream fails with an `OverflowError`. */
  readonly strategy?: "dropping" | "sliding" | undefined
  /** The same as `strategy`. */
  readonly whenFull?: "dropping" | "sliding" | undefined
}

export function fromEventListener<A>(
  target: EventListener,
  type: string,
  given: boolean | EventListenerOptions = {},
): Plan<A> {
  checkFunction("fromEventListener: target.addEventListener", target?.addEventListener)
  checkString("fromEventListener: type", type)
  const settings = typeof given === "boolean" ? { capture: given } : given
  checkOptions("fromEventListener: options", settings, [BUFFER_SIZE, STRATEGY, "capture", "passive", "once", "signal"])
  const capacity = checkBufferSize("fromEventListener", settings, { fallback: PUSH_CAPACITY, least: 1 })
  const strategy = checkStrategy("fromEventListener", settings, ["dropping", "sliding"])
  const options: Record<string, unknown> = { ...settings }
  for (const name of [...BUFFER_SIZE, ...STRATEGY]) delete options[name]
  return {
    open(run) {
      const mailbox = new Mailbox<A>({ capacity, strategy: strategy ?? "suspend" }, constVoid)
      let overflow: OverflowError | undefined
      let listening = false
      const listener = (event: unknown): void => {
        if (mailbox.spare > 0) mailbox.put(event as A)
        else mailbox.end(failure((overflow ??= new OverflowError({ source: `The "${type}" listener`, capacity }))))
        if (options.once) mailbox.end(END)
        mailbox.notify()
      }
      const unlisten = Effect.sync(() => {
        if (listening) target.removeEventListener(type, listener, options)
        listening = false
      })
      return {
        poll() {
          if (!listening) target.addEventListener(type, listener, options)
          listening = true
          return mailbox.take(run)
        },
        close: () => (listening ? unlisten : undefined),
      }
    },
  }
}
