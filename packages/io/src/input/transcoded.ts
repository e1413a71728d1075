import type { Outcome, Release } from "@millrace/stream/internal"
import { FormatError } from "../errors.ts"
import type { Blocks } from "./blocks.ts"
import { fail, type Waiting } from "./waiting.ts"

/** Turns text in another encoding into UTF-8, which is all that the parsers know. */
export class Transcoded implements Blocks {
  private readonly strict: InstanceType<typeof TextDecoder>
  /** The strict decoder gives nothing of a block that has a fault. This one supplies the text before it. */
  private readonly lenient: InstanceType<typeof TextDecoder>
  private isFaulty = false
  private ended = false

  constructor(
    private readonly source: Blocks,
    private readonly file: string,
    private readonly encoding: string,
  ) {
    this.strict = new TextDecoder(encoding, { fatal: true, ignoreBOM: true })
    this.lenient = new TextDecoder(encoding, { ignoreBOM: true })
  }

  *next(): Waiting<Uint8Array | undefined> {
    if (this.isFaulty) {
      const detail = `the text is cut short, or is not valid ${this.encoding}. Check the encoding option.`
      fail(new FormatError({ file: this.file, detail }))
    }
    if (this.ended) return undefined
    const block = yield* this.source.next()
    this.ended = block === undefined
    const text = this.lenient.decode(block, { stream: !this.ended })
    try {
      this.strict.decode(block, { stream: !this.ended })
      return Buffer.from(text)
    } catch {
      this.isFaulty = true
      return Buffer.from(text.split("\ufffd", 1)[0]!)
    }
  }

  close(outcome: Outcome): Release {
    return this.source.close(outcome)
  }
}
