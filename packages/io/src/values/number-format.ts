import { Ambiguous, Choice, Invalid, type Reading } from "./choice.ts"

export type Decimal = "." | ","
export const DECIMALS: ReadonlyArray<Decimal> = [".", ","]

/** Digits in groups of three, or of two before the last three as in India, or in no groups. */
function pattern(decimal: Decimal, thousands: Decimal): RegExp {
  const grouped = String.raw`[1-9]\d{0,2}([${thousands} \u00a0\u202f\u2009'’])(?:(?:\d{3}\2)*|(?:\d{2}\2)+)\d{3}`
  return new RegExp(String.raw`^[+-]?(?=[${decimal}]?\d)(${grouped}|\d*)(?:[${decimal}](\d*))?(e[+-]?\d+)?$`, "i")
}

const PATTERNS = { ".": pattern(".", ","), ",": pattern(",", ".") }
const INFINITY = /^[+-]?inf(inity)?$/i

function parse(text: string, decimal: Decimal): number {
  const match = PATTERNS[decimal].exec(text)
  if (match === null) return NaN
  const [, whole = "", separator, fraction = "", exponent = ""] = match
  const digits = separator === undefined ? whole : whole.replaceAll(separator, "")
  return Number(`${text[0] === "-" ? "-" : ""}${digits}.${fraction}${exponent}`)
}

/** Full-width digits, the typographic minus, and the ways in which accounts mark a negative. */
function respell(text: string): string {
  return text
    .replace(/[\uff0b-\uff19]/g, (wide) => wide.normalize("NFKC"))
    .replace("\u2212", "-")
    .replace(/^\(([^+-]+)\)$|^([^+-]+)-$/, "-$1$2")
}

/** No number is this long, and the patterns are kept from text that is. */
const LONGEST = 2000

/** Reads the numbers of one column. */
export class NumberFormat {
  readonly decimal: Choice<Decimal>

  constructor(decimal: Decimal | undefined) {
    this.decimal = new Choice(decimal === undefined ? DECIMALS : [decimal])
  }

  read(cell: string): Reading<number> {
    if (cell.length > LONGEST) return new Invalid("is too long for a number.")
    const text = /^[\d.,+-]*\d$/.test(cell) ? cell : respell(cell)
    if (INFINITY.test(text)) return text[0] === "-" ? -Infinity : Infinity
    const values = this.decimal.readings((decimal) => parse(text, decimal))
    if (values.length === 1) return values[0]!
    if (values.length > 1) return new Ambiguous(`could be ${values.join(" or ")}. Set decimal to "." or ",".`)
    if (DECIMALS.every((decimal) => Number.isNaN(parse(text, decimal)))) return new Invalid("is not a number.")
    return new Invalid(
      `is not a number with "${this.decimal.settled}" as its decimal mark. If that is wrong, set decimal.`,
    )
  }
}
