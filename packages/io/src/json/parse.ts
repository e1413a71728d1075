import { isDigit } from "../ascii.ts"
import { excerpt } from "../errors.ts"
import { Invalid } from "../values/choice.ts"
import { mark } from "./mark.ts"

/** No shorter integer is past 2⁵³. */
const LONG = 16

/** What `JSON.parse` refuses or rounds, and the quotes and escapes that show whether it stands in a string. */
const TOKEN = /\\.|"|(?<![\w.+-])(?:NaN|-?Infinity|-?[1-9]\d{15}\d*)(?![\w.+-]|\s*:)/g

/** Parses the values of one run. It takes Python's `NaN` and `Infinity`, and lets no integer be rounded unnoticed. */
export class ValueParser {
  private hasRounded = false

  /** `onRounded` hears of the first integer that loses digits. */
  constructor(
    private readonly bigints: boolean,
    private readonly onRounded: (digits: string) => void,
  ) {}

  parse(text: string): unknown {
    const watchesIntegers = this.bigints || !this.hasRounded
    if (watchesIntegers && mayHoldUnsafeInteger(text)) return this.parseTokens(text) ?? parsePlainly(text)
    const value = parsePlainly(text)
    return value instanceof Invalid ? (this.parseTokens(text) ?? value) : value
  }

  /** As `parse`, but `undefined` for text that may call for the warning. */
  parseQuietly(text: string): unknown {
    if (this.bigints || this.hasRounded) return this.parse(text)
    return mayHoldUnsafeInteger(text) ? undefined : parsePlainly(text)
  }

  /** The nearest double to an integer. */
  round(digits: string): number {
    const number = Number(digits)
    if (this.hasRounded || String(number) === digits) return number
    this.hasRounded = !Number.isFinite(number) || BigInt(number) !== BigInt(digits)
    if (this.hasRounded) this.onRounded(digits)
    return number
  }

  /** `undefined` if the text has no such token, or is invalid for another reason. */
  private parseTokens(text: string): unknown {
    let isInString = false
    const marked = text.replace(TOKEN, (token) => {
      if (token === '"') isInString = !isInString
      return isInString || token === '"' || token[0] === "\\" ? token : `"${mark()}${token}"`
    })
    if (marked.length === text.length) return undefined
    const value = parsePlainly(marked)
    return value instanceof Invalid ? undefined : this.unmark(value)
  }

  /** A reviver would do the same, at several times the cost. */
  private unmark(value: unknown): unknown {
    if (typeof value === "string")
      return value.startsWith(mark()) ? this.valueOfToken(value.slice(mark().length)) : value
    if (typeof value !== "object" || value === null) return value
    const members = value as Record<string, unknown>
    for (const key of Object.keys(members)) members[key] = this.unmark(members[key])
    return value
  }

  private valueOfToken(token: string): number | bigint {
    const number = Number(token)
    if (Number.isSafeInteger(number) || !isDigit(token.charCodeAt(token.length - 1))) return number
    return this.bigints ? BigInt(token) : this.round(token)
  }
}

function parsePlainly(text: string): unknown {
  try {
    return JSON.parse(text)
  } catch (error) {
    const why = (error as SyntaxError).message.replace(/, (\.\.\.)?".* is not valid JSON$/s, "")
    return new Invalid(
      `${excerpt(text)} is not valid JSON${why.endsWith("valid JSON") ? "" : ` (${why})`}.${nameSlip(text)}`,
    )
  }
}

export const TRAILING_COMMA = "JSON allows no comma after the last member."

const MOST_SEARCHED = 4096
const SLIPS: ReadonlyArray<readonly [RegExp, string]> = [
  [/(^|\s)(\/[/*]|#)/, "JSON allows no comments."],
  [/^\s*```/, "Remove the Markdown fence around the JSON."],
  [/,\s*[\]}]/, TRAILING_COMMA],
  [/(^|[:,[{])\s*'/, "Strings in JSON need double quotes."],
]

/** A sentence, after a space, on the usual slip that some invalid JSON shows. It is empty if there is none. */
export function nameSlip(text: string): string {
  const outsideStrings = text.slice(0, MOST_SEARCHED).replace(/"(?:[^"\\]|\\.?)*"?/gs, '""')
  const slip = SLIPS.find(([pattern]) => pattern.test(outsideStrings))
  return slip === undefined ? "" : ` ${slip[1]}`
}

/** A long run of digits must cover one of every `LONG` characters, so it looks at the others only around a digit. */
function mayHoldUnsafeInteger(text: string): boolean {
  for (let at = LONG - 1; at < text.length; at += LONG) {
    if (!isDigit(text.charCodeAt(at))) continue
    let start = at
    while (start > 0 && isDigit(text.charCodeAt(start - 1))) start--
    while (at < text.length && isDigit(text.charCodeAt(at))) at++
    // Fractions, ids in strings and times in microseconds are common, and need no closer look.
    const isLarge = at - start > LONG || (at - start === LONG && text[start] === "9")
    if (isLarge && text[start - 1] !== "." && text[start - 1] !== '"') return true
  }
  return false
}
