import { headers } from "@nats-io/transport-node"
import * as Effect from "effect/Effect"
import { NatsError } from "./errors.ts"
import type { Link } from "./link.ts"
import { ID_HEADER } from "./message.ts"
import { isTemporary, Unsettled, wasDeclined, wentUnheard } from "./temporary.ts"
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

export interface Receipt {
  readonly sequence: number
  /** The stream had the id before this publication. Where an unanswered try may have put it there, this is false. */
  readonly duplicate: boolean
}

interface Failure {
  readonly subject: string
  readonly error: unknown
}

/** How long a leader may say that an id is in process before it is taken to have lost the message. */
const STUCK_MS = 5000

/**
 * Stores messages in order. They leave in one go, so a connection that breaks has carried some first part of them; all
 * that are unconfirmed are then sent again, and their ids make that harmless.
 */
export function publish(link: Link, messages: ReadonlyArray<Outgoing>): Effect.Effect<Array<Receipt>, NatsError> {
  return Effect.suspend(() => {
    const publication = new Publication(link, messages)
    return link.request(`publish to "${messages[0]?.subject}"`, () => publication.attempt())
  })
}

class Publication {
  private readonly receipts: Array<Receipt> = []
  /** For each message, how many of its tries may have stored it. */
  private readonly tries: Array<number>
  private pendingSince: number | undefined = undefined

  constructor(
    private readonly link: Link,
    private readonly messages: ReadonlyArray<Outgoing>,
  ) {
    this.tries = messages.map(() => 0)
  }

  /** Sends all that is unconfirmed, and waits for every answer, so that no message is sent while it is still on its way. */
  async attempt(): Promise<Array<Receipt>> {
    const failures: Array<Failure> = []
    await Promise.all(this.messages.map((message, i) => this.receipts[i] ?? this.send(message, i, failures)))
    if (failures.length === 0) return this.receipts
    const permanent = failures.find(({ error }) => !isTemporary(error))
    if (permanent !== undefined) throw permanent.error
    const subjectsWith = (test: (error: unknown) => boolean): Array<string> => [
      ...new Set(failures.filter(({ error }) => test(error)).map(({ subject }) => subject)),
    ]
    // Nobody listens while a cluster elects a leader, which is temporary, or if there is no such stream.
    await Promise.all(subjectsWith(wentUnheard).map((subject) => findStream(this.link, subject)))
    await this.unstick(subjectsWith((error) => error instanceof Unsettled))
    throw failures[0]!.error
  }

  private async send(message: Outgoing, i: number, failures: Array<Failure>): Promise<void> {
    const { subject, data } = message
    try {
      const all = headers()
      for (const [name, value] of linesOf(message)) all.append(name, value)
      this.tries[i]!++
      const { seq, duplicate } = await this.link.js.publish(subject, data, { headers: all })
      // This is how 2.10 says that an id is in process. The message may never reach a quorum.
      if (duplicate && seq === 0)
        throw new Unsettled("the message is unconfirmed: a message with its id is still being stored")
      if (!(seq > 0)) throw new Error("something other than a stream answered")
      this.receipts[i] ??= { sequence: seq, duplicate: duplicate && this.tries[i] === 1 }
    } catch (error) {
      if (wasDeclined(error)) this.tries[i]!--
      failures.push({ subject, error })
    }
  }

  /**
   * A 2.10 leader that loses a message in an election still holds its id as in process, for the whole duplicate window.
   * If it leads again, the message can be stored only by another server, so this asks it to step down.
   */
  private async unstick(subjects: ReadonlyArray<string>): Promise<void> {
    if (subjects.length === 0) return void (this.pendingSince = undefined)
    if (performance.now() - (this.pendingSince ??= performance.now()) < STUCK_MS) return
    this.pendingSince = undefined
    const { link } = this
    await link.farewell(async () => {
      const stream = await findStream(link, subjects[0]!)
      await link.client.request(`${link.js.apiPrefix}.STREAM.LEADER.STEPDOWN.${stream}`)
    })
  }
}
