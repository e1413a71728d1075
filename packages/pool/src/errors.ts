import * as Data from "effect/Data"

/** A pool did not accept a task, which was therefore never started. */
export class PoolRejectedError extends Data.TaggedError("PoolRejectedError")<{
  readonly reason: "full" | "shutdown"
}> {
  override get message(): string {
    return this.reason === "full"
      ? "The pool is busy and its queue is full. Raise queueLimit, or let the caller wait for room."
      : "The pool has been shut down, and takes no more work."
  }
}
