import { isAscii } from "node:buffer"
import { COLON, COMMA, CR, LF, OPEN_ARRAY, OPEN_OBJECT, QUOTE, SPACE, TAB } from "../ascii.ts"
import type { Charset } from "../input/charset.ts"
import type { TextBuffer } from "../input/text-buffer.ts"
import type { ValueParser } from "./parse.ts"
import { MOST_DEPTH } from "./scanner.ts"

const LONGEST_OPENING = 48

/**
 * The quick path of an array's elements: several of them go through one `JSON.parse`, with no scan for their ends. It
 * guesses that an element begins wherever the text looks like the start of the next one. If the text up to there parses,
 * the guess was right.
 */
export class Batch {
  private values: ReadonlyArray<unknown> = []
  private taken = 0
  /** As an offset in the whole text: what lies before it did not parse, and is left to the general path. */
  private doubtfulUntil = 0

  constructor(
    private readonly text: TextBuffer,
    private readonly charset: Charset,
    private readonly parser: ValueParser,
    private readonly maxRowBytes: number,
  ) {}

  /** The next element that has been parsed, if there is one. */
  take(): unknown {
    return this.taken < this.values.length ? this.values[this.taken++] : undefined
  }

  /** Parses the elements after the next comma, in an array that is `depth` deep. It gives how many. */
  fill(depth: number): number {
    const { text } = this
    const { bytes } = text
    const comma = skipSpace(bytes, text.start)
    if (bytes[comma] !== COMMA || text.offset < this.doubtfulUntil) return 0
    // No text as short as this can be nested too deep.
    const limit = Math.min(text.end, comma + Math.min(2 * (MOST_DEPTH - depth), this.maxRowBytes))
    const opening = bytes.subarray(comma, Math.min(afterOpening(bytes, comma), limit))
    const end = comma + bytes.subarray(comma, limit).lastIndexOf(opening)
    if (end <= comma) return 0
    // In a code page, each row has its encoding judged on its own.
    const isMixed = this.charset.name === "windows-1252" && !isAscii(bytes.subarray(comma, end))
    const json = isMixed ? undefined : this.charset.decodeIfSettled(bytes, comma + 1, end)
    const values = json === undefined ? undefined : this.parser.parseQuietly(`[${json}]`)
    if (!Array.isArray(values) || values.length === 0) {
      this.doubtfulUntil = text.offset + end - text.start
      return 0
    }
    this.values = values
    this.taken = 0
    text.passTo(end)
    return values.length
  }
}

/** The end of what the elements are likely to begin with: a bracket or a quote, and an object's first key. */
function afterOpening(bytes: Buffer, comma: number): number {
  const start = skipSpace(bytes, comma + 1)
  const first = bytes[start]
  if (first !== OPEN_OBJECT) return first === OPEN_ARRAY || first === QUOTE ? start + 1 : start
  let at = start
  while (at < start + LONGEST_OPENING && bytes[at] !== COLON) at++
  return at
}

function skipSpace(bytes: Buffer, at: number): number {
  while (bytes[at] === SPACE || bytes[at] === LF || bytes[at] === CR || bytes[at] === TAB) at++
  return at
}
