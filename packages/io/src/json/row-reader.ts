import {
  causeOf,
  closeAll,
  type Cursor,
  END,
  type Outcome,
  type Release,
  type Run,
  WAIT,
} from "@millrace/stream/internal"
import * as Cause from "effect/Cause"
import type { SavedFormat, Value } from "../columns/column.ts"
import { blankRows, type Row } from "../columns/row.ts"
import { excerpt, FormatError } from "../errors.ts"
import type { Source } from "../input/input.ts"
import { Reader, type ReadPosition } from "../input/reader.ts"
import type { Preview, Scout } from "../input/scout.ts"
import { scripted } from "../input/script.ts"
import type { TextBuffer } from "../input/text-buffer.ts"
import { fail, released, type Waiting } from "../input/waiting.ts"
import { Ambiguous, Invalid, presuming, type Reading } from "../values/choice.ts"
import { Field, hasMembers, type Members, textOf } from "./field.ts"
import type { JsonSettings } from "./options.ts"
import { ValueParser } from "./parse.ts"
import { type QuickRows, quickRowsOf } from "./quick-rows.ts"

/** A place between two rows. With `columns`, it has what they have shown of their formats. Plain data. */
export interface JsonPosition extends ReadPosition {
  readonly formats?: ReadonlyArray<SavedFormat>
}

/** All that is looked at in a source that can be read only once has to be held. */
const LIVE_BYTES = 4 * 1024 * 1024
const GLANCE_BYTES = 64 * 1024

/** What every reader of JSON shares: the definition of the row that a value stands for. Subclasses find the values. */
export abstract class RowReader extends Reader<unknown> {
  protected readonly parser: ValueParser
  protected readonly fields: ReadonlyArray<Field> | undefined
  protected quick: QuickRows | undefined = undefined
  private readonly blank: () => Row
  /** A second reader, while looking ahead. */
  private ahead: Cursor<unknown> | undefined = undefined
  private hasWarnedOfClocks = false

  constructor(
    source: Source,
    protected override readonly settings: JsonSettings,
    run: Run,
    from?: JsonPosition,
  ) {
    super(source, settings, run, from)
    const { columns, bigints = false } = settings
    this.parser = new ValueParser(bigints || columns !== undefined, (digits) => this.warnOfRounding(digits))
    this.fields = columns?.map((spec) => new Field(spec, settings, this.parser, (text) => this.warnOfClocks(text)))
    this.blank = blankRows(columns ?? [])
    from?.formats?.forEach((format, n) => (this.fields![n]!.column.format = format))
  }

  /** A reader of the values in `source`, which begins where the present row does, or else is a whole part. */
  protected abstract readerOf(source: Source, settings: JsonSettings, beginsAtRow: boolean): Cursor<unknown>

  override position(): JsonPosition | undefined {
    const position = super.position()
    return position && this.fields ? { ...position, formats: this.fields.map(({ column }) => column.format) } : position
  }

  override close(outcome: Outcome): Release {
    return closeAll([{ close: () => super.close(outcome) }, ...(this.ahead ? [this.ahead] : [])], outcome)
  }

  protected override beginPart(): void {
    this.quick = undefined
  }

  protected override catchUp(_isWarm: boolean): void {
    this.quick?.catchUp()
  }

  /** Sets up the quick path, if there are `columns`. */
  protected warm(isInArray: boolean): void {
    const { fields, parser } = this
    const { maxRowBytes } = this.settings
    this.quick = fields && quickRowsOf(this.quickInput, { fields, parser, isInArray, maxRowBytes })
  }

  /** The row for what the next `length` bytes were parsed to, or `undefined` for a bad row that is read past. */
  protected *rowOf(value: unknown, length: number): Waiting<unknown> {
    if (value instanceof Invalid) return yield* this.reject(this.text.start + length, value.detail)
    if (this.fields === undefined) return value
    if (hasMembers(value)) return yield* this.recordOf(value, length)
    return yield* this.reject(this.text.start + length, "the row is not an object or an array, so it has no columns.")
  }

  private *recordOf(members: Members, length: number): Waiting<Row | void> {
    const row = this.blank()
    for (const field of this.fields!) {
      const { name, type } = field.column
      const cell = type === "file" ? this.file : field.cellIn(members)
      if (cell instanceof Invalid) return yield* this.reject(this.text.start + length, cell.detail, name)
      let value = field.read(cell)
      if (value instanceof Ambiguous) value = yield* this.settle(field, cell, value)
      if (value instanceof Invalid || value instanceof Ambiguous) {
        const problem = value instanceof Invalid ? value.problem : value.detail
        const detail = cell === undefined ? field.absenceFrom(members) : `${excerpt(textOf(cell))} ${problem}`
        if (value instanceof Invalid) return yield* this.reject(this.text.start + length, detail, name, value.remedy)
        return fail(new FormatError({ file: this.file, line: this.text.line, column: name, detail }))
      }
      row[name] = value
    }
    return row
  }

  /**
   * Reads an ambiguous cell again, after looking for a later one that decides its column's format. A cell with a
   * presumed reading never waits for a live source, and one with a likely reading, such as `"1.234"`, gets only a glance.
   */
  private *settle(field: Field, cell: unknown, { presumption }: Ambiguous): Waiting<Reading<Value>> {
    const { numbers } = field.column
    const presumesPoint = numbers !== undefined && String(cell).includes(".")
    const isGlance = presumesPoint || presumption?.isLikely === true
    yield* this.scouting((rest, scout) =>
      this.lookAhead(field, cell, isGlance || (rest.isLive && presumption !== undefined), rest, scout),
    )
    if (presumesPoint && numbers.decimal.settled === undefined) numbers.decimal.remaining = ["."]
    return presuming(() => field.read(cell))
  }

  private *lookAhead(field: Field, cell: unknown, isGlance: boolean, rest: Preview, scout: Scout): Waiting<void> {
    let reach = isGlance ? (rest.isLive ? 0 : GLANCE_BYTES) : Infinity
    for (let part: Preview | undefined = rest; part; part = reach > 0 ? yield* later(scout, isGlance) : undefined) {
      const start = part.text.offset
      const chunks = chunksOf(part.text, Math.min(reach, part.isLive ? LIVE_BYTES : Infinity))
      const source = { name: part.file, chunks: { open: () => scripted(chunks, () => undefined) } }
      // Any bytes are text in this code page, and the cells that decide are ASCII.
      const encoding = part.charset.name ?? "windows-1252"
      const settings = { encoding, onBadRow: "skip", maxRowBytes: this.settings.maxRowBytes, bigints: true } as const
      this.ahead = this.readerOf(source, settings, part === rest)
      const isDecided = yield* decides(this.ahead, field, cell)
      yield* released(this.run, this.ahead)
      this.ahead = undefined
      if (isDecided) return
      reach -= part.text.offset - start
    }
  }

  private warnOfRounding(digits: string): void {
    const advice = this.fields === undefined ? "set bigints to true" : `use the type "bigint"`
    this.warn(
      `in line ${this.text.line}, the integer ${excerpt(digits)} is rounded to fit a number. To keep all its digits, ${advice}.`,
    )
  }

  private warnOfClocks(message: string): void {
    if (!this.hasWarnedOfClocks) this.warn(message)
    this.hasWarnedOfClocks = true
  }
}

/** What has arrived of a text, and about `reach` bytes more. */
function* chunksOf(text: TextBuffer, reach: number): Generator<Uint8Array | typeof WAIT, void, void> {
  for (const limit = text.offset + text.unread.length + reach; ; yield* text.more()) {
    const chunk = text.unread.subarray(0, limit - text.offset)
    text.start += chunk.length
    yield chunk
    if (text.ended || text.offset >= limit) return
  }
}

/** Whether one of these rows settles the format of an ambiguous cell. */
function* decides(rows: Cursor<unknown>, field: Field, cell: unknown): Waiting<boolean> {
  try {
    for (let row; (row = rows.poll()) !== END;) {
      if (row === WAIT) yield WAIT
      else if (hasMembers(row) && field.isDecidedBy(row, cell)) return true
    }
  } catch (thrown) {
    // The JSON is cut short where the reach ends. Real damage is met again in its turn, after the rows before it.
    if (!(Cause.squash(causeOf(thrown)) instanceof FormatError)) throw thrown
  }
  return false
}

/** A glance can do without a part that does not open. That fails again in its turn. */
function* later(scout: Scout, isGlance: boolean): Waiting<Preview | undefined> {
  try {
    return yield* scout.later()
  } catch (thrown) {
    if (!isGlance || Cause.hasDies(causeOf(thrown))) throw thrown
    return undefined
  }
}
