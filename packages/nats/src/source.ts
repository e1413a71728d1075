import { BUFFER_SIZE, checkOneOf, checkOptions, messageOf } from "@millrace/base"
import type { SourceConnector } from "@millrace/durable"
import * as Effect from "effect/Effect"
import type { NatsError } from "./errors.ts"
import { checkHolds, type Landmark } from "./landmark.ts"
import type { Link } from "./link.ts"
import type { Message } from "./message.ts"
import { Unsettled } from "./temporary.ts"
import { checkReading, readFrom, type ReadOptions } from "./read.ts"
import { findStream, ledStream } from "./streams.ts"

/** The options of `source`. `from` counts only until the job has committed a message, and can't be `"end"`. */
export interface SourceOptions extends ReadOptions {
  readonly from?: Exclude<ReadOptions["from"], "end">
  /** What a restart does if the stream has dropped messages that the job had not reached. The default is `"fail"`. */
  readonly missed?: "fail" | "skip" | undefined
}

/** The last message that was read. Checkpoints store it. */
interface Position extends Landmark {
  readonly stream: string
}

export function subjectSource(
  link: Link,
  subject: string,
  options: SourceOptions,
): SourceConnector<Message, NatsError, never, Position> {
  checkOptions("source: options", options, ["from", "follow", BUFFER_SIZE, "missed"])
  const reading = checkReading("source", subject, options)
  if (reading.from === "end")
    throw new RangeError(`source: from can't be "end", which moves between runs. Give a Date.`)
  const missed = checkOneOf("source: missed", options.missed ?? "fail", ["fail", "skip"])

  const objectionTo = async (stream: string, last: Position): Promise<string | undefined> => {
    if (stream !== last.stream) return `it is now stored by the stream "${stream}", and was by "${last.stream}"`
    const info = await ledStream(link, stream)
    try {
      checkHolds(info, last)
    } catch (error) {
      if (error instanceof Unsettled) throw error
      return messageOf(error)
    }
    const first = info.state.first_seq
    if (missed === "skip" || first <= last.sequence + 1) return undefined
    return `the job had read up to ${last.sequence}, and its stream now begins at ${first}. To go on, set missed to "skip"`
  }

  return {
    definition: { kind: "nats", subject },
    open: Effect.fnUntraced(function* (from, refuse) {
      const operation = `read "${subject}"`
      const stream = yield* link.request(operation, () => findStream(link, subject))
      const objection = from && (yield* link.request(operation, () => objectionTo(stream, from)))
      if (objection !== undefined) return yield* refuse(`"${subject}" can't be resumed: ${objection}`)
      let last: Message | undefined
      return {
        rows: readFrom(link, from ? { ...reading, from: { after: from.sequence } } : reading).map(
          (message) => (last = message),
        ),
        position: () => (last ? { stream, sequence: last.sequence, time: last.time } : from),
      }
    }),
  }
}
