import type { BadRowError } from "millrace/io"
import { LateEventError } from "millrace/timeseries"

/** What the library calls an argument or an option, and the flag that gives it. */
const FLAGS: Readonly<Record<string, string>> = {
  "tumbling: period": "--every",
  "sliding: every": "--slide",
  dateOrder: "--date-order",
  onBadRow: "--skip-bad-rows",
  checkpoints: "--checkpoint",
  input: "FILE",
  "csv: path": "FILE",
  path: "--out",
  output: "--out",
}

/** Says what went wrong in one line, in the terms of the command line. */
export function explain(error: unknown): string {
  if (error instanceof LateEventError) {
    return `The row at ${new Date(error.time).toISOString()} came after its window closed. Raise --grace, or leave it out.`
  }
  return (error as Error).message
    .replace(/^\w+\.(\w+: (\w+))/, (_, full, argument) => FLAGS[full] ?? FLAGS[argument] ?? `--${argument}`)
    .replace(
      /(?<=\bset )(dateOrder|decimal|delimiter|encoding|onBadRow)\b/gi,
      (option) => FLAGS[option] ?? `--${option}`,
    )
    .replace(/^--window( .*) size and every, or raise limit/, "--slide$1 --every and --slide")
    .replace(/ or a number of milliseconds| To read it as null[^.]*\./, "")
    .replace(/ To specify a positional argument.*/, " See --help.")
    .replaceAll("\n", " ")
}

export function reportSkipped({ line, detail }: BadRowError): void {
  console.error(`rollup: skipped line ${line}: ${detail}`)
}
