import { isUtf8 } from "node:buffer"

export type CharsetName = "utf-8" | "windows-1252"

let windows1252: InstanceType<typeof TextDecoder> | undefined

/** Without `stream`, some releases of Node take this code page for Latin-1, and lose € and the curly quotes. */
const decode1252 = (bytes: Uint8Array): string =>
  (windows1252 ??= new TextDecoder("windows-1252")).decode(bytes, { stream: true })

/** UTF-8 with a stray byte in it is damaged UTF-8. To read it as a code page would garble all the rest. */
function isMostlyUtf8(bytes: Buffer): boolean {
  let lead = 0
  for (const character of bytes.toString()) if (character > "\x7f") lead += character === "\ufffd" ? -1 : 1
  return lead > 0 || isUtf8(bytes)
}

/**
 * Makes strings of bytes. An input that does not say its encoding is settled by its first text that is not ASCII,
 * however late that comes, so nothing has to be read ahead.
 */
export class Charset {
  constructor(
    public name: CharsetName | undefined,
    private readonly onAssumed: () => void,
  ) {}

  /** The text, or `undefined` if it is not in the input's encoding. */
  decode(bytes: Buffer, start: number, end: number): string | undefined {
    const text = this.decodeIfSettled(bytes, start, end)
    if (text !== undefined || this.name !== undefined) return text
    this.name = isMostlyUtf8(bytes.subarray(start, end)) ? "utf-8" : "windows-1252"
    if (this.name === "windows-1252") this.onAssumed()
    return this.decodeIfSettled(bytes, start, end)
  }

  /** As `decode`, but also `undefined` for text that would settle the encoding. */
  decodeIfSettled(bytes: Buffer, start: number, end: number): string | undefined {
    const text = bytes.toString(undefined, start, end)
    if (text.includes("\ufffd") && !isUtf8(bytes.subarray(start, end))) {
      return this.name === "windows-1252" ? decode1252(bytes.subarray(start, end)) : undefined
    }
    return text.length === end - start || this.name === "utf-8" ? text : undefined
  }

  /** The text as well as it can be made out, for an error. */
  show(bytes: Buffer, start: number, end: number): string {
    const part = bytes.subarray(start, end)
    return this.name === "utf-8" || isUtf8(part) ? part.toString() : decode1252(part)
  }

  /** Why `decode` gave nothing. */
  get complaint(): string {
    return this.name === "utf-8"
      ? "the text is not valid UTF-8, though other text in the input is. If it has another encoding, set encoding."
      : "the text is UTF-8, but earlier text was not. Set encoding to the right one."
  }
}
