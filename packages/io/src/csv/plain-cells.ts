import { generateOnce } from "@millrace/base"
import { SPACE } from "../ascii.ts"
import type { Chunk } from "../output/chunk.ts"
import { putNumber, putPlain, putTime } from "../output/put.ts"

const marking = (pattern: RegExp): Uint8Array =>
  Uint8Array.from({ length: 0x80 }, (_, code) => Number(pattern.test(String.fromCharCode(code))))

const PLAIN = marking(/[^\p{Cc}",;|]/u)
const PLAIN_AT_START = marking(/[^ =+\-@]/)

/** The room for a cell and its delimiter. Node encodes a longer text faster than a loop here would. */
const CELL_BYTES = 64
/** Past this, a generated function would be too large to be optimised. */
const MOST_COLUMNS = 100

/** As `PlainCells.add`, for a plain object that has just the columns, in order. For any other it gives `false`. */
export type AddRecord = (row: object, chunk: Chunk, cells: PlainCells) => boolean

/** The quick path of writing CSV: the cells that need neither quotes nor escapes go straight into bytes. */
export class PlainCells {
  /** `undefined` for a delimiter that can be part of a number or a time. */
  static between(delimiter: string, textOf: (value: unknown) => string): PlainCells | undefined {
    return /^[\t ,;|^~]$/.test(delimiter) ? new PlainCells(delimiter.charCodeAt(0), textOf) : undefined
  }

  readonly isPlain: Uint8Array = PLAIN.slice()

  /** `textOf` makes any other cell. */
  private constructor(
    readonly delimiter: number,
    readonly textOf: (value: unknown) => string,
  ) {
    this.isPlain[delimiter] = 0
  }

  /** Adds each value, and a delimiter after it. */
  add(values: ReadonlyArray<unknown>, chunk: Chunk): void {
    for (const value of values) {
      chunk.reserve(CELL_BYTES)
      const end = putCell(chunk.view, chunk.length, value, this.isPlain)
      if (end >= 0) chunk.length = end
      else chunk.addText(this.textOf(value))
      chunk.addByte(this.delimiter)
    }
  }
}

/**
 * Writes out `add` and `putCell` for each column, so that each has its own test of a value's type, which mostly goes one
 * way. The text is fixed fragments, numbers and the columns' names as strings.
 */
export function compileRecord(columns: ReadonlyArray<string>): AddRecord | undefined {
  if (columns.length > MOST_COLUMNS) return undefined
  const room = columns.length * CELL_BYTES
  const cellCode = (name: string): string => `
    value = row[${JSON.stringify(name)}]
    end =
      typeof value === "number" ? putNumber(view, at, value) :
      typeof value === "string" ? putString(view, at, value, cells.isPlain) :
      value === null || value === undefined ? at :
      value.constructor === Date && value instanceof Date ? putTime(view, at, value.getTime()) : -1
    if (end < 0) {
      chunk.length = at
      chunk.addText(cells.textOf(value))
      chunk.reserve(${room})
      view = chunk.view
      end = chunk.length
    }
    view.setUint8(end, cells.delimiter)
    at = end + 1`
  const body = `
    if (row?.constructor !== Object || !hasExactly(row, columns)) return false
    chunk.reserve(${room})
    let { view, length: at } = chunk, value, end
    ${columns.map(cellCode).join("")}
    chunk.length = at
    return true`
  return generateOnce({ columns: [...columns], hasExactly, putNumber, putString, putTime }, "row, chunk, cells", body)
}

const { hasOwnProperty } = Object.prototype

/** Whether these are the row's own fields, in order. Inside `for…in` the engine checks and reads a field with no lookup. */
export function hasExactly(row: object, names: ReadonlyArray<string>): boolean {
  let count = 0
  for (const name in row) if (name !== names[count++] || !hasOwnProperty.call(row, name)) return false
  return count === names.length
}

function putCell(view: DataView, at: number, value: unknown, isPlain: Uint8Array): number {
  if (typeof value === "number") return putNumber(view, at, value)
  if (typeof value === "string") return putString(view, at, value, isPlain)
  if (value === null || value === undefined) return at
  return value instanceof Date && value.constructor === Date ? putTime(view, at, value.getTime()) : -1
}

function putString(view: DataView, at: number, text: string, isPlain: Uint8Array): number {
  const { length } = text
  if (length === 0) return at
  const hasPlainEnds = PLAIN_AT_START[text.charCodeAt(0)] === 1 && text.charCodeAt(length - 1) !== SPACE
  return hasPlainEnds && length < CELL_BYTES ? putPlain(view, at, text, isPlain) : -1
}
