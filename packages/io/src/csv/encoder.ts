import { checkOneOf, checkOptions, describe, warnOfMisspeltColumns, wrongType } from "@millrace/base"
import { compilation } from "@millrace/stream/internal"
import { LF } from "../ascii.ts"
import { excerpt } from "../errors.ts"
import { stringify, UNAWAITED } from "../json/stringify.ts"
import type { Chunk } from "../output/chunk.ts"
import { checkWellFormed, type Encoder, Unwritable } from "../output/encoding.ts"
import { checkDelimiter } from "./options.ts"
import { type AddRecord, compileRecord, hasExactly, PlainCells } from "./plain-cells.ts"

/** The options of `Csv.encode`, `Csv.write` and `Csv.writeBy`. */
export interface EncodeOptions {
  /**
   * The fields to write, in order. By default they are those of the first row, and a later row with any other field is
   * an error.
   */
  readonly columns?: ReadonlyArray<string> | undefined
  /** `false` writes no header. */
  readonly header?: boolean | undefined
  /** The default is a comma, or a tab for a path that ends in `.tsv`. */
  readonly delimiter?: string | undefined
  /** `false` writes text as it is, even if a spreadsheet would run it as a formula. */
  readonly escapeFormulas?: boolean | undefined
}

export interface EncodeSettings {
  readonly columns: ReadonlyArray<string> | undefined
  readonly header: boolean
  readonly delimiter: string
  readonly escapeFormulas: boolean
}

export const ENCODE_OPTIONS = ["columns", "header", "delimiter", "escapeFormulas"] as const

/** `more` names the other options of the call. */
export function encodeSettings(
  caller: string,
  options: EncodeOptions,
  more: ReadonlyArray<string> = [],
): EncodeSettings {
  checkOptions(`${caller}: options`, options, [...ENCODE_OPTIONS, ...more])
  const { columns, header = true, delimiter = ",", escapeFormulas = true } = options
  const isList = Array.isArray(columns) && columns.length > 0 && columns.every((name) => typeof name === "string")
  if (columns !== undefined && !isList) throw wrongType(`${caller}: columns`, "an array of one or more names", columns)
  return {
    columns,
    header: checkOneOf(`${caller}: header`, header, [true, false]),
    delimiter: checkDelimiter(`${caller}: delimiter`, delimiter),
    escapeFormulas: checkOneOf(`${caller}: escapeFormulas`, escapeFormulas, [true, false]),
  }
}

/** What an encoder has written so far, as far as it bears on the rest. Plain data. */
export interface CsvEncoderState {
  readonly hasBegun: boolean
  readonly columns: ReadonlyArray<string> | null
}

/** The full-width signs start a formula too, where Excel runs in an East Asian language. */
const FORMULA = /^(?:[\t\r]|\s*[=+\-@＝＋－＠])/
const PLAIN_NUMBER = /^[+-]?(?:\d+(?:[.,]\d*)?|\.\d+)(?:e[+-]?\d+)?$/i
/** A reader trims spaces outside quotes. Any delimiter is quoted, lest a reader or a spreadsheet split the cell there. */
const NEEDS_QUOTES = /["\r\n,;\t|]|^\s|\s$/
/** On the very first line, these would pass for Excel's `sep=` line, a zip archive or UTF-16. */
const MISLEADING_START = /^(?:"?sep=."?\W*$|PK\p{Cc}|.?\0)/iu

/** Writes records under a header, and arrays as they are. */
export class CsvEncoder implements Encoder<object> {
  private hasBegun: boolean
  private columns: ReadonlyArray<string> | undefined
  private known: ReadonlySet<string> | undefined = undefined
  private readonly plain: PlainCells | undefined
  private addRecord: AddRecord | undefined = undefined
  /** Counts only those that `addRecord` did not take. */
  private rows = 0

  /** With the `state` of an earlier encoder, it goes on where that one stopped, and repeats no header. */
  constructor(
    private readonly settings: EncodeSettings,
    state?: CsvEncoderState,
  ) {
    this.hasBegun = state?.hasBegun ?? false
    this.columns = state?.columns ?? settings.columns
    this.plain = PlainCells.between(settings.delimiter, (value) => this.cell(value, false))
  }

  get state(): CsvEncoderState {
    return { hasBegun: this.hasBegun, columns: this.columns ?? null }
  }

  encode(row: object): string {
    const cells = this.cellsOf(row)
    return this.begin() + this.line(cells)
  }

  write(row: object, chunk: Chunk): void {
    const { columns, plain } = this
    if (plain === undefined || !this.hasBegun) return chunk.addText(this.encode(row))
    const start = chunk.length
    const count = this.addRecord?.(row, chunk, plain) ? columns!.length : this.addCells(row, chunk, plain)
    if (chunk.length - start > count) return void chunk.view.setUint8(chunk.length - 1, LF)
    // No cell has any text.
    chunk.length = start
    chunk.addText(this.encode(row))
  }

  /** An empty stream still gets its header, if the columns are known. */
  end(): string {
    return this.begin()
  }

  /** Gives the number of cells. */
  private addCells(row: object, chunk: Chunk, plain: PlainCells): number {
    const cells = this.cellsOf(row)
    if (this.rows++ === compilation.after && this.columns !== undefined) this.addRecord = compileRecord(this.columns)
    plain.add(cells, chunk)
    return cells.length
  }

  private begin(): string {
    return this.hasBegun || !this.settings.header || this.columns === undefined ? "" : this.line(this.columns, true)
  }

  private cellsOf(row: object): ReadonlyArray<unknown> {
    if (typeof row !== "object" || row === null) throw new Unwritable(`${describe(row)} is not a record or an array`)
    if (row instanceof Promise) throw new Unwritable(UNAWAITED)
    return Array.isArray(row) ? row : this.fieldsOf(row as Record<string, unknown>)
  }

  private fieldsOf(row: Record<string, unknown>): Array<unknown> {
    const columns = (this.columns ??= Object.keys(row))
    if (hasExactly(row, columns)) return valuesOf(row, columns.length)
    if (this.settings.columns === undefined) {
      this.known ??= new Set(columns)
      for (const name of Object.keys(row)) {
        if (this.known.has(name) || row[name] === undefined) continue
        throw new Unwritable(`it has the field ${excerpt(name)}, which the first row lacks. Set columns`)
      }
    } else if (!this.hasBegun) warnOfMisspeltColumns(columns, row)
    // A missing `constructor` is an empty cell, but a getter of the row's class is a field.
    return columns.map((name) => (name in Object.prototype && !Object.hasOwn(row, name) ? undefined : row[name]))
  }

  private line(cells: ReadonlyArray<unknown>, isHeader = false): string {
    if (cells.length === 0) throw new Unwritable("it has no cells")
    let line = ""
    for (let index = 0; index < cells.length; index++) {
      if (index > 0) line += this.settings.delimiter
      line += this.cell(cells[index], isHeader)
    }
    // Without a pair of quotes, a row of empty cells would be a blank line to a reader.
    if (line.length < cells.length) line = `""${line}`
    if (!this.hasBegun && MISLEADING_START.test(line)) line = `\n${line}`
    this.hasBegun = true
    return `${line}\n`
  }

  private cell(value: unknown, isHeader: boolean): string {
    const { delimiter, escapeFormulas } = this.settings
    let text = textOf(value)
    if (typeof value === "number" && !text.includes(delimiter)) return text
    if (escapeFormulas && typeof value !== "number" && FORMULA.test(text) && !PLAIN_NUMBER.test(text)) text = `'${text}`
    const needsQuotes =
      NEEDS_QUOTES.test(checkWellFormed(text)) || text.includes(delimiter) || (isHeader && text === "")
    return needsQuotes ? `"${text.replaceAll('"', '""')}"` : text
  }
}

function valuesOf(row: Record<string, unknown>, count: number): Array<unknown> {
  const values = Array<unknown>(count)
  let index = 0
  for (const name in row) values[index++] = row[name]
  return values
}

function textOf(value: unknown): string {
  if (typeof value === "string") return value
  if (typeof value === "number") return Object.is(value, -0) ? "-0" : String(value)
  if (value === null || value === undefined) return ""
  if (typeof value === "bigint") return String(value)
  if (!(value instanceof Date)) return stringify(value)
  if (Number.isNaN(value.getTime())) throw new Unwritable("it holds an invalid Date")
  return value.toISOString()
}
