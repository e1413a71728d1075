import { snapshotOf } from "./snapshot.ts"
import type { Entry, Form, Module, Surface } from "./surface.ts"

const ORIGIN = "Generated from the source by `npm run docs`. Edit the source, not this file."

/** The reference and the snapshot of the public declarations, by path. */
export function pagesOf(surface: Surface): Map<string, string> {
  const links = new Links(surface.modules)
  return new Map([
    ["docs/reference/README.md", paragraphs(`<!-- ${ORIGIN} -->`, ...contents(surface, links))],
    ["api/millrace.txt", paragraphs(`// ${ORIGIN}`, surface.atRoot.join("\n"))],
    ...surface.modules.flatMap((module): Array<[string, string]> => [
      [`docs/reference/${module.name}.md`, paragraphs(`<!-- ${ORIGIN} -->`, ...reference(module, links))],
      [`api/${module.name}.txt`, paragraphs(`// ${ORIGIN}`, ...snapshotOf(module))],
    ]),
  ])
}

const paragraphs = (...parts: Array<string>): string => `${parts.filter((part) => part !== "").join("\n\n")}\n`
const fenced = (code: string): string => code && `\`\`\`ts\n${code.trim()}\n\`\`\``

function table(head: Array<string>, rows: Array<Array<string>>): string {
  const line = (cells: Array<string>): string => `| ${cells.map((cell) => cell.replaceAll("|", "\\|")).join(" | ")} |`
  return rows.length === 0 ? "" : [head, head.map(() => "---"), ...rows].map(line).join("\n")
}

/** What a reader comes for goes first: things to call, then their errors, then types. */
function inReadingOrder(entries: ReadonlyArray<Entry>): Array<Entry> {
  return (["value", "error", "type"] as const).flatMap((kind) => entries.filter((entry) => entry.kind === kind))
}

function contents({ modules, atRoot }: Surface, links: Links): Array<string> {
  const isAtRoot = ({ exports }: Module): boolean => exports.every(({ name }) => atRoot.includes(name))
  const listing = (listed: Array<Module>): string =>
    table(
      ["Module", "Subject", "Start at"],
      listed.map(({ name, description, exports }) => [
        `[\`millrace/${name}\`](${name}.md)`,
        description,
        exports.flatMap((entry) => (entry.kind === "value" ? links.to(entry) : [])).join(" "),
      ]),
    )
  return [
    "# API reference",
    "`millrace` itself exports all of these:",
    listing(modules.filter(isAtRoot)),
    "These are imported by their own path:",
    listing(modules.filter((module) => !isAtRoot(module))),
  ]
}

function reference(module: Module, links: Links): Array<string> {
  const index = (entries: ReadonlyArray<Entry>): string =>
    table(
      ["Name", "In short"],
      inReadingOrder(entries).map((entry) => [links.to(entry, module), summaryOf(entry)]),
    )
  const section = (entry: Entry, depth: number): Array<string> => [
    `${"#".repeat(depth)} \`${entry.name}\``,
    ...prose(entry.forms),
    links.toTypesOf(entry, module),
    index(entry.members),
    ...inReadingOrder(entry.members).flatMap((member) => section(member, depth + 1)),
  ]
  const rest = module.supporting.flatMap((entry) => section(entry, 3))
  return [
    `# millrace/${module.name}`,
    `${module.description}. See also [the other modules](README.md).`,
    index(module.exports),
    ...inReadingOrder(module.exports).flatMap((entry) => section(entry, 2)),
    ...(rest.length > 0 ? ["## Supporting types", "The signatures above mention these. They can't be imported."] : []),
    ...rest,
  ]
}

function summaryOf({ forms }: Entry): string {
  const [paragraph = ""] = (forms.find(({ comment }) => comment !== "")?.comment ?? "").split(/\n\n|^@example$/m)
  // A full stop inside code does not end a sentence.
  return /^(`[^`]*`|[^`])*?(\.(?= )|$)/.exec(paragraph.trim().replaceAll("\n", " "))?.[0] ?? ""
}

/** Overloads without a comment share the block of the one before. */
function prose(forms: ReadonlyArray<Form>): Array<string> {
  const groups: Array<{ code: string; comment: string }> = []
  for (const form of forms) {
    if (form.comment === "" && groups.length > 0) groups.at(-1)!.code += `\n${form.code}`
    else groups.push({ ...form })
  }
  return groups.flatMap(({ code, comment }) => {
    const [text = "", ...examples] = comment.split(/^@example$/m)
    return [fenced(code), text.trim(), examples.length > 0 ? "For example:" : "", ...examples.map(fenced)]
  })
}

class Links {
  private readonly places = new Map<Entry, { readonly module: Module; readonly fragment: string }>()

  constructor(modules: ReadonlyArray<Module>) {
    for (const module of modules) {
      // GitHub numbers the fragments of headings that repeat, such as `Stream.from` and `stream.from`.
      const uses = new Map<string, number>()
      const place = (entry: Entry): void => {
        const slug = entry.name.toLowerCase().replaceAll(/\W/g, "")
        const earlier = uses.get(slug) ?? 0
        uses.set(slug, earlier + 1)
        this.places.set(entry, { module, fragment: earlier === 0 ? slug : `${slug}-${earlier}` })
        inReadingOrder(entry.members).forEach(place)
      }
      for (const entry of [...inReadingOrder(module.exports), ...module.supporting]) place(entry)
    }
  }

  to(entry: Entry, from?: Module): string {
    const { module, fragment } = this.places.get(entry)!
    return `[\`${entry.name}\`](${module === from ? "" : `${module.name}.md`}#${fragment})`
  }

  /** Code can hold no links, so they follow it. `Stream` and its like are in most signatures, and get none. */
  toTypesOf(entry: Entry, from: Module): string {
    const targets = [...new Set(entry.forms.flatMap(({ mentions }) => mentions))].flatMap((name) => {
      const named = [...this.places].filter(([other]) => other.name === name)
      const [target] = named.find(([, { module }]) => module === from) ?? named[0] ?? []
      return target && target !== entry && target.members.length === 0 ? [this.to(target, from)] : []
    })
    return targets.length > 0 ? `See ${targets.join(", ")}.` : ""
  }
}
