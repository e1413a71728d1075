import { finished, type Writable } from "node:stream"
import { Resource } from "@millrace/resource"
import * as Effect from "effect/Effect"
import * as Exit from "effect/Exit"
import type { IoError } from "../errors.ts"
import { type Destination, writeError } from "./destination.ts"

/** A Node writable. If it is ours to `end`, a run that fails destroys it, so that its reader sees no clean end. */
export function nodeWritable(writable: Writable, file: string, end: boolean): Resource<Destination> {
  const acquire = Effect.sync(() => new NodeDestination(writable, file, end))
  return Resource.make(acquire, (destination, exit) => Effect.sync(() => destination.release(Exit.isFailure(exit))))
}

class NodeDestination implements Destination {
  private readonly breaker = new AbortController()
  readonly broken = this.breaker.signal
  private readonly stopWatching: () => void
  /** Ends the wait for the write or the end that is under way. */
  private resume: ((outcome: Effect.Effect<void, IoError>) => void) | undefined = undefined
  private isEnding = false

  constructor(
    private readonly writable: Writable,
    private readonly file: string,
    private readonly end: boolean,
  ) {
    this.stopWatching = finished(writable, { readable: false }, (error) =>
      this.settle(error ?? (this.isEnding ? undefined : new Error("it was ended before all was written"))),
    )
  }

  write(bytes: Uint8Array): Effect.Effect<void, IoError> {
    return this.waitFor(() => this.writable.write(bytes, (error) => this.settle(error)))
  }

  get finish(): Effect.Effect<void, IoError> {
    return this.waitFor(() => {
      this.isEnding = this.end
      if (this.end) this.writable.end()
      else this.settle(undefined)
    })
  }

  release(failed: boolean): void {
    if (failed && this.end) this.writable.destroy()
    // An `error` event follows the callback of a failed write, and with no listener it would end the process.
    if (!this.broken.aborted && this.resume === undefined && !this.writable.destroyed) this.stopWatching()
  }

  private waitFor(start: () => void): Effect.Effect<void, IoError> {
    return Effect.callback((resume) => {
      if (this.broken.aborted) return resume(Effect.fail(this.broken.reason as IoError))
      this.resume = resume
      try {
        start()
      } catch (error) {
        this.settle(error)
      }
    })
  }

  private settle(error: unknown): void {
    const { resume } = this
    this.resume = undefined
    if (error) this.breaker.abort(writeError(this.file, this.writable.errored ?? error))
    resume?.(error ? Effect.fail(this.broken.reason as IoError) : Effect.void)
  }
}
