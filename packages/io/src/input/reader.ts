import {
  causeOf,
  closeAll,
  END,
  type Cursor,
  type Outcome,
  type Polled,
  type Release,
  type Run,
  WAIT,
} from "@millrace/stream/internal"
import * as Cause from "effect/Cause"
import * as Effect from "effect/Effect"
import * as Predicate from "effect/Predicate"
import { BadRowError, FormatError } from "../errors.ts"
import { Help } from "../quick/help.ts"
import type { QuickInput } from "../quick/scanned-rows.ts"
import { LARGE_BLOCK_BYTES } from "./blocks.ts"
import { Charset, type CharsetName } from "./charset.ts"
import { HoldUp } from "./hold-up.ts"
import type { Source } from "./input.ts"
import type { ReadSettings } from "./options.ts"
import { FileParts, type Part, type PartPlace, type Parts } from "./parts.ts"
import { type Preview, Scout } from "./scout.ts"
import { BEGINNING, TextBuffer, type TextPosition } from "./text-buffer.ts"
import { awaited, fail, performed, released, type Waiting } from "./waiting.ts"
import { warn } from "./warn.ts"

/** All that a reader needs to go on from between two rows. Plain data. */
export interface ReadPosition extends TextPosition, PartPlace {
  readonly charset: CharsetName | null
}

/** How far to read on for a checksum that would explain a bad row. */
const MOST_VERIFIED_BYTES = 64 * 1024 * 1024

/** How much of a row that is too long its error holds. */
const OVERLONG_EXCERPT_BYTES = 1024

/**
 * A quick path costs a tiny file more than it saves. It is set up once a part has given more than `rows` rows, or
 * sooner if a row leaves more than `bytes` unread.
 */
export const warmUp = { rows: 8, bytes: 512 }

/**
 * A cursor over the rows of some text. `readQuickly` takes an ordinary row that has wholly arrived; everything else,
 * from opening the input to reporting a bad row, is left to `read`.
 *
 * A format reads one part of the input, and says `END` at the end of it. The reader then puts the next part into the
 * same `text`, and calls `beginPart`.
 */
export abstract class Reader<A> implements Cursor<A> {
  protected readonly text: TextBuffer
  protected readonly charset: Charset
  private readonly help = new Help(() => this.part?.opened.whole?.total ?? 0)
  private readonly holdUp: HoldUp
  private parts: Parts | undefined = undefined
  private part: Part | undefined = undefined
  private scout: Scout | undefined = undefined
  private task: Waiting<A | typeof END> | undefined
  /** Whether `text` holds no part: before the first, between two, or after the last. */
  private isBetweenParts = true
  /** How many rows this part has given before its quick path. `undefined` once that has been set up. */
  private coldRows: number | undefined = 0
  /** Where the row that is being dropped began. */
  private dropping: TextPosition | undefined = undefined

  /** `passed` is where to start, and from then on the end of the last part that had a position. */
  constructor(
    private readonly source: Source,
    protected readonly settings: ReadSettings,
    protected readonly run: Run,
    private passed?: ReadPosition,
  ) {
    this.text = new TextBuffer({ next: () => this.part!.opened.blocks.next(LARGE_BLOCK_BYTES) }, passed ?? BEGINNING)
    this.charset = new Charset(passed?.charset ?? undefined, (message) => this.warn(message))
    this.holdUp = new HoldUp(run, (reason) =>
      this.warn(`the rows from line ${this.text.line} on are waiting for ${reason}`),
    )
    this.task = this.readNextPart()
  }

  /** Forgets what held only for the last part. `isResumed` is for the part that the saved position lies in. */
  protected beginPart(_isResumed: boolean): void {}

  protected readQuickly(): A | undefined {
    return undefined
  }

  /** Follows each row of the general path. `isWarm` holds once in a part: when a quick path is worth setting up. */
  protected catchUp(_isWarm: boolean): void {}

  /** What must arrive before the lines that already have can be read, and the way out. */
  protected awaitedText(): string | undefined {
    return this.scout && "a later value that shows the format of an ambiguous one. Set dateOrder, decimal or format."
  }

  protected abstract read(): Waiting<A | typeof END>

  poll(): Polled<A> {
    if (this.task === undefined) {
      if (this.run.mustYield()) return WAIT
      const row = this.readQuickly()
      if (row !== undefined) return row
    }
    return this.pollGeneralPath()
  }

  close(outcome: Outcome): Release {
    return closeAll([this.parts, this.scout, this.help, this.holdUp].filter(Predicate.isNotUndefined), outcome)
  }

  /** After the last row that was handed out, or after the blank and bad rows that followed it. */
  resumePoint(): ReadPosition | undefined {
    return this.isBetweenParts ? this.passed : this.pointInPart(false)
  }

  /** The same within the present part, with what the format has learnt. `undefined` if it can't yet resume there. */
  position(): ReadPosition | undefined {
    return { ...(this.dropping ?? this.text.position), charset: this.charset.name ?? null }
  }

  protected get file(): string {
    return this.part?.opened.name ?? this.source.name
  }

  protected get quickInput(): QuickInput {
    return { text: this.text, charset: this.charset, file: this.file, help: this.help }
  }

  /** Lets `look` read the rest of this part and the later ones, which leaves the reader where it is. */
  protected *scouting<B>(look: (rest: Preview, scout: Scout) => Waiting<B>): Waiting<B> {
    this.scout = new Scout(this.parts!, this.part!, this.settings.encoding)
    const found = yield* look(yield* this.scout.rest(this.text, this.charset), this.scout)
    yield* released(this.run, this.scout)
    this.scout = undefined
    return found
  }

  /** Does as `onBadRow` says with the unread text up to `end`. It leaves that text unread. */
  protected *reject(end: number, detail: string, column?: string, remedy?: string): Waiting<void> {
    const { onBadRow } = this.settings
    if (onBadRow === "skip") return
    const { bytes, start, line } = this.text
    const text = this.charset.show(bytes, start, end)
    const error = new BadRowError({ file: this.file, line, column, text, detail, ...(remedy && { remedy }) })
    if (onBadRow === "fail") {
      yield* this.verify()
      fail(error)
    }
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

  protected warn(message: string): void {
    warn(this.run, this.file, message)
  }

  /** Apart from `poll`, so that the rest of that is small enough to be inlined into a compiled loop. */
  private pollGeneralPath(): Polled<A> {
    const step = (this.task ??= this.read()).next()
    this.holdUp.note(!step.done && this.part?.isLive ? this.awaitedText() : undefined)
    if (!step.done) return WAIT
    this.task = undefined
    if (step.value !== END) this.catchUp(this.turnsWarm())
    if (step.value !== END || this.isBetweenParts) return step.value
    this.task = this.readNextPart()
    return this.poll()
  }

  private turnsWarm(): boolean {
    const { text } = this
    if (this.coldRows === undefined) return false
    if (this.coldRows++ < warmUp.rows && text.end - text.start <= warmUp.bytes) return false
    this.coldRows = undefined
    return true
  }

  private pointInPart(isAtEnd: boolean): ReadPosition | undefined {
    const position = this.position()
    return position === undefined ? this.passed : { ...position, ...this.parts!.place(isAtEnd) }
  }

  private *readNextPart(): Waiting<A | typeof END> {
    const parts = (this.parts ??= yield* this.openParts())
    for (;;) {
      if (!this.isBetweenParts) this.passed = this.pointInPart(true)
      this.isBetweenParts = true
      if (this.run.mustYield()) yield WAIT
      const part = yield* parts.next()
      if (part === undefined) return END
      this.part = part
      if (!part.isResumed) {
        this.text.restart(BEGINNING)
        this.charset.restart(undefined)
      }
      this.beginPart(part.isResumed)
      if (yield* parts.enterText(this.settings.encoding, this.text.offset)) this.charset.name = "utf-8"
      this.isBetweenParts = false
      this.coldRows = 0
      const row = yield* this.read()
      if (row !== END) return row
    }
  }

  private *openParts(): Waiting<Parts> {
    const { source, settings, run, passed } = this
    if (!settings.follow) return new FileParts(source, run, passed)
    const { LogParts } = yield* awaited(run, import("./follow/log.ts"))
    return new LogParts(source, settings.maxRowBytes, run, passed)
  }

  /** Damage to compressed data shows first as a bad row. The checksum at its end tells the real cause. */
  private *verify(): Waiting<void> {
    const { opened, isLive } = this.part!
    if (isLive || !opened.isCompressed) return
    try {
      for (let left = MOST_VERIFIED_BYTES, block; left > 0 && (block = yield* opened.blocks.next());) {
        left -= block.length
        if (this.run.mustYield()) yield WAIT
      }
    } catch (thrown) {
      // A cut further on does not explain it.
      const error = Cause.squash(causeOf(thrown))
      if (!(error instanceof FormatError) || error.detail.includes("is damaged")) throw thrown
    }
  }
}
