import * as ascii from "../ascii.ts"
import type { TextBuffer } from "../input/text-buffer.ts"

const { BACKSLASH, CLOSE_ARRAY, CLOSE_OBJECT, COLON, COMMA, CR, LF, OPEN_ARRAY, OPEN_OBJECT, QUOTE, SPACE } = ascii

/** Deeper values would overflow the stack of most code that walks them, `JSON.stringify` included. */
export const MOST_DEPTH = 1000
export const TOO_DEEP = `the JSON is nested more than ${MOST_DEPTH} levels deep.`

export type Scan = "whole" | "incomplete" | "too deep" | "broken string"

/**
 * Finds where the JSON value at the start of a buffer ends, by its quotes and brackets alone; `JSON.parse` judges the
 * rest. Each byte is looked at once however the value arrives.
 */
export class ValueScanner {
  /** How far it has come, from the buffer's `start`. */
  length = 0
  /** The line breaks that it has passed. */
  breaks = 0
  private depth = 0
  private room = MOST_DEPTH
  private isInString = false
  private previous = 0

  constructor(private readonly text: TextBuffer) {}

  /** Whether it is in a number or a word, which the end of the input ends too. */
  get isBare(): boolean {
    return this.depth === 0 && !this.isInString
  }

  /** Starts on a value that stands inside `depth` others, `from` bytes into the buffer. */
  begin(depth: number, from = 0): void {
    this.length = from
    this.breaks = this.depth = this.previous = 0
    this.room = MOST_DEPTH - depth
    this.isInString = false
  }

  advance(end: number): Scan {
    const { bytes, start } = this.text
    let { depth, isInString, previous } = this
    let scan: Scan = "incomplete"
    let at = start + this.length
    for (; at < end && scan === "incomplete"; at++) {
      let byte = bytes[at]!
      if (isInString) {
        if (byte === LF || byte === CR) scan = "broken string"
        // An escaped character ends nothing, and escapes nothing in its turn.
        else if (previous === BACKSLASH) byte = 0
        else if (byte === QUOTE) {
          isInString = false
          if (depth === 0) scan = "whole"
        }
      } else if (depth === 0 && endsBareValue(byte)) {
        scan = "whole"
        break
      } else if (byte === QUOTE) isInString = true
      else if (byte === OPEN_ARRAY || byte === OPEN_OBJECT) {
        if (++depth > this.room) scan = "too deep"
      } else if (byte === CLOSE_ARRAY || byte === CLOSE_OBJECT) {
        if (--depth === 0) scan = "whole"
      } else if (byte === CR || (byte === LF && previous !== CR)) this.breaks++
      previous = byte
    }
    this.length = at - start
    this.depth = depth
    this.isInString = isInString
    this.previous = previous
    return scan
  }

  /** Moves the buffer past all that has been scanned. The scan can go on from there. */
  pass(): void {
    this.text.start += this.length
    this.text.line += this.breaks
    this.length = this.breaks = 0
  }
}

function endsBareValue(byte: number): boolean {
  return byte <= SPACE || byte === COMMA || byte === COLON || byte === CLOSE_ARRAY || byte === CLOSE_OBJECT
}
