import {
  Branch,
  closeAll,
  type Cursor,
  END,
  type Outcome,
  type Plan,
  type Polled,
  type Release,
  type Run,
  Timer,
  WAIT,
} from "@millrace/stream/internal"
import { Results } from "./cursor.ts"
import { WindowMachine } from "./machine.ts"
import { EventTime, type Pace, ProcessingTime } from "./pace.ts"
import type { WindowResult } from "./result.ts"
import type { WindowSettings } from "./settings.ts"

/** Windows that the clock closes or reports on. While one of its results is being used, one read may be under way. */
export class TimedWindowCursor<A, B, K> implements Cursor<WindowResult<B, K>> {
  private readonly machine: WindowMachine<A, B, K>
  private readonly results: Results<B, K>
  private readonly pace: Pace<A>
  private readonly source: Branch<A>
  private readonly closing: Timer
  private readonly reporting: Timer
  /** When the wait for the source began. Time that a slow consumer takes after it is over is no silence. */
  private waitingSince: number | undefined = undefined
  /** An event that is counted once the windows that closed before it came have been emitted. */
  private arrived: A | typeof WAIT = WAIT
  private changes: Iterator<WindowResult<B, K>> | undefined = undefined
  private ended = false

  constructor(
    upstream: Plan<A>,
    private readonly settings: WindowSettings<A, B, K>,
    private readonly run: Run,
  ) {
    const machine = (this.machine = new WindowMachine(settings))
    this.results = new Results(machine, settings, run)
    this.pace = settings.time ? new EventTime(machine, settings.idle) : new ProcessingTime(machine, run.clock)
    this.closing = new Timer(run)
    this.reporting = new Timer(run)
    this.source = new Branch(upstream, run, () => {
      this.stopWaiting()
      run.wake()
    })
  }

  poll(): Polled<WindowResult<B, K>> {
    for (;;) {
      const result = this.results.poll() ?? this.nextChange()
      if (result !== undefined) return result
      if (this.ended) return END
      if (this.arrived !== WAIT) this.count(this.arrived)
      else if (!this.hear() && !this.heedTimers()) return this.run.park()
    }
  }

  close(outcome: Outcome): Release {
    return closeAll([this.source, this.closing, this.reporting], outcome)
  }

  private nextChange(): WindowResult<B, K> | undefined {
    const next = this.changes?.next()
    if (next?.done) this.changes = undefined
    return next?.value
  }

  private count(event: A): void {
    this.arrived = WAIT
    this.pace.push(event)
    const { reporting } = this
    const { interim } = this.settings
    if (interim === Infinity || reporting.isSet) return
    // A source that never waits must not keep the reports from being made.
    if (reporting.isDue) this.report()
    else reporting.set(interim - (reporting.now() % interim))
  }

  /** Whether the source had anything to say. */
  private hear(): boolean {
    this.stopWaiting()
    const polled = this.source.poll()
    if (polled === WAIT) {
      this.waitingSince = this.closing.now()
      return false
    }
    this.closing.clear()
    if (polled === END) {
      this.machine.end()
      this.ended = true
    } else {
      this.pace.catchUp()
      this.arrived = polled
    }
    return true
  }

  /** Whether a timer was due. */
  private heedTimers(): boolean {
    const { closing } = this
    if (!closing.isDue && !closing.isSet) {
      const delay = this.pace.delay()
      if (delay !== Infinity) closing.set(delay)
    }
    if (!closing.isDue && !this.reporting.isDue) return false
    if (closing.isDue) closing.clear()
    this.pace.catchUp()
    if (this.reporting.isDue) this.report()
    return true
  }

  private report(): void {
    this.reporting.clear()
    this.changes = this.machine.changes()
  }

  private stopWaiting(): void {
    if (this.waitingSince !== undefined) this.pace.waited(this.closing.now() - this.waitingSince)
    this.waitingSince = undefined
  }
}
