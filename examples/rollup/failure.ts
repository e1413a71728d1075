import { LateEventError } from "millrace/timeseries"

/** Says what went wrong in one line, in the terms of the command line, and sets the exit code. */
export function reportFailure(error: Error): void {
  // As with `| head`: the reader has all that it wants.
  if ("code" in error && error.code === "EPIPE") return
  console.error(`rollup: ${explain(error).replaceAll("\n", " ")}`)
  process.exitCode = 1
}

function explain(error: Error): string {
  if (error instanceof LateEventError) {
    return `The row at ${new Date(error.time).toISOString()} came after its window closed. Raise --grace, or leave it out.`
  }
  return error.message
    .replace(/^Window\.\w+: (\w+)/, (_, argument) => `--${argument === "period" ? "every" : argument}`)
    .replace(/ To specify a positional argument.*/, " See --help.")
}
