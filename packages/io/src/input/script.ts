import { type Cursor, END, type Outcome, type Polled, type Release, type WAIT } from "@millrace/stream/internal"

/** A cursor written as a generator, which yields elements and `WAIT`. For sources whose elements are few or large. */
export function scripted<A>(
  steps: Generator<A | typeof WAIT, void, void>,
  close: (outcome: Outcome) => Release,
): Cursor<A> {
  return {
    poll(): Polled<A> {
      const step = steps.next()
      return step.done ? END : step.value
    },
    close,
  }
}
