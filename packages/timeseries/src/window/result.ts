/** What a window's events came to. It covers `[start, end)`, in epoch milliseconds. */
export interface WindowResult<B, K = undefined> {
  readonly key: K
  readonly start: number
  readonly end: number
  readonly value: B
  /** Marks a window that is still open, and will be emitted again. */
  readonly interim?: true
  /** Marks a window that held no event, whose `value` is what the collector gives for nothing. */
  readonly empty?: true
}
