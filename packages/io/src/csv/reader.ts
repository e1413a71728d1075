import { END, type Outcome, type Release, type Run, WAIT } from "@millrace/stream/internal"
import { excerpt, FormatError } from "../errors.ts"
import type { Source } from "../input/input.ts"
import { Reader, type ReadPosition } from "../input/reader.ts"
import { fail, type Waiting } from "../input/waiting.ts"
import { Ambiguous, Invalid, type Reading } from "../values/choice.ts"
import type { SavedFormat, Value } from "../columns/column.ts"
import { Asides, type Surroundings } from "./asides.ts"
import { HeaderSearch } from "./header.ts"
import { type Layout, splitterFor } from "./layout.ts"
import { LeftOut } from "./left-out.ts"
import { type Doubt, lookAhead } from "./look-ahead.ts"
import type { CsvSettings } from "./options.ts"
import { type QuickRows, quickRowsOf } from "./quick-rows.ts"
import { blankRows, type Row } from "../columns/row.ts"
import { goesOn } from "./sequel.ts"
import { type Splitter, STRAY_QUOTE } from "./splitter.ts"
import { Table } from "./table.ts"

/** A place between two rows of a CSV input, with all that has been detected up to it. Plain data. */
export interface CsvPosition extends ReadPosition {
  readonly layout: Layout
  readonly formats: ReadonlyArray<SavedFormat>
  /** The first release saved none. */
  readonly seen?: Surroundings | undefined
}

const AMID_ROWS: Surroundings = { described: -1, isAfterGap: false, hasGaps: false, hasTotals: false }

/** What is known once the header has been read. */
interface Body {
  readonly table: Table
  readonly cells: Splitter
  readonly asides: Asides
  readonly blank: () => Row
}

/** Why a row is bad. */
class Fault {
  constructor(
    readonly detail: string,
    readonly column?: string,
    readonly remedy?: string,
  ) {}
}

/** Reads CSV. This is the general path, which defines what every row means; `QuickRows` is the shortcut. */
export class CsvReader extends Reader<Row | Array<string>> {
  private body: Body | undefined = undefined
  private quick: QuickRows | undefined = undefined
  private wantsQuick = false
  /** That of the last part which had one. What it has settled carries on. */
  private earlier: Table | undefined = undefined
  /** Where to resume, until the part that it names is open. */
  private saved: CsvPosition | undefined
  private readonly leftOut = new LeftOut()
  private readonly warnedOf = new Set<string>()
  /** A column with a zone counts the rows that it sees, so a position must not include the row that is being read. */
  private formatsBeforeRow: ReadonlyArray<SavedFormat> | undefined = undefined

  constructor(
    source: Source,
    protected override readonly settings: CsvSettings,
    run: Run,
    from?: CsvPosition,
  ) {
    super(source, settings, run, from)
    this.saved = from
  }

  /** `undefined` until the header has been read. */
  override position(): CsvPosition | undefined {
    if (this.body === undefined) return undefined
    const { table, asides } = this.body
    return { ...super.position()!, layout: table.layout, formats: this.formats(table), seen: { ...asides.seen } }
  }

  override close(outcome: Outcome): Release {
    this.report()
    return super.close(outcome)
  }

  protected override beginPart(isResumed: boolean): void {
    const { saved } = this
    this.saved = undefined
    if (saved !== undefined) this.adopt(saved.layout, saved.formats, saved.seen ?? AMID_ROWS)
    if (isResumed) return
    this.earlier = this.body?.table ?? this.earlier
    this.body = this.quick = undefined
  }

  protected override readQuickly(): Row | Array<string> | undefined {
    return this.quick?.read()
  }

  protected override catchUp(isWarm: boolean): void {
    const { table, asides } = this.body!
    this.wantsQuick ||= isWarm
    if (this.wantsQuick && !asides.mayBeInNotes) {
      this.wantsQuick = false
      this.quick = quickRowsOf(this.quickInput, table, asides.openings)
    }
    this.quick?.catchUp()
  }

  protected override awaitedText(): string | undefined {
    if (!this.body?.cells.awaitsQuote) return super.awaitedText()
    return `a closing quote. If that is missing, the row is a bad row once it is longer than maxRowBytes (${this.settings.maxRowBytes}).`
  }

  protected *read(): Waiting<Row | Array<string> | typeof END> {
    const row = yield* this.readRow()
    if (row === END) this.report()
    return row
  }

  private *readRow(): Waiting<Row | Array<string> | typeof END> {
    const { text, settings, leftOut } = this
    if (this.body === undefined && !(yield* this.findTable())) return END
    const { table, cells, asides } = this.body!
    for (let isFirst = true; ; isFirst = false) {
      if (!isFirst && this.run.mustYield()) yield WAIT
      if (yield* cells.beginsWith(settings.comment)) {
        yield* this.drop(text.dropLine())
        continue
      }
      const split = yield* cells.split()
      if (split === "end") return END
      if (split === "overlong") {
        yield* this.rejectOverlong(cells.isInQuotes ? " It has a quote that may not be closed." : "")
        yield* this.drop(cells.drop())
      } else if (split === "row" && cells.filled(!table.columns.every((column) => column.acceptsBlank)) === 0) {
        asides.passBlank()
        cells.pass()
      } else {
        const verdict = yield* asides.judge(cells)
        if (typeof verdict === "object") return this.refuse(verdict.refusal)
        if (verdict !== "row") leftOut.add(text.line, verdict === "footer" ? Infinity : text.line)
        if (verdict === "footer") return END
        const row = verdict === "row" ? yield* this.takeRow(this.body!) : undefined
        asides.pass(cells, verdict)
        cells.pass()
        if (row !== undefined) return row
      }
    }
  }

  /** Reads up to the first row of a part, and tells whether it has a table. */
  private *findTable(): Waiting<boolean> {
    const { text, charset, settings, earlier } = this
    const formats = settings.columns && earlier && this.formats(earlier)
    if (
      settings.follow &&
      earlier &&
      (yield* goesOn(earlier, splitterFor(text, charset, earlier.layout, settings.maxRowBytes)))
    ) {
      this.adopt(earlier.layout, formats, AMID_ROWS)
      return true
    }
    const layout = yield* new HeaderSearch(text, charset, settings, this.file, this.run, this.leftOut).find()
    if (layout !== undefined) this.adopt(layout, formats)
    return layout !== undefined
  }

  private adopt(layout: Layout, formats: ReadonlyArray<SavedFormat> | undefined, seen?: Surroundings): void {
    const { settings, text, charset } = this
    const table = new Table(layout, settings, (message) => this.warnOnce("clocks", message))
    if (formats !== undefined) for (const [n, column] of table.columns.entries()) column.format = formats[n]!
    const asides = new Asides(table, text, seen)
    const cells = splitterFor(text, charset, layout, settings.maxRowBytes)
    this.body = { table, cells, asides, blank: blankRows(table.columns) }
  }

  /** The row that has been split, or `undefined` once it has been rejected. It stays unread. */
  private *takeRow(body: Body): Waiting<Row | Array<string> | undefined> {
    const { table, cells, asides } = body
    if (cells.quoting === "none") {
      this.warnOnce(
        "quotes",
        `the quote on line ${this.text.line} is read as text, since the lines that it would enclose are whole rows.`,
      )
    }
    if (this.settings.zone !== undefined) this.formatsBeforeRow = this.formats(table)
    let row
    if (cells.fault !== "") row = new Fault(cells.fault, table.layout.names[cells.count])
    else row = table.columns.length === 0 ? this.toArray(cells) : yield* this.toRecord(body)
    if (row instanceof Fault) yield* this.rejectRow(cells, row, asides.seen.described >= 0)
    this.formatsBeforeRow = undefined
    return row instanceof Fault ? undefined : row
  }

  private *rejectRow(cells: Splitter, { detail, column, remedy }: Fault, isFirst: boolean): Waiting<void> {
    const { start, line } = this.text
    if (this.settings.onBadRow === "skip" && cells.fault === "" && this.body!.asides.isSomeHeader(cells)) {
      this.warnOnce(
        "header",
        `line ${line} is skipped as a bad row. If it is the header of another table, that table's rows are mixed in.`,
      )
    }
    // If the options are at fault then so is every row, and skipping them all should not pass in silence.
    if (remedy !== undefined && isFirst && this.settings.onBadRow === "skip") {
      this.warn(`line ${line} is skipped: ${detail} ${remedy}`)
    }
    yield* this.reject(start + cells.length, detail, column, remedy)
  }

  private refuse(detail: string, column?: string): never {
    return fail(new FormatError({ file: this.file, line: this.text.line, column, detail }))
  }

  private formats({ columns }: Table): ReadonlyArray<SavedFormat> {
    return this.formatsBeforeRow ?? columns.map((column) => column.format)
  }

  private report(): void {
    const warning = this.leftOut.take()
    if (warning !== undefined) this.warn(warning)
  }

  private warnOnce(topic: string, message: string): void {
    if (!this.warnedOf.has(topic)) this.warn(message)
    this.warnedOf.add(topic)
  }

  private cellOf(cells: Splitter, index: number, column?: string): string | Fault {
    if (cells.isStray(index)) return new Fault(STRAY_QUOTE, column)
    return cells.cell(index) ?? new Fault(this.charset.complaint, column)
  }

  private toArray(cells: Splitter): Array<string> | Fault {
    const row = Array.from({ length: cells.count }, (_, index) => this.cellOf(cells, index))
    return row.find((cell) => cell instanceof Fault) ?? (row as Array<string>)
  }

  private *toRecord({ table, cells, asides, blank }: Body): Waiting<Row | Fault> {
    if (!table.holds(cells)) return this.misfit(table.layout, cells, asides.seen.described >= 0)
    const row = blank()
    for (const [n, column] of table.columns.entries()) {
      if (column.type === "file") {
        row[column.name] = this.file
        continue
      }
      const indexes = table.indexes[n]!
      const parts = indexes.map((index) => this.cellOf(cells, index, column.name))
      const fault = parts.find((part) => part instanceof Fault)
      if (fault !== undefined) return fault
      const cell = table.join(n, parts as Array<string>)
      let value = column.readStrictly(cell, cells.isQuoted(indexes[0]!))
      if (value instanceof Ambiguous) value = yield* this.settle({ table, n, cell, reading: value })
      if (value instanceof Invalid) return new Fault(`${excerpt(cell)} ${value.problem}`, column.name, value.remedy)
      if (value instanceof Ambiguous) return this.refuse(`${excerpt(cell)} ${value.detail}`, column.name)
      row[column.name] = value
    }
    return row
  }

  private misfit({ names }: Layout, cells: Splitter, isFirst: boolean): Fault {
    if (cells.hasStray) return new Fault(STRAY_QUOTE)
    const { header, columns } = this.settings
    const count = cells.gap === undefined ? cells.count : cells.filled()
    const counts = `the row has ${count} cell${count === 1 ? "" : "s"}, but ${header ? "the header" : "columns"} has ${names.length}.`
    if (columns === undefined && count > names.length && (isFirst || names.length === 1)) {
      const remedy = "If that is a title, set skip, or list the real header's names in the columns option."
      return names.length === 1 ? new Fault(counts, undefined, remedy) : new Fault(`${counts} ${remedy}`)
    }
    const mayBeNote = cells.filled() === 1 && cells.hasLineBreak && /\D /.test(cells.glance(0))
    return new Fault(mayBeNote ? `${counts} If it is a note, set comment to what it begins with.` : counts)
  }

  /** Reads an ambiguous cell again, after looking for a later one that decides its column's format. */
  private settle(doubt: Doubt): Waiting<Reading<Value>> {
    return this.scouting((rest, scout) => lookAhead(doubt, rest, scout, this.run))
  }
}
