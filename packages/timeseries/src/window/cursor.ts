import { type Cursor, END, isSignal, type Polled, type Run, Stage, WAIT } from "@millrace/stream/internal"
import { LateEvent, LateOutlet } from "../late.ts"
import { WindowMachine } from "./machine.ts"
import type { WindowResult } from "./result.ts"
import type { WindowSettings } from "./settings.ts"

/** Hands out what a machine has ready, and sees to its late events on the way. */
export class Results<B, K> {
  private readonly late: LateOutlet

  constructor(
    private readonly machine: WindowMachine<never, B, K>,
    settings: WindowSettings<never, B, K>,
    private readonly run: Run,
  ) {
    this.late = new LateOutlet(settings.late, run)
  }

  /** The next closed window, or `undefined` once there is none. */
  poll(): WindowResult<B, K> | typeof WAIT | undefined {
    for (;;) {
      if (this.late.isBusy() || this.run.mustYield()) return WAIT
      if (this.machine.sweep()) continue
      const taken = this.machine.take()
      if (!(taken instanceof LateEvent)) return taken
      if (this.late.send(taken) === WAIT) return WAIT
    }
  }
}

/** Windows that only events close. It reads nothing ahead, and has no fiber or timer. */
export class WindowCursor<A, B, K> extends Stage<A, WindowResult<B, K>> {
  private readonly machine: WindowMachine<A, B, K>
  private readonly results: Results<B, K>
  private draining = false
  private ended = false

  constructor(upstream: Cursor<A>, settings: WindowSettings<A, B, K>, run: Run) {
    super(upstream)
    this.machine = new WindowMachine(settings)
    this.results = new Results(this.machine, settings, run)
  }

  poll(): Polled<WindowResult<B, K>> {
    for (;;) {
      if (this.draining) {
        const result = this.results.poll()
        if (result !== undefined) return result
        if (this.ended) return END
      }
      this.draining = this.feed()
      if (!this.draining) return WAIT
    }
  }

  /** Reads events until there is something to take, or upstream must wait. */
  private feed(): boolean {
    const { upstream, machine } = this
    for (;;) {
      const event = upstream.poll()
      if (!isSignal(event)) {
        if (machine.push(event)) return true
      } else if (event === WAIT) return false
      else {
        machine.end()
        return (this.ended = true)
      }
    }
  }
}
