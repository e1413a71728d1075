import { createInbox, type Msg, nanos, type Subscription } from "@nats-io/transport-node"
import type { Link } from "./link.ts"
import { Delivery } from "./message.ts"
import { meaningOf } from "./temporary.ts"

/** How long the server keeps a request open. Its answer at the end shows that it is still there. */
const EXPIRES_MS = 2000
/** The server cuts off a client that falls 64 MB behind, so a request is limited in bytes too. */
const REQUEST_BYTES = 8 * 1024 * 1024
const UNFILLED = "Nats-Pending-Messages"

export interface PullListener {
  delivered(delivery: Delivery): void
  /** A request ended before it was filled: because there were no more messages, or because they were large. */
  lapsed(ranDry: boolean): void
  /** Messages may have been lost on the way, and the consumer may be gone. The pull is closed. */
  broke(): void
  /** Asking again would not help. The pull is closed. */
  refused(error: Error): void
}

/**
 * Asks one of the server's consumers for exact numbers of messages. The client's own `consume` gives either a promise
 * for each message, or a callback that nothing can slow down; this is a callback that gets only what it asked for.
 *
 * A wrong count can't stall it. One that is too low stops at zero, and asks for more. One that is too high waits for
 * messages that never come, and that silence breaks the pull.
 */
export class Pull {
  /** How many messages were asked for and have not come. */
  awaited = 0
  private readonly address: string
  private readonly inbox: Subscription
  private readonly watchdog: NodeJS.Timeout
  private readonly forgetLink: ReadonlyArray<() => void>
  private silentChecks = 0

  constructor(
    private readonly link: Link,
    stream: string,
    consumer: string,
    private readonly listener: PullListener,
  ) {
    this.address = `${link.js.apiPrefix}.CONSUMER.MSG.NEXT.${stream}.${consumer}`
    this.inbox = link.client.subscribe(createInbox(link.inboxPrefix), {
      callback: (error, message) => (error ? this.refuse(error) : this.receive(message)),
    })
    this.watchdog = setInterval(() => this.awaited > 0 && ++this.silentChecks > 2 && this.break(), EXPIRES_MS)
    this.forgetLink = [
      link.onBreak(() => this.break()),
      link.onDenial((denial) => denial.subject === this.address && this.refuse(denial)),
    ]
  }

  request(count: number): void {
    const { client, maxPayload } = this.link
    if (client.isClosed() || client.isDraining()) return
    this.awaited += count
    const request = { batch: count, max_bytes: Math.max(REQUEST_BYTES, 2 * maxPayload), expires: nanos(EXPIRES_MS) }
    client.publish(this.address, JSON.stringify(request), { reply: this.inbox.getSubject() })
  }

  close(): void {
    clearInterval(this.watchdog)
    for (const forget of this.forgetLink) forget()
    this.inbox.unsubscribe()
  }

  private receive(message: Msg): void {
    if (message.reply) {
      this.settle(1)
      return this.listener.delivered(new Delivery(message))
    }
    const { code = 0, description = "" } = message.headers ?? {}
    const meaning = meaningOf(code, description)
    // A request that was turned away stays in the count, so the next is made after the silence.
    if (meaning === "filled" || meaning === "busy") return
    if (meaning === "refused") return this.refuse(new Error(description))
    if (meaning === "lost" || !message.headers!.has(UNFILLED)) return this.break()
    this.settle(Number(message.headers!.get(UNFILLED)))
    this.listener.lapsed(meaning === "dry")
  }

  private settle(count: number): void {
    this.silentChecks = 0
    this.awaited = Math.max(0, this.awaited - count)
  }

  private break(): void {
    this.close()
    this.listener.broke()
  }

  private refuse(error: Error): void {
    this.close()
    this.listener.refused(error)
  }
}
