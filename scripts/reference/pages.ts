import type { Entry, Form, Module } from "./surface.ts"

const ORIGIN = "Generated from the source by `npm run docs`. Edit the source, not this file."

/** The reference and the snapshot of the public declarations, by path. */
export function pagesOf(modules: ReadonlyArray<Module>): Map<string, string> {
  return new Map([
    ["docs/reference/README.md", contents(modules)],
    ...modules.flatMap((module): Array<[string, string]> => [
      [`docs/reference/${module.name}.md`, withPublicNames(reference(module), modules)],
      [`api/${module.name}.txt`, snapshot(module)],
    ]),
  ])
}

const paragraphs = (...parts: Array<string>): string => `${parts.filter((part) => part !== "").join("\n\n")}\n`
const fenced = (code: string): string => `\`\`\`ts\n${code.trim()}\n\`\`\``

function contents(modules: ReadonlyArray<Module>): string {
  const rows = modules.map(
    ({ name, exports }) => `| [\`millrace/${name}\`](${name}.md) | ${exports.map((e) => `\`${e.name}\``).join(" ")} |`,
  )
  return paragraphs(
    `<!-- ${ORIGIN} -->`,
    "# API reference",
    "`millrace` itself exports all of `option-either`, `resource`, `pool` and `stream`.",
    ["| Module | Names |", "| --- | --- |", ...rows].join("\n"),
  )
}

function reference({ name, exports, supporting }: Module): string {
  const anchors = new Anchors()
  const section = (entry: Entry, depth: number): Array<string> => {
    anchors.add(entry)
    const members = entry.members.flatMap((member) => section(member, depth + 1))
    return [`${"#".repeat(depth)} \`${entry.name}\``, ...prose(entry.forms), anchors.links(entry.members), ...members]
  }
  const sections = exports.flatMap((entry) => section(entry, 2))
  const rest = supporting.flatMap((entry) => section(entry, 3))
  if (rest.length > 0)
    rest.unshift("## Supporting types", "The signatures above mention these. They can't be imported.")
  return paragraphs(`<!-- ${ORIGIN} -->`, `# millrace/${name}`, anchors.links(exports), ...sections, ...rest)
}

/** A class that is exported only under an alias, as `Collecting` is as `Collector`, goes by the alias. */
function withPublicNames(page: string, modules: ReadonlyArray<Module>): string {
  for (const { name, forms, members } of modules.flatMap((module) => module.exports)) {
    const [alias, parameters = "", hidden] = /^type \w+(<.*>)? = (\w+)(?:<.*>)?$/.exec(forms[0]?.code ?? "") ?? []
    if (alias === undefined || members.length === 0) continue
    page = page
      .replace(alias, `interface ${name}${parameters}`)
      .replaceAll(new RegExp(`\\b${hidden}(?=<|$)`, "gm"), name)
  }
  return page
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
    return [fenced(code), text.trim(), ...examples.map(fenced)]
  })
}

/** The fragments that GitHub gives headings, which it numbers when they repeat. */
class Anchors {
  private readonly uses = new Map<string, number>()
  private readonly fragments = new Map<Entry, string>()

  add(entry: Entry): void {
    const slug = entry.name.toLowerCase().replaceAll(/\W/g, "")
    const earlier = this.uses.get(slug) ?? 0
    this.uses.set(slug, earlier + 1)
    this.fragments.set(entry, earlier === 0 ? slug : `${slug}-${earlier}`)
  }

  links(entries: ReadonlyArray<Entry>): string {
    return entries.map((entry) => `[\`${entry.name}\`](#${this.fragments.get(entry)})`).join(" · ")
  }
}

/** Declarations only, so that a change here is a change to the API. */
function snapshot({ exports, supporting }: Module): string {
  const declarations = (entry: Entry): Array<string> => [
    [`// ${entry.name}`, ...entry.forms.map(({ code }) => code.replaceAll(/ *\/\*\*.*?\*\/\n/gs, ""))].join("\n"),
    ...entry.members.flatMap(declarations),
  ]
  const rest = supporting.flatMap(declarations)
  return paragraphs(
    `// ${ORIGIN}`,
    ...exports.flatMap(declarations),
    rest.length > 0 ? "// Not exported:" : "",
    ...rest,
  )
}
