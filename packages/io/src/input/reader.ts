import {
  type Cursor,
  type END,
  type Outcome,
  type Polled,
  type Release,
  type Run,
  WAIT,
} from "@millrace/stream/internal"
import * as Effect from "effect/Effect"
import * as Predicate from "effect/Predicate"
import * as References from "effect/References"
import { BadRowError, FormatError } from "../errors.ts"
import { Charset, type CharsetName } from "./charset.ts"
import type { Source } from "./input.ts"
import { OpenedSource } from "./opened.ts"
import type { ReadSettings } from "./options.ts"
import { BEGINNING, TextBuffer, type TextPosition } from "./text-buffer.ts"
import { awaited, fail, performed, type Waiting } from "./waiting.ts"

/** All that a reader needs to go on from between two rows. Plain data. */
export interface ReadPosition extends TextPosition {
  readonly charset: CharsetName | null
}

/** How much of a row that is too long its error holds. */
const OVERLONG_EXCERPT_BYTES = 1024

/**
 * A cursor over the rows of some text. `readQuickly` takes an ordinary row that has wholly arrived; everything else,
 * from opening the input to reporting a bad row, is left to `read`.
 */
export abstract class Reader<A> implements Cursor<A> {
  protected readonly opened: OpenedSource
  protected readonly text: TextBuffer
  protected readonly charset: Charset
  private task: Waiting<A | typeof END> | undefined
  /** Where the row that is being dropped began. */
  private dropping: TextPosition | undefined = undefined

  constructor(
    source: Source,
    protected readonly settings: ReadSettings,
    protected readonly run: Run,
    from?: ReadPosition,
  ) {
    this.opened = new OpenedSource(source, run)
    this.text = new TextBuffer({ next: () => this.opened.blocks.next() }, from ?? BEGINNING)
    this.charset = new Charset(from?.charset ?? undefined, () =>
      this.warn("the text is not UTF-8, and is read as Windows-1252. If it has another code page, set encoding."),
    )
    this.task = this.begin()
  }

  protected readQuickly(): A | undefined {
    return undefined
  }

  protected abstract read(): Waiting<A | typeof END>

  poll(): Polled<A> {
    if (this.task === undefined) {
      if (this.run.mustYield()) return WAIT
      const row = this.readQuickly()
      if (row !== undefined) return row
      this.task = this.read()
    }
    const step = this.task.next()
    if (step.done) this.task = undefined
    return step.value
  }

  close(outcome: Outcome): Release {
    return this.opened.close(outcome)
  }

  /** After the last row that was handed out, or after the blank and bad rows that followed it. */
  position(): ReadPosition | undefined {
    return { ...(this.dropping ?? this.text.position), charset: this.charset.name ?? null }
  }

  protected get file(): string {
    return this.opened.source.name
  }

  /** Opens the source as text, `offset` bytes in. Tells whether it is known to be UTF-8. */
  protected *openAt(opened: OpenedSource, offset: number): Waiting<boolean> {
    yield* opened.open()
    yield* opened.decompress()
    const isUtf8 = yield* opened.decode(this.settings.encoding)
    if (yield* opened.blocks.skip(offset)) return isUtf8
    return fail(new FormatError({ file: this.file, detail: "the input is shorter than when it was last read." }))
  }

  /** Does as `onBadRow` says with the unread text up to `end`. It leaves that text unread. */
  protected *reject(end: number, detail: string, column?: string): Waiting<void> {
    const { onBadRow } = this.settings
    if (onBadRow === "skip") return
    const { bytes, start, line } = this.text
    const error = new BadRowError({ file: this.file, line, column, text: this.charset.show(bytes, start, end), detail })
    if (onBadRow === "fail") fail(error)
    const handled = onBadRow(error)
    if (Effect.isEffect(handled)) yield* performed(this.run, handled)
    else if (Predicate.isPromiseLike(handled)) yield* awaited(this.run, handled)
  }

  /** As `reject`, for a row past `maxRowBytes`. */
  protected *rejectOverlong(hint = ""): Waiting<void> {
    const { start, end } = this.text
    const { maxRowBytes } = this.settings
    const detail = `the row is longer than maxRowBytes (${maxRowBytes}).${hint}`
    yield* this.reject(Math.min(end, start + Math.min(maxRowBytes, OVERLONG_EXCERPT_BYTES)), detail)
  }

  /** Drops a row whose end may be far off. Meanwhile `position` stays at its start. */
  protected *drop(dropping: Waiting<void>): Waiting<void> {
    this.dropping = this.text.position
    yield* dropping
    this.dropping = undefined
  }

  /** On standard error, since standard output may be where the rows are going. */
  protected warn(message: string): void {
    const warning = Effect.logWarning(`${this.file}: ${message}`)
    Effect.runForkWith(this.run.context)(Effect.provideService(warning, References.LogToStderr, true))
  }

  private *begin(): Waiting<A | typeof END> {
    if (yield* this.openAt(this.opened, this.text.offset)) this.charset.name = "utf-8"
    if (this.opened.progress !== undefined) this.run.progress = this.opened.progress
    return yield* this.read()
  }
}
