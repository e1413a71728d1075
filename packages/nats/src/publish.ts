import { headers } from "@nats-io/transport-node"
import * as Effect from "effect/Effect"
import { NatsError } from "./errors.ts"
import { type Link, wentUnheard } from "./link.ts"
import { ID_HEADER } from "./message.ts"
import { findStream } from "./streams.ts"

export interface Outgoing {
  readonly subject: string
  /** Without one, a message that has to be sent twice may be stored twice. */
  readonly id: string | undefined
  readonly data: Uint8Array
  readonly headers?: ReadonlyArray<readonly [name: string, value: string]>
}

const linesOf = ({ id, headers: lines = [] }: Outgoing): NonNullable<Outgoing["headers"]> =>
  id === undefined ? lines : [[ID_HEADER, id], ...lines]

const FRAMING = "NATS/1.0\r\n\r\n".length
const lineSize = (name: string, value: string): number => Buffer.byteLength(`${name}: ${value}\r\n`)

/** The error for a message that the server would not take, so that it can be refused before any later one is sent. */
export function oversize(link: Link, message: Outgoing): NatsError | undefined {
  const { subject, data } = message
  const lines = linesOf(message)
  const size = lines.reduce((sum, line) => sum + lineSize(...line), data.length + (lines.length > 0 ? FRAMING : 0))
  if (size <= link.maxPayload) return undefined
  const detail = `the message has ${size} bytes with its headers, and the server's max_payload is ${link.maxPayload}`
  return new NatsError({ operation: `publish to "${subject}"`, detail })
}

/**
 * Stores messages in order, and gives their sequences. They leave in one go, so a connection that breaks has carried
 * some first part of them; all that are unconfirmed are then sent again, and their ids make that harmless.
 */
export function publish(link: Link, messages: ReadonlyArray<Outgoing>): Effect.Effect<Array<number>, NatsError> {
  return Effect.suspend(() => {
    const sequences = messages.map(() => 0)
    const send = async (message: Outgoing, i: number): Promise<void> => {
      if (sequences[i] === 0) sequences[i] = await publishOne(link, message)
    }
    return link.request(`publish to "${messages[0]?.subject}"`, async () => {
      try {
        await Promise.all(messages.map(send))
        return sequences
      } catch (error) {
        // Nobody listens while a cluster elects a leader, which passes, or if there is no such stream, which does not.
        if (wentUnheard(error))
          await Promise.all([...new Set(messages.map((m) => m.subject))].map((subject) => findStream(link, subject)))
        throw error
      }
    })
  })
}

async function publishOne(link: Link, message: Outgoing): Promise<number> {
  const all = headers()
  for (const [name, value] of linesOf(message)) all.append(name, value)
  return (await link.js.publish(message.subject, message.data, { headers: all })).seq
}
