import type * as Clock from "effect/Clock"
import type { WindowMachine } from "./machine.ts"

/** How the clock moves a machine's watermark. */
export interface Pace<A> {
  /** The source has been waited for that much longer, in vain. */
  waited(millis: number): void
  /** Brings the watermark up to the present. */
  catchUp(): void
  /** How long until it is worth calling `catchUp`, or `Infinity`. */
  delay(): number
  /** Counts an event, after `catchUp`. */
  push(event: A): void
}

/** An event happens when it is read, and the watermark is the clock. */
export class ProcessingTime<A> implements Pace<A> {
  private now = -Infinity

  constructor(
    private readonly machine: WindowMachine<A, unknown, unknown>,
    private readonly clock: Clock.Clock,
  ) {}

  waited(): void {}

  catchUp(): void {
    // A clock that is set back must not make events late.
    this.now = Math.max(this.now, this.clock.currentTimeMillisUnsafe())
    this.machine.advance(() => this.now)
  }

  delay(): number {
    const slack = this.machine.slack()
    return slack === Infinity ? slack : Math.max(0, this.now + slack - this.clock.currentTimeMillisUnsafe())
  }

  push(event: A): void {
    this.machine.pushAt(event, this.now)
  }
}

/** Events carry their time. A silence of `idle` or longer moves the watermark on by its whole length. */
export class EventTime<A> implements Pace<A> {
  private silence = 0
  /** How much of the silence the watermark has been moved by, if it has been. */
  private passed: number | undefined = undefined

  constructor(
    private readonly machine: WindowMachine<A, unknown, unknown>,
    private readonly idle: number,
  ) {}

  waited(millis: number): void {
    this.silence += millis
  }

  catchUp(): void {
    if (!this.isIdle) return
    const millis = Math.round(this.silence) - (this.passed ?? 0)
    this.passed = Math.round(this.silence)
    this.machine.advance((latest) => latest + millis)
  }

  delay(): number {
    const next = this.passed === undefined ? this.idle : this.passed + Math.ceil(this.machine.slack())
    return Math.max(0, next - this.silence)
  }

  push(event: A): void {
    this.silence = 0
    this.passed = undefined
    this.machine.push(event)
  }

  /** The silence is a sum of differences, which may fall a rounding error short. */
  private get isIdle(): boolean {
    return this.silence >= this.idle - 1e-3
  }
}
