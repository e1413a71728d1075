const ACTS_ON_TERMINAL = /[\p{Cc}\p{Bidi_Control}\p{Zl}\p{Zp}]/gu
const WIDE =
  /^[\p{Emoji_Presentation}\u1100-\u115f\u2e80-\ua4cf\uac00-\ud7a3\uf900-\ufaff\uff01-\uff60\u{20000}-\u{3fffd}]|\ufe0f/u

let segmenter: Intl.Segmenter | undefined

/** Spells out the characters that a terminal would obey rather than show. */
export function printable(text: string): string {
  return text.replace(ACTS_ON_TERMINAL, (character) => {
    const code = character.charCodeAt(0).toString(16).padStart(2, "0")
    return `\\${code.length > 2 ? `u{${code}}` : `x${code}`}`
  })
}

/** How many columns of a terminal some printable text takes. */
export function widthOf(text: string): number {
  return glyphsOf(text).reduce((width, glyph) => width + (WIDE.test(glyph) ? 2 : 1), 0)
}

/** Pads or shortens text to `width` columns. */
export function fit(text: string, width: number): string {
  const spare = width - widthOf(text)
  if (spare >= 0) return text + " ".repeat(spare)
  const kept = glyphsOf(text).slice(0, width)
  while (kept.length > 0 && widthOf(kept.join("")) >= width) kept.pop()
  return width < 1 ? "" : fit(`${kept.join("")}…`, width)
}

function glyphsOf(text: string): Array<string> {
  if (/^[ -~]*$/.test(text)) return text.split("")
  return Array.from((segmenter ??= new Intl.Segmenter()).segment(text), ({ segment }) => segment)
}
