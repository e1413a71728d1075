import * as Data from "effect/Data"
import { excerpt } from "../errors.ts"

/** A server answered with a status other than 2xx. `headers` are those of its answer, such as `Retry-After`. */
export class HttpError extends Data.TaggedError("HttpError")<{
  readonly url: string
  readonly status: number
  readonly statusText: string
  readonly headers: Headers
}> {
  override get message(): string {
    return `${this.url} answered ${this.status} ${this.statusText}`.trimEnd() + "."
  }
}

/** A WebSocket did not open, or closed other than normally. `code` is the close code: 1006 if the connection was lost. */
export class WebSocketError extends Data.TaggedError("WebSocketError")<{
  readonly url: string
  readonly code: number
  readonly reason: string
}> {
  override get message(): string {
    return `The WebSocket to ${this.url} closed with code ${this.code}${this.reason && `: ${excerpt(this.reason)}`}.`
  }
}
