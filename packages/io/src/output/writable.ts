import type { Writable } from "node:stream"
import { Resource } from "@millrace/resource"
import * as Effect from "effect/Effect"
import * as Exit from "effect/Exit"
import type { IoError } from "../errors.ts"
import { breakOff, isResponse } from "./break-off.ts"
import { type Destination, writeError } from "./destination.ts"

/** A Node writable. If it is ours to `end`, a run that fails destroys it, so that its reader sees no clean end. */
export function nodeWritable(writable: Writable, file: string, end: boolean): Resource<Destination> {
  const acquire = Effect.sync(() => new NodeDestination(writable, file, end))
  return Resource.make(acquire, (destination, exit) => Effect.sync(() => destination.release(Exit.isFailure(exit))))
}

function leaveForWriter(): void {}

/** An error that comes before the writer starts stays on the writable, but with no listener it would end the process. */
export function keepErrors(writable: Writable): void {
  writable.off("error", leaveForWriter).on("error", leaveForWriter)
}

/** Middleware and other libraries bring a `write` of their own, which may never call its callback. */
function callsBack(writable: Writable): boolean {
  if (isResponse(writable) && writable.req.httpVersionMajor >= 2) return !Object.hasOwn(writable, "write")
  if (writable.write === process.getBuiltinModule("node:stream").Writable.prototype.write) return true
  return writable.write === process.getBuiltinModule("node:http").OutgoingMessage.prototype.write
}

class NodeDestination implements Destination {
  private readonly breaker = new AbortController()
  readonly broken = this.breaker.signal
  private readonly callsBack: boolean
  private readonly stopWatching: () => void
  /** Ends the wait for the write or the end that is under way. */
  private resume: ((outcome: Effect.Effect<void, IoError>) => void) | undefined = undefined
  private isEnding = false
  private flushing: NodeJS.Immediate | undefined = undefined
  private readonly onDrain = (): void => {
    if (!this.isEnding) this.settle(undefined)
  }

  constructor(
    private readonly writable: Writable,
    private readonly file: string,
    private readonly end: boolean,
  ) {
    this.callsBack = callsBack(writable)
    const { finished } = process.getBuiltinModule("node:stream")
    this.stopWatching = finished(writable, { readable: false }, (error) =>
      this.settle(error ?? (this.isEnding ? undefined : new Error("it was ended before all was written"))),
    )
    writable.off("error", leaveForWriter)
    if (!this.callsBack) writable.on("drain", this.onDrain)
  }

  write(bytes: Uint8Array): Effect.Effect<void, IoError> {
    const { writable } = this
    return this.waitFor(() => {
      if (this.callsBack) return void writable.write(bytes, (error) => this.settle(error))
      if (isResponse(writable)) this.flushing ??= setImmediate(() => this.flush())
      if (writable.write(bytes) !== false) this.settle(undefined)
    })
  }

  get finish(): Effect.Effect<void, IoError> {
    return this.waitFor(() => {
      this.isEnding = this.end
      if (this.end) this.writable.end()
      else this.settle(undefined)
    })
  }

  release(failed: boolean): void {
    this.writable.off("drain", this.onDrain)
    if (this.flushing !== undefined) this.flush()
    if (failed && this.end) {
      if (isResponse(this.writable)) breakOff(this.writable)
      else this.writable.destroy()
    }
    // An `error` event follows the callback of a failed write, and with no listener it would end the process.
    if (!this.broken.aborted && this.resume === undefined && !this.writable.destroyed) this.stopWatching()
  }

  /** Compressing middleware holds text back until its `flush` is called, which a live stream can't wait for. */
  private flush(): void {
    clearImmediate(this.flushing)
    this.flushing = undefined
    if (!this.isEnding && !this.broken.aborted) (this.writable as { flush?(): void }).flush?.()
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
