import { checkLimit, checkOneOf, checkOptions, checkString, outOfRange, wrongType } from "@millrace/base"
import type { BadRowError } from "../errors.ts"
import { type Input, type Source, sourceOf } from "./input.ts"

/** The options of every reader of rows. `H` is what the `onBadRow` handler returns. */
export interface ReadOptions<H = void> {
  /** Any label that `TextDecoder` knows, such as `"windows-1251"` or `"shift_jis"`. A byte-order mark overrides it. */
  readonly encoding?: string | undefined
  /** `"fail"` (the default), `"skip"`, or a handler. If that returns a promise or an Effect, reading waits for it. */
  readonly onBadRow?: "fail" | "skip" | ((error: BadRowError) => H) | undefined
  /** A longer row is a bad one, and is refused before the rest of it is read. The default is 16 MiB. */
  readonly maxRowBytes?: number | undefined
}

/** The option of the readers whose rows end with a line. */
export interface FollowOptions {
  /** Goes on reading a file as it grows, through rotation and truncation. Only complete lines are emitted. */
  readonly follow?: boolean | undefined
}

export interface ReadSettings {
  readonly follow?: boolean
  /** Whether `encoding` or `onBadRow` was given. */
  readonly isStrict?: boolean
  readonly encoding: string | undefined
  readonly onBadRow: "fail" | "skip" | ((error: BadRowError) => unknown)
  readonly maxRowBytes: number
}

export const DEFAULT_MAX_ROW_BYTES = 16 * 1024 * 1024
/** A row must fit in a string. */
const MOST_ROW_BYTES = 500 * 1024 * 1024

/** `more` names the other options of the call. */
export function readSettings(
  caller: string,
  options: ReadOptions<unknown> & FollowOptions,
  more: ReadonlyArray<string> = [],
): ReadSettings {
  checkOptions(`${caller}: options`, options, [...more, "encoding", "onBadRow", "maxRowBytes"])
  const { encoding, onBadRow = "fail", maxRowBytes = DEFAULT_MAX_ROW_BYTES } = options
  checkOnBadRow(caller, onBadRow)
  const follow = more.includes("follow") && checkOneOf(`${caller}: follow`, options.follow ?? false, [true, false])
  return {
    follow,
    isStrict: (encoding ?? options.onBadRow) !== undefined,
    encoding: encoding === undefined ? undefined : checkEncoding(`${caller}: encoding`, encoding),
    onBadRow,
    maxRowBytes: Math.min(checkLimit(`${caller}: maxRowBytes`, maxRowBytes, 1), MOST_ROW_BYTES),
  }
}

/** The input of a reader that takes `follow`. */
export function sourceFor(caller: string, input: Input<unknown, unknown>, { follow }: ReadSettings): Source {
  const source = sourceOf(`${caller}: input`, input)
  if (!follow || (source.chunks ?? source.list) === undefined) return source
  throw wrongType(`${caller}: input, with follow,`, "the path of one file", input)
}

function checkEncoding(name: string, label: string): string {
  checkString(name, label)
  try {
    return new TextDecoder(label).encoding
  } catch {
    throw outOfRange(name, `an encoding that TextDecoder knows, such as "utf-8" or "windows-1251"`, label)
  }
}

export function checkOnBadRow(caller: string, onBadRow: unknown): void {
  if (typeof onBadRow === "function" || onBadRow === "fail" || onBadRow === "skip") return
  throw outOfRange(`${caller}: onBadRow`, `"fail", "skip" or a function`, onBadRow)
}
