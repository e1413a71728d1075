import { LF } from "../ascii.ts"
import type { TextBuffer } from "../input/text-buffer.ts"
import type { Help } from "./help.ts"
import { DESKS, type Helper } from "./helper.ts"
import type { Kernel } from "./kernel.ts"
import { MOST_TEXT_BYTES } from "./protocol.ts"

const LEAST_BYTES = 128
/** The reader scans the first of some pieces itself. This one lasts it until the helper has woken and done the next. */
const FIRST_BYTES = 24 * 1024

/** A piece that was given to the helper, and where it lies in the whole text. */
interface Posted {
  readonly offset: number
  readonly end: number
  readonly ticket: number
}

/**
 * Cuts the text that has arrived into pieces, and has them scanned. Those for the helper are cut at line breaks, on the
 * guess that rows begin there. A piece is used only if the reader does arrive at its start.
 */
export class Pieces {
  /** Where the last piece began, as an offset in the whole text. */
  private last: number
  private readonly posted: Array<Posted> = []

  constructor(
    private readonly text: TextBuffer,
    private readonly kernel: Kernel,
    private readonly cells: Uint8Array,
    private readonly help: Help | undefined,
  ) {
    this.last = text.offset
  }

  /** The slots of some rows from the start of the text, which hold until any reader calls again. */
  next(): Uint8Array {
    const { text, posted } = this
    const { offset, start } = text
    const used = offset - this.last
    const helper = this.help?.after(used, this.kernel)
    this.last = offset
    while (posted.length > 0 && posted[0]!.offset < offset) posted.shift()
    if (helper !== undefined && posted.length <= DESKS / 2) this.post(helper)
    const slots = posted[0]?.offset === offset ? helper?.collect(posted.shift()!.ticket) : undefined
    if (slots !== undefined) return slots
    const limit = Math.min(start + Math.min((posted[0]?.offset ?? Infinity) - offset, MOST_TEXT_BYTES), text.end)
    // Twice as much as was used of the last piece, so that little is wasted when rows are often declined.
    const wanted = start + Math.max(2 * used, LEAST_BYTES)
    const end = wanted < limit ? Math.min(text.findLineBreak(wanted) + "\r\n".length, limit) : limit
    return this.kernel.scan(text.bytes.subarray(start, end), this.cells)
  }

  /** The pieces grow with their distance from the reader, so that the helper stays ahead. */
  private post(helper: Helper): void {
    const { posted } = this
    const { bytes, start, end, offset } = this.text
    const lineNear = (at: number): number => bytes.lastIndexOf(LF, Math.min(at, end) - 1) + 1
    let from = posted.length > 0 ? start + posted.at(-1)!.end - offset : lineNear(start + FIRST_BYTES)
    while (from > start && posted.length < DESKS) {
      const to = lineNear(from + Math.min(from - start, MOST_TEXT_BYTES))
      const ticket = to > from ? helper.post(bytes.subarray(from, to), this.cells) : undefined
      if (ticket === undefined) return
      posted.push({ offset: offset + from - start, end: offset + to - start, ticket })
      from = to
    }
  }
}
