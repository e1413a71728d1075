import { constants } from "node:os"
import { isatty } from "node:tty"

const SIGNALS = ["SIGINT", "SIGTERM"] as const

/** A terminal sends Ctrl-C to npm as well as to its script, and npm passes it on. That echo is no second signal. */
const ECHO_MS = 250

/** Calls `onFirst` with the exit code of the first signal, and exits on the second. Gives a way to stop listening. */
export function onStopSignal(onFirst: (code: number) => void): () => void {
  const isAtTerminal = [0, 1, 2].some(isatty)
  let first: { readonly signal: string; readonly at: number } | undefined
  const listener = (signal: (typeof SIGNALS)[number]): void => {
    const code = 128 + constants.signals[signal]
    if (first === undefined) {
      first = { signal, at: performance.now() }
      return onFirst(code)
    }
    const isEcho = isAtTerminal && signal === first.signal && performance.now() - first.at < ECHO_MS
    if (!isEcho) process.exit(code)
  }
  for (const signal of SIGNALS) process.on(signal, listener)
  return () => SIGNALS.forEach((signal) => process.off(signal, listener))
}
