import { type Release, type Run, Timer } from "@millrace/stream/internal"

const PATIENCE_MS = 5000

/** Warns, once in a run, of a reader that holds rows back for long. On a live input that would look like silence. */
export class HoldUp {
  private timer: Timer | undefined = undefined
  private reason = ""
  private hasWarned = false

  constructor(
    private readonly run: Run,
    private readonly warn: (reason: string) => void,
  ) {}

  /** Notes what the reader is waiting for, or `undefined` if it holds nothing back. */
  note(reason: string | undefined): void {
    if (reason === undefined || this.hasWarned) return this.timer?.clear()
    this.reason = reason
    this.timer ??= new Timer(this.run, () => {
      this.hasWarned = true
      this.warn(this.reason)
    })
    if (!this.timer.isSet) this.timer.set(PATIENCE_MS)
  }

  close(): Release {
    return this.timer?.close()
  }
}
