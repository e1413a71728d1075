import { type Choice, Invalid, type Reading } from "../values/choice.ts"
import { NumberFormat } from "../values/number-format.ts"
import { TimeFormat } from "../values/time-format.ts"
import type { WallClock } from "../values/zone.ts"
import type { BaseType, ColumnType, CsvSettings } from "./options.ts"

export type Value = string | number | boolean | null

/** What is known of a column's format. Plain data. */
export type SavedFormat = ReadonlyArray<ReadonlyArray<string>>

const MISSING = /^(na|n\/a|null|nan)?$/i
const TRUE = /^(true|t|yes|y|1)$/i
const FALSE = /^(false|f|no|n|0)$/i

/** One column of one run: how its cells become values, and what they have shown of its format so far. */
export class Column {
  /** `"text"` is the exact text, for a column that was given no type. */
  readonly type: BaseType | "text"
  readonly isOptional: boolean
  readonly numbers: NumberFormat | undefined
  readonly times: TimeFormat | undefined
  private readonly choices: ReadonlyArray<Choice<string>>

  constructor(
    readonly name: string,
    readonly index: number,
    declared: ColumnType | undefined,
    settings: CsvSettings,
    readonly clock: WallClock | undefined,
  ) {
    const type = (this.type = (declared?.replace("?", "") as BaseType | undefined) ?? "text")
    this.isOptional = declared?.endsWith("?") ?? false
    this.numbers = type === "number" || type === "integer" ? new NumberFormat(settings.decimal) : undefined
    this.times = type === "time" ? new TimeFormat(settings.dateOrder, clock) : undefined
    this.choices = [this.numbers?.decimal, this.times?.notation, this.times?.order].filter((c) => c !== undefined)
  }

  /** Whether an empty cell is a value here. */
  get acceptsBlank(): boolean {
    return this.isOptional || this.type === "text" || this.type === "string"
  }

  get format(): SavedFormat {
    return this.choices.map((choice) => choice.remaining)
  }

  set format(saved: SavedFormat) {
    for (const [index, choice] of this.choices.entries()) choice.remaining = saved[index]!
  }

  read(cell: string, isQuoted: boolean): Reading<Value> {
    const { type } = this
    if (type === "text") return cell
    if (type === "string") {
      const text = isQuoted ? cell : trimSpaces(cell)
      return text === "" && this.isOptional ? null : text
    }
    const text = cell.trim()
    if (MISSING.test(text)) {
      return this.isOptional ? null : new Invalid(`is a missing value. To read it as null, use the type "${type}?".`)
    }
    if (type === "boolean") return TRUE.test(text) || (FALSE.test(text) ? false : new Invalid("is not true or false."))
    if (type === "time") return this.times!.read(text)
    const number = this.numbers!.read(text)
    if (type === "number" || typeof number !== "number" || Number.isSafeInteger(number)) return number
    return new Invalid(
      Number.isInteger(number) ? `is too large to be exact. Use the type "string".` : "is not a whole number.",
    )
  }
}

function trimSpaces(text: string): string {
  let start = 0
  let end = text.length
  while (text[start] === " ") start++
  while (end > start && text[end - 1] === " ") end--
  return text.slice(start, end)
}
