import * as Data from "effect/Data"

/**
 * The server could not be reached, or refused something. `operation` says what was being done, `reason` what went
 * wrong, and `cause` is the client's own error if it had one.
 */
export class NatsError extends Data.TaggedError("NatsError")<{
  readonly operation: string
  readonly reason: string
  readonly cause?: unknown
}> {
  override get message(): string {
    return `Could not ${this.operation}: ${this.reason}.`
  }
}

/**
 * A remote task gave neither a result nor a typed failure: its function threw (`cause` is a copy of what it threw), the
 * worker has no such function, or every worker that started it died.
 */
export class RemoteError extends Data.TaggedError("RemoteError")<{
  readonly pool: string
  readonly task: string
  readonly reason: string
  readonly cause?: unknown
}> {
  override get message(): string {
    return `The task "${this.task}" of the pool "${this.pool}" failed: ${this.reason}`
  }
}

export const messageOf = (error: unknown): string => (error instanceof Error ? error.message : String(error))

export function natsError(operation: string, cause: unknown): NatsError {
  return cause instanceof NatsError ? cause : new NatsError({ operation, reason: messageOf(cause), cause })
}
