import type { TextBuffer } from "../input/text-buffer.ts"
import type { Waiting } from "../input/waiting.ts"
import { lazily } from "../values/lazily.ts"
import { NO_VALUE, UNITS } from "../values/marks.ts"
import { COMMENTS, DATA, DESCRIPTIONS, SUMMARIES, TOTALS } from "./marks.ts"
import { Openings } from "./openings.ts"
import { fold } from "./picks.ts"
import type { Splitter } from "./splitter.ts"
import type { Table } from "./table.ts"
import { beginsTable, LAST_LINE_OF_NOTES, titleAdvice } from "./titles.ts"

/**
 * What a line is. A `"row"` is read, and may prove bad. An `"aside"` is left out, and so is all of the file from its
 * `"footer"` on. Where the rows of another table could pass for this one's, the verdict is what the error says.
 */
export type Verdict = "row" | "aside" | "footer" | { readonly refusal: string }

/** What the lines so far have shown. Plain data. A row that `openings` lacks, after a row, changes none of it. */
export interface Surroundings {
  /** How many lines below the header have described the columns, or -1 once a row has come. */
  described: number
  /** Whether a blank line has come since the last row. */
  isAfterGap: boolean
  /** Whether blank lines stand between rows here, and so end nothing. */
  hasGaps: boolean
  /** Whether totals stand among the rows here, and so are rows. */
  hasTotals: boolean
}

const MOST_DESCRIPTIONS = 3
const MOST_FOOTER_LINES = 500
const BYTE_ORDER_MARK = "\ufeff"

const RULE = /^([-_=*~`.—─])\1{2,}$/
const PLAIN_VALUE = /^[+-]?\d[\d.,:/TZ -]*$/
const WORD = lazily(String.raw`\p{L}{2}`)
const LONG_WORD_OR_BRACKET = lazily(String.raw`\p{L}{4}|^\(`)
const SENTENCE = lazily(String.raw`\p{L}{4}.* \p{L}{2}|: `)
const SUMMARY = new RegExp(`^(?:${[...TOTALS, ...SUMMARIES].join("|")})(?![^\\s:(.,=])`, "i")

/**
 * Tells the rows of a table from what stands among and below them: comments, units, the header again, totals, notes and
 * other tables. In doubt a line is a row, so that it is read or reported as bad.
 *
 * A full and valid row that follows a row is always a `"row"`, unless `openings` has it or `mayBeInNotes` holds.
 * A fast path can rely on that.
 */
export class Asides {
  readonly openings: Openings
  readonly seen: Surroundings
  /** Up to this offset, the lines are known not to be a footer. */
  private rowsUntil = 0

  constructor(
    private readonly table: Table,
    private readonly text: TextBuffer,
    seen?: Surroundings,
  ) {
    const { layout, settings, typed, columns } = table
    this.seen = { described: settings.header ? 0 : -1, isAfterGap: false, hasGaps: false, hasTotals: false, ...seen }
    const mayAddUp = !table.isTyped(0) && columns.some((column) => column.numbers !== undefined)
    const mayRepeat = typed.length === 0 && layout.names.length > 1 && layout.opening !== undefined
    const marks = [settings.comment ?? "", ...(mayAddUp ? TOTALS : []), mayRepeat ? BYTE_ORDER_MARK : ""]
    const openings = marks.map((mark) => Buffer.from(mark))
    this.openings = new Openings(mayRepeat ? [...openings, Buffer.from(layout.opening!, "latin1")] : openings)
  }

  /** Whether what was taken for one column may yet prove to be notes above a table. Then every row must be judged. */
  get mayBeInNotes(): boolean {
    if (this.text.line > LAST_LINE_OF_NOTES) return false
    const { layout, settings } = this.table
    return layout.names.length === 1 && settings.columns === undefined && settings.delimiter === undefined
  }

  passBlank(): void {
    this.seen.isAfterGap = true
  }

  /** Takes note of a line that is being passed. */
  pass(cells: Splitter, verdict: "row" | "aside"): void {
    const { seen } = this
    if (verdict === "row") {
      seen.hasGaps ||= seen.isAfterGap && seen.described < 0
      seen.hasTotals ||= this.isWatched() && cells.count > 0 && isTotal(cells.glance(0))
      seen.described = -1
    } else if (seen.described >= 0 && !this.isComment(cells)) seen.described++
    seen.isAfterGap = false
  }

  /** Judges the line that `cells` has just split, whether or not it is well formed. It leaves all unread. */
  *judge(cells: Splitter): Waiting<Verdict> {
    const { table, seen } = this
    if (table.columns.length === 0) return "row"
    if (this.isComment(cells)) return "aside"
    if (this.mayBeInNotes && (yield* beginsTable(cells))) {
      return { refusal: `this looks like the header of a table, below a title and notes. ${titleAdvice(cells.line)}` }
    }
    if (cells.fault !== "") return "row"
    const isAfterBreak = seen.isAfterGap && !seen.hasGaps
    if (this.isHeader(cells)) return table.typed.length > 0 || this.isWatched() ? "aside" : "row"
    if (seen.described >= 0) return seen.described < MOST_DESCRIPTIONS && this.describes(cells) ? "aside" : "row"
    const isNote = this.isNote(cells, isAfterBreak)
    if ((!isNote && !this.isSomeHeader(cells)) || this.text.offset < this.rowsUntil) return "row"
    if (table.isFull(cells) && table.accepts(cells) && !this.isSuspect(cells, isAfterBreak)) return "row"
    return yield* this.readOn(cells, isAfterBreak)
  }

  /** Looks past notes for the end of the file, or for another table. */
  private *readOn(first: Splitter, isAfterBreak: boolean): Waiting<Verdict> {
    const { table } = this
    let line = first
    for (let passed = 0; passed < MOST_FOOTER_LINES; passed++) {
      const isApart = isAfterBreak || passed > 0
      const isNote = this.isComment(line) || this.isNote(line, isApart)
      if (!isNote && !this.isSomeHeader(line)) break
      const next = yield* line.following()
      if (next === undefined) {
        if (isNote && line.isLast) return "footer"
        break
      }
      if (this.heads(line, next)) {
        const isAkin = this.sharesName(line)
        const mayPass = table.accepts(next)
        if (isApart && !this.isHeader(line) && (!mayPass || (isAkin && table.typed.length > 0))) return "footer"
        if (isApart || isAkin) return { refusal: secondTable(line.line) }
      }
      if (!isNote) break
      line = next
    }
    this.rowsUntil = this.text.offset + line.from
    return "row"
  }

  /** Whether `line` is the header of a table that has `next` for its first row. */
  private heads(line: Splitter, next: Splitter): boolean {
    const { table } = this
    if (!this.isSomeHeader(line) || next.count < line.filled() || this.isLabelled(next)) return false
    if (table.typed.length > 0) return next.hasData()
    // In a table of text, any row without digits looks like a header.
    const isUnlike =
      line.glances().every((name) => name !== "") && next.glances().some((cell) => PLAIN_VALUE.test(cell))
    return !table.holds(line) || isUnlike
  }

  private isWatched(): boolean {
    return this.openings.has(this.text.bytes, this.text.start)
  }

  /** Whether a row that could be read has enough against it to look further. */
  private isSuspect(cells: Splitter, isAfterBreak: boolean): boolean {
    const first = cells.glance(0)
    if (this.isWatched() && isTotal(first)) return !this.seen.hasTotals
    if (!isAfterBreak) return false
    return cells.filled() === 1 ? /: |(\S+ ){3}/.test(first) && cells.count > 1 : this.isSomeHeader(cells)
  }

  private isComment(cells: Splitter): boolean {
    const mark = COMMENTS.find((known) => cells.opensWith(known))
    if (mark === undefined) return false
    const { table } = this
    if (cells.fault !== "" || !table.isFull(cells))
      return cells.opensWith(`${mark} `) || cells.count < 2 || !table.holds(cells)
    const first = cells.glance(0)
    // A spreadsheet's #N/A or #DIV/0! is a value that went wrong.
    if (NO_VALUE.has(first.toLowerCase()) || /^#(#+|[A-Z/0]+[!?])$/.test(first) || table.accepts(cells)) return false
    // If orders are numbered like #1001, every row would be left out.
    if (this.seen.described >= 0 && /^#\d+$/.test(first)) return false
    return table.isTyped(0) || cells.opensWith(`${mark} `) || !cells.hasData()
  }

  private isHeader(cells: Splitter): boolean {
    const { layout, settings } = this.table
    const names = layout.names[0] === "" && cells.filled() < layout.names.length ? layout.names.slice(1) : layout.names
    return settings.header && names.every((name, index) => index < cells.count && cells.glance(index) === name.trim())
  }

  /** Several names, and nothing like a value. */
  isSomeHeader(cells: Splitter): boolean {
    if (cells.filled() < 2 || cells.hasData() || this.table.findsValue(cells)) return false
    return cells.glances().filter((name) => !NO_VALUE.has(name.toLowerCase())).length > 1
  }

  private sharesName(cells: Splitter): boolean {
    const names = new Set(this.table.layout.names.map(fold))
    return cells.glances().some((name) => name !== "" && names.has(fold(name)))
  }

  /** Whether the line gives the columns' units or types, or rules off the header. */
  private describes(cells: Splitter): boolean {
    const { table } = this
    const isKnown = (cell: string): boolean =>
      UNITS.has(cell) || Object.values(DESCRIPTIONS).some((form) => form.test(cell))
    if (table.typed.length === 0 || !cells.hasLineBreak) return false
    const all = cells.glances()
    if (all.some((cell) => PLAIN_VALUE.test(cell))) return false
    if (all.some((cell) => DATA.test(cell) && !isKnown(cell)) || table.findsValue(cells)) return false
    if (all.every((cell) => DESCRIPTIONS["a rule of dashes"]!.test(cell) || cell === "")) return !table.accepts(cells)
    const words = table.typed.filter((n) => !table.columns[n]!.isMissing(table.glance(cells, n)))
    return (
      words.length > 1 ||
      (words.length === 1 && (this.seen.described > 0 || all.some((cell) => !NO_VALUE.has(cell) && isKnown(cell))))
    )
  }

  /** Whether the first cell that is filled names a total or the like, or ends in a colon. */
  private isLabelled(cells: Splitter): boolean {
    let index = 0
    while (index < cells.count - 1 && cells.isBlank(index)) index++
    const label = cells.glance(index)
    if (!SUMMARY.test(label) && !label.endsWith(":") && !isTotal(label.slice(label.lastIndexOf(" ") + 1))) return false
    // In a column of names, "Max Planck" beside a bad value is a bad row.
    return index > 0 || this.table.isTyped(0) || isTotal(label) || label.endsWith(":") || !this.table.holds(cells)
  }

  /** Whether the line reads as a note or a total. One that `isApart` from the rows needs less to show for it. */
  private isNote(cells: Splitter, isApart: boolean): boolean {
    const { table } = this
    if (cells.fault !== "") return isApart && cells.count === 0
    // The commas of a sentence may put a number where a column looks for one.
    if (isApart && table.isTyped(0) && !table.isFull(cells) && /^\D{8}/.test(cells.glance(0)))
      return !table.accepts(cells)
    if (this.isLabelled(cells)) return !this.seen.hasTotals || !table.accepts(cells)
    if (
      cells.filled() > 1 &&
      (!isApart || (table.holds(cells) && (table.typed.length === 0 || table.findsValue(cells))))
    )
      return false
    const first = cells.glances().find((cell) => cell !== "") ?? ""
    if (RULE.test(first)) return cells.filled() === 1 && !table.holds(cells)
    const isProse = WORD().test(first) && /\s|:/.test(first)
    if (table.findsValue(cells) || (DATA.test(first) && !(isProse && LONG_WORD_OR_BRACKET().test(first)))) return false
    if (table.layout.names.length === 1) return isApart && isProse
    // A last line with no line break may be a row that was cut off, unless no row could begin like it.
    return (
      isApart || (isProse && (cells.hasLineBreak || cells.count > 1 || (table.isTyped(0) && SENTENCE().test(first))))
    )
  }
}

const isTotal = (label: string): boolean => TOTALS.includes(label.toLowerCase().replace(/:$/, ""))

function secondTable(header: number): string {
  return (
    `another table seems to begin here, with its header on line ${header}. To read that one, set skip to ${header - 1}. ` +
    "If these lines are notes within one table, set comment to what they begin with."
  )
}
