import type { Charset } from "../input/charset.ts"
import type { TextBuffer } from "../input/text-buffer.ts"
import { byteOf } from "./find-stop.ts"
import { Splitter } from "./splitter.ts"

/** The index of a column's cell, or those of the cells that it joins. A `"file"` column has none. */
export type Picked = number | ReadonlyArray<number>

/** What parts the cells of a row. */
export interface Separation {
  /** Empty where each line is one cell. */
  readonly delimiter: string
  /** Where columns are lined up with spaces, the fewest that part two cells. */
  readonly gap?: 1 | 2 | undefined
}

/** How a file's rows are laid out. Plain data, which checkpoints hold: a new field must be optional. */
export interface Layout extends Separation {
  /** The header's names, less blank ones at its end. Empty where rows are arrays. */
  readonly names: ReadonlyArray<string>
  /** How many cells a row may have that are not blank. */
  readonly width: number
  /** One for each column that is read. */
  readonly picks: ReadonlyArray<Picked>
  /** Whether spaces around a cell are no part of it, as a space after every delimiter of the header shows. */
  readonly isPadded: boolean
  /** The first bytes of the header, as Latin-1, by which it is known if it comes again. */
  readonly opening?: string | undefined
}

export const indexesOf = (picked: Picked): ReadonlyArray<number> => (typeof picked === "number" ? [picked] : picked)

export function splitterFor(
  text: TextBuffer,
  charset: Charset,
  { delimiter, gap }: Separation,
  most: number,
): Splitter {
  return new Splitter(text, charset, byteOf(delimiter), most, gap)
}
