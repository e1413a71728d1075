import { type Cursor, END, type Run, WAIT } from "@millrace/stream/internal"
import { OPEN_ARRAY, OPEN_OBJECT } from "../ascii.ts"
import { excerpt } from "../errors.ts"
import type { Source } from "../input/input.ts"
import type { Waiting } from "../input/waiting.ts"
import { Batch } from "./batch.ts"
import { DocumentReader, NOTHING } from "./document-reader.ts"
import { listKeys, MOST_KEYS_LISTED } from "./field.ts"
import type { JsonSettings, MemberSettings } from "./options.ts"

const EVERY_MEMBER = "*"
const START_OF_NULL = 0x6e

/** The search of an open container for its part of the path. */
interface Step {
  /** The member that was last entered. */
  key: string | undefined
  /** The first few others, for an error. */
  readonly seen: Array<string>
}

/** Reads the members of the arrays or objects that a path leads to. All else is checked, and none of it is held. */
export class MemberReader extends DocumentReader {
  /** One for each open container on the way to the rows. */
  private readonly steps: Array<Step> = []
  private hasArrived = false
  /** The first dead end behind a `*`. It is an error only if every member leads to one. */
  private deadEnd: string | undefined = undefined
  /** For a reader that looks ahead, whose input begins at a row. */
  private beginsAtRow = false
  private batch: Batch | undefined = undefined

  constructor(
    source: Source,
    protected override readonly settings: MemberSettings,
    run: Run,
  ) {
    super(source, settings, run)
  }

  protected override catchUp(isWarm: boolean): void {
    const { entries, maxRowBytes } = this.settings
    if (isWarm && !entries) {
      if (this.fields) this.warm(true)
      else this.batch = new Batch(this.text, this.charset, this.parser, maxRowBytes)
    }
    super.catchUp(isWarm)
  }

  /** It is called only after a row, so the innermost container is the one that holds the rows. */
  protected override readQuickly(): unknown {
    const { batch, quick } = this
    const parsed = batch?.take()
    if (parsed !== undefined) return parsed
    const container = this.open.at(-1)
    if (container?.isObject !== false) return undefined
    if (batch !== undefined) {
      container.members += batch.fill(this.open.length)
      return batch.take()
    }
    const row = quick?.read()
    if (row !== undefined) container.members++
    return row
  }

  protected *read(): Waiting<unknown> {
    const { path, entries } = this.settings
    if (this.open.length === 0) {
      if ((yield* this.peek()) === NOTHING) this.refuse("the input is empty.")
      yield* this.arrive()
    } else if (this.beginsAtRow) {
      this.beginsAtRow = false
      yield* this.readRow()
    }
    while (this.open.length > 0) {
      const holdsRows = this.open.length > path.length
      const key = yield* this.nextMember()
      if (!holdsRows) yield* this.search(key)
      else if (key !== undefined) {
        const row = yield* this.readRow()
        if (row !== undefined) return entries ? [key, row] : row
      }
      if (this.run.mustYield()) yield WAIT
    }
    if (!this.hasArrived && this.deadEnd !== undefined) this.refuse(this.deadEnd)
    if ((yield* this.peek()) === NOTHING) return END
    return this.refuse(
      `${this.upcoming()} follows the end of the JSON. For several values, use Ndjson.read or Json.readValues.`,
    )
  }

  protected override beginPart(): void {
    super.beginPart()
    this.hasArrived = false
    this.deadEnd = this.batch = undefined
  }

  protected readerOf(source: Source, settings: JsonSettings, beginsAtRow: boolean): Cursor<unknown> {
    const { path, entries } = this.settings
    const reader = new MemberReader(source, { ...settings, path, entries }, this.run)
    if (beginsAtRow) {
      reader.open.push(...structuredClone(this.open))
      reader.steps.push(...structuredClone(this.steps))
      reader.beginsAtRow = true
    }
    if (!entries) return reader
    return {
      poll() {
        const entry = reader.poll()
        return Array.isArray(entry) ? entry[1] : entry
      },
      close: (outcome) => reader.close(outcome),
    }
  }

  /** Deals with the next member of a container on the way, or with its end. */
  private *search(key: string | undefined): Waiting<void> {
    const step = this.steps.at(-1)!
    const wanted = this.settings.path[this.steps.length - 1]!
    if (key === undefined) {
      this.steps.pop()
      if (wanted === EVERY_MEMBER || step.key !== undefined) return
      this.giveUp(`${this.here} has no ${excerpt(wanted)}. It has ${listKeys(step.seen)}.`)
    } else if (wanted === EVERY_MEMBER || (key === wanted && step.key === undefined)) {
      step.key = key
      yield* this.arrive()
    } else {
      if (step.seen.length <= MOST_KEYS_LISTED) step.seen.push(key)
      yield* this.passValue()
    }
  }

  /** Enters the next value, to which the path so far has led. */
  private *arrive(): Waiting<void> {
    const wanted = this.settings.path[this.steps.length]
    if (wanted === undefined) return yield* this.enterRows()
    if (yield* this.enter()) return void this.steps.push({ key: undefined, seen: [] })
    this.giveUp(`${this.here} is ${this.upcoming()}, which has no ${excerpt(wanted)} in it.${this.slip()}`)
    yield* this.passValue()
  }

  private *enterRows(): Waiting<void> {
    const { path, entries } = this.settings
    const first = yield* this.expectMore()
    this.hasArrived = true
    if (first === (entries ? OPEN_OBJECT : OPEN_ARRAY)) return void (yield* this.enter())
    if (first === START_OF_NULL && this.isBehindStar) return yield* this.passValue()
    const other = entries
      ? "an array. Use Json.readArray"
      : "an object. Use Json.readEntries, or Ndjson.read for one object per line"
    const found =
      first === OPEN_ARRAY || first === OPEN_OBJECT
        ? `${other}, or set path`
        : `${this.upcoming()}, not ${entries ? "an object" : "an array"}`
    const hint = path.at(-1) === EVERY_MEMBER ? " If it is itself a row, leave out the last *." : ""
    this.refuse(`${this.here} is ${found}.${this.slip() || hint}`)
  }

  private giveUp(detail: string): void {
    if (!this.isBehindStar) this.refuse(detail)
    this.deadEnd ??= detail
  }

  private get isBehindStar(): boolean {
    return this.settings.path.slice(0, this.steps.length).includes(EVERY_MEMBER)
  }

  private get here(): string {
    return this.steps.length === 0 ? "the top level" : excerpt(this.steps.map((step) => step.key).join("."))
  }
}
