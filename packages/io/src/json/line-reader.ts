import { LineReader } from "../input/line-reader.ts"
import { Invalid } from "../values/choice.ts"
import { MOST_DEPTH, TOO_DEEP, ValueScanner } from "./scanner.ts"
import { parseValue } from "./value.ts"

const NOT_SPACE = /[^ \t]/

/** Reads NDJSON. */
export class JsonLines extends LineReader<unknown> {
  private readonly scanner = new ValueScanner(this.text)

  protected parse(line: string, end: number): unknown {
    const indent = line.search(NOT_SPACE)
    if (indent < 0) return undefined
    if (line.length > MOST_DEPTH) {
      this.scanner.begin(0, indent)
      if (this.scanner.advance(end) === "too deep") return new Invalid(TOO_DEEP)
    }
    const value = parseValue(line)
    if (!(value instanceof Invalid) || this.text.line > 1 || line[indent] !== "[") return value
    return new Invalid(`${value.detail} If the input is one array, use Json.readArray.`)
  }
}
