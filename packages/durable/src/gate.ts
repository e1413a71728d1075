import {
  type AnyEffect,
  Branch,
  closeAll,
  closeLater,
  type Cursor,
  END,
  isSignal,
  type Outcome,
  type Plan,
  type Polled,
  type Release,
  type Run,
  Timer,
  WAIT,
} from "@millrace/stream/internal"

export interface Pauses {
  readonly every: number
  /** Commits. It must read the source's position at the call, since the source is not stopped while the effect runs. */
  commit(): AnyEffect
  /** Tries whether the state can be saved, so that a job too short to reach a checkpoint still tells its author. */
  rehearse(): AnyEffect
}

/**
 * Stands right after the source, and stops the job there for each checkpoint. No stage reads ahead, so whenever the gate
 * is polled, every result of the rows that it has let through has reached the output: that is a consistent cut.
 *
 * The first row after a commit starts the timer, so a row costs a few comparisons, and a quiet job costs nothing.
 */
export class Gate<A> implements Cursor<A> {
  /** A branch, so that a commit can happen while the source waits. */
  private readonly source: Branch<A>
  private cursor: Cursor<A> | undefined = undefined
  /** Whether the last poll gave a row. The branch has nothing under way then, and the next can go past it. */
  private flowing = false
  private readonly timer: Timer
  private uncommitted = false
  private rehearsed = false
  private due: "commit" | "rehearse" | undefined = undefined
  private paused = false

  constructor(
    source: Plan<A>,
    private readonly pauses: Pauses,
    private readonly run: Run,
  ) {
    this.source = new Branch({ open: (child) => (this.cursor = source.open(child)) }, run)
    this.timer = new Timer(run, () => {
      this.commitSoon()
      run.wake()
    })
  }

  poll(): Polled<A> {
    if (this.paused) {
      this.paused = false
      this.run.result()
    }
    if (this.due !== undefined) return this.pause(this.due)
    const row = this.flowing ? this.cursor!.poll() : this.source.poll()
    if (isSignal(row)) {
      if (row === END) return END
      const mustAskAgain = this.flowing || this.due !== undefined
      this.flowing = false
      return mustAskAgain ? this.poll() : this.run.park()
    }
    this.flowing = true
    if (!this.uncommitted) this.startInterval()
    return row
  }

  close(outcome: Outcome): Release {
    return closeLater(() => closeAll([this.source, this.timer], outcome))
  }

  /** Commits before the next row is read. */
  commitSoon(): void {
    this.due = "commit"
  }

  private startInterval(): void {
    this.uncommitted = true
    if (!this.rehearsed) this.due = "rehearse"
    this.rehearsed = true
    this.timer.set(this.pauses.every)
  }

  private pause(purpose: "commit" | "rehearse"): typeof WAIT {
    this.due = undefined
    this.paused = true
    if (purpose === "commit") {
      this.uncommitted = false
      this.timer.clear()
    }
    return this.run.wait(this.pauses[purpose]())
  }
}
