/** Markup. Anything else that is put into a page is text. */
export class Html {
  constructor(readonly source: string) {}
}

type Part = Html | string | number | false | ReadonlyArray<Html>

function render(part: Part): string {
  if (part instanceof Html) return part.source
  if (typeof part === "object") return part.map(render).join("")
  return part === false ? "" : String(part).replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`)
}

/** A template that escapes its parts, so that no page can forget to. */
export const html = (raw: TemplateStringsArray, ...parts: Array<Part>): Html =>
  new Html(String.raw({ raw }, ...parts.map(render)))
