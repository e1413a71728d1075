import { backoff, checkCount, checkDuration, checkOptions, checkOwnOptions } from "@millrace/base"
import { Stream } from "@millrace/stream"
import { planOf, streamOf } from "@millrace/stream/internal"
import * as Clock from "effect/Clock"
import type * as Duration from "effect/Duration"
import * as Effect from "effect/Effect"
import { excerpt, FormatError, IoError } from "../errors.ts"
import { onAbort } from "./abort.ts"
import { type Address, addressOf, entriesOf, headersFor } from "./address.ts"
import { HttpError } from "./errors.ts"
import { EventReader, type EventSession, type ServerEvent } from "./event-reader.ts"
import { bodyOf, HTTP_PROTOCOLS } from "./request.ts"
import { retryAfter } from "./retry-after.ts"

/** The options of `fetch`, plus `reconnect` and `idle`. */
export interface EventsInit extends RequestInit {
  /**
   * `times` is how many attempts in a row may fail (5 by default). `delay` is the wait before the first attempt (1
   * second by default, unless the server asks for another), and doubles with each attempt. A number is `times`. `false`
   * never reconnects. A request other than a GET is sent again only if this option is given.
   */
  readonly reconnect?:
    | boolean
    | number
    | { readonly times?: number | undefined; readonly delay?: Duration.Input | undefined }
    | undefined
  /** A connection that has sent nothing for this long, not even a comment, counts as broken. The default is no limit. */
  readonly idle?: Duration.Input | undefined
}

interface Policy {
  readonly times: number
  readonly delay: number
  readonly idle: number
}

type EventsError = HttpError | IoError | FormatError
type Events = Stream<ServerEvent, EventsError>

const NO_CONTENT = 204
/** Too many requests, and what a proxy answers while the server behind it restarts. */
const TEMPORARY = [429, 502, 503, 504]
/** After an attempt that brought no event, the backoff starts from at least this, however short the server's `retry`. */
const LEAST_BACKOFF_MS = 250
const LONGEST_BACKOFF_MS = 30_000

/**
 * Server-sent events. Once the server has sent an `id` or a `retry`, a GET that ends or breaks reconnects with
 * `Last-Event-ID`, until the server responds with 204. When it does not reconnect, the stream ends with the response: a
 * response that ends in the middle of an event is a `FormatError`, and a broken connection is an `IoError`. It reads no
 * faster than its consumer, and an event may be up to 16 MiB.
 *
 * @example
 * const prices = Http.events("https://example.com/ticker").map(({ data }) => Number(data))
 */
export function events(
  url: string | URL,
  init: EventsInit = {},
): Stream<ServerEvent, HttpError | IoError | FormatError> {
  const address = addressOf("Http.events: url", url, HTTP_PROTOCOLS)
  const { reconnect, idle = Infinity, ...request } = checkOwnOptions("Http.events: init", init, ["reconnect", "idle"])
  const wanted = reconnect ?? (request.method ?? "GET").toUpperCase() === "GET"
  const given = typeof wanted === "boolean" ? {} : typeof wanted === "number" ? { times: wanted } : wanted
  const { times = wanted ? 5 : 0, delay = 1000 } = checkOptions("Http.events: reconnect", given, ["times", "delay"])
  const policy = {
    times: checkCount("Http.events: reconnect.times", times),
    delay: checkDuration("Http.events: reconnect.delay", delay, { finite: true }),
    idle: checkDuration("Http.events: idle", idle, { positive: true }),
  }
  const lastId = entriesOf("Http.events: headers", request.headers).find(isLastId)?.[1] || undefined
  headersOf(address, request, lastId)
  return Stream.suspend(() =>
    new Subscription(address, { ...request, signal: init.signal ?? null }, policy, lastId).connect(),
  )
}

const isLastId = ([name]: [string, string]): boolean => name.toLowerCase() === "last-event-id"

function headersOf(address: Address, init: RequestInit, lastId: string | undefined): Headers {
  const entries = entriesOf("Http.events: headers", init.headers).filter((entry) => !isLastId(entry))
  // A header's value is bytes, and those of an id are its UTF-8.
  if (lastId !== undefined) entries.push(["last-event-id", Buffer.from(lastId).toString("latin1")])
  const headers = headersFor("Http.events: headers", address, entries)
  if (!headers.has("accept")) headers.set("accept", "text/event-stream")
  if (!headers.has("cache-control")) headers.set("cache-control", "no-cache")
  return headers
}

class Subscription implements EventSession {
  retry: number | undefined = undefined
  count = 0
  isCut = false
  /** Since the last connection that was made. */
  private attempts = 0
  private countAtConnect = 0
  private wasIdle = false
  private isOver = false

  constructor(
    private readonly address: Address,
    private readonly init: RequestInit,
    private readonly policy: Policy,
    public lastId: string | undefined,
  ) {}

  connect(): Events {
    const { name } = this.address
    this.isCut = this.wasIdle = false
    this.countAtConnect = this.count
    const source = { name, chunks: planOf(name, this.body()) }
    const connection: Events = streamOf({ open: (run) => new EventReader(source, this, run) })
    let failure: EventsError | undefined
    return connection
      .catch((error) => {
        failure = error
        return Stream.empty
      })
      .concat(Stream.suspend(() => this.after(failure)))
  }

  private body(): Stream<Uint8Array, EventsError> {
    const { address, init, policy } = this
    const headers = headersOf(address, init, this.lastId)
    const body = bodyOf(address, { ...init, headers }, (response) => this.inspect(response))
    if (policy.idle === Infinity) return body
    return body.failAfterIdle(policy.idle).mapError((error) => {
      if (error._tag !== "TimeoutError") return error
      this.wasIdle = true
      return this.ioError(Object.assign(new Error(`nothing arrived for ${policy.idle} ms`), { code: "ETIMEDOUT" }))
    })
  }

  private inspect({ status, headers }: Response): FormatError | undefined {
    this.attempts = 0
    this.isOver = status === NO_CONTENT
    const type = headers.get("content-type")
    if (this.isOver || type === null || /^text\/event-stream\b/i.test(type)) return undefined
    return new FormatError({
      file: this.address.name,
      detail: `the response is ${excerpt(type)}, not an event stream.`,
    })
  }

  /** What follows a connection that has ended, or failed. */
  private after(failure: EventsError | undefined): Events {
    if (this.mayReconnect(failure)) return this.reconnect(failure)
    if (failure !== undefined) return Stream.fail(failure)
    if (!this.isCut) return Stream.empty
    return Stream.fail(
      new FormatError({ file: this.address.name, detail: "the response ends in the middle of an event." }),
    )
  }

  private mayReconnect(failure: EventsError | undefined): boolean {
    // A body that is a stream has been used up.
    const isRepeatable = !(Symbol.asyncIterator in Object(this.init.body))
    if (this.isOver || !isRepeatable || this.attempts >= this.policy.times || !isTemporary(failure)) return false
    if (this.lastId !== undefined || this.retry !== undefined) return true
    // Before the first event, starting again repeats nothing.
    return this.count === 0 && (this.wasIdle || (failure instanceof HttpError && failure.headers.has("retry-after")))
  }

  private reconnect(failure: EventsError | undefined): Events {
    const least = this.count > this.countAtConnect ? 0 : Math.min(this.policy.delay, LEAST_BACKOFF_MS)
    const delay = Math.max(this.retry ?? this.policy.delay, least)
    const wait = backoff(++this.attempts, { delay, factor: 2, maxDelay: Math.max(delay, LONGEST_BACKOFF_MS) })
    const sleep = Effect.flatMap(Clock.currentTimeMillis, (now) =>
      Effect.sleep(Math.max(wait, failure instanceof HttpError ? retryAfter(failure.headers, now) : 0)),
    )
    const { signal } = this.init
    const aborted = Effect.callback<never, IoError>((resume) =>
      Effect.sync(onAbort(signal, () => resume(Effect.fail(this.ioError(signal!.reason))))),
    )
    return Stream.fromEffect(Effect.raceFirst(aborted, sleep)).flatMap(() => this.connect())
  }

  private ioError(cause: unknown): IoError {
    return new IoError({ operation: "read", file: this.address.name, cause })
  }
}

function isTemporary(failure: EventsError | undefined): boolean {
  return failure instanceof HttpError ? TEMPORARY.includes(failure.status) : !(failure instanceof FormatError)
}
