import { type Place, QuickColumn } from "./column.ts"
import * as protocol from "./protocol.ts"
import type { Slots } from "./slots.ts"
import type { Strings } from "./strings.ts"

const { DEFERRED, EMPTY, ESCAPED, HAS_IDS, ID_BITS, NO_ID, QUOTED } = protocol
const ID_MASK = (1 << ID_BITS) - 1

/** The engine's one copy of a string, which a `Map` tells from the others by its address. */
const intern = (text: string): string => Object.keys({ [text]: 0 })[0]!

/** The strings that one reader has made, by the ids that the kernel gave them. */
export class KnownStrings {
  readonly ids = new Float64Array(1 << ID_BITS)
  readonly texts = Array<string>(1 << ID_BITS).fill("")

  constructor(
    readonly strings: Strings,
    readonly unescape: (text: string) => string,
  ) {}
}

/** A known string earns a column one credit, and any other costs it two. */
const MOST_CREDIT = 8192
/** How many cells a column with no credit goes without ids. They are tried again after twice as many each time. */
const FIRST_PAUSE = 500_000

/** Text. A string that repeats is made only once, for as long as most of the column's do. */
export class TextColumn extends QuickColumn {
  private credit = MOST_CREDIT
  private pause = FIRST_PAUSE

  constructor(
    place: Place,
    private readonly known: KnownStrings,
  ) {
    super(place, place.column.type === "string" ? protocol.STRING : protocol.TEXT)
    this.cell.set(HAS_IDS, 1)
  }

  /** The string in a slot, `null` if it has none, or `undefined` if its encoding is in question. */
  textIn(slots: Slots, slot: number): string | null | undefined {
    const id = slots.value(slot)
    const { known } = this
    if (id !== NO_ID && known.ids[id & ID_MASK] === id) {
      if (this.credit < MOST_CREDIT) this.credit++
      return known.texts[id & ID_MASK]
    }
    if (this.credit > 0 || slots.mark(slot) > QUOTED) return this.rarerIn(slots, slot)
    this.idle()
    return known.strings.cut(slots.start(slot), slots.end(slot))
  }

  /** As `textIn`, for an optional column. */
  valueIn(slots: Slots, slot: number): string | null | undefined {
    const text = slots.mark(slot) === EMPTY ? null : this.textIn(slots, slot)
    return typeof text === "string" ? (this.column.readStrictly(text, true) as string | null) : text
  }

  private rarerIn(slots: Slots, slot: number): string | null | undefined {
    const { ids, texts, strings, unescape } = this.known
    const id = this.credit > 0 ? slots.value(slot) : NO_ID
    const mark = slots.mark(slot)
    if (mark & (EMPTY | DEFERRED)) return null
    if (this.credit > 0) this.charge()
    else this.idle()
    const start = slots.start(slot)
    const written = id === NO_ID ? strings.cut(start, slots.end(slot)) : strings.decode(start, slots.end(slot))
    const text = mark & ESCAPED && written !== undefined ? unescape(written) : written
    if (text === undefined || id === NO_ID) return text
    ids[id & ID_MASK] = id
    return (texts[id & ID_MASK] = intern(text))
  }

  private charge(): void {
    if ((this.credit -= 2) > 0) return
    // Far enough below zero that the ids which are already in slots don't lift it.
    this.credit = -MOST_CREDIT
    this.cell.set(HAS_IDS, 0)
  }

  private idle(): void {
    if (--this.credit >= -this.pause) return
    this.credit = MOST_CREDIT
    this.pause *= 2
    this.cell.set(HAS_IDS, 1)
  }
}
