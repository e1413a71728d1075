import { readdirSync, readFileSync } from "node:fs"
import { parseSync, Visitor } from "oxc-parser"

export interface Example {
  /** `file:line`, where its code begins. */
  readonly place: string
  readonly code: string
  /** A block in the manual has its own imports. An `@example` has the public names and Effect's modules in scope. */
  readonly kind: "block" | "comment"
  /** False for a block that follows `<!-- typecheck-only -->`. */
  readonly runs: boolean
}

/** Every `@example` in the packages' source, and every `ts` block in the README and the manual. */
export function examplesIn(root: string): Array<Example> {
  const list = (folder: string, recursive: boolean): Array<string> =>
    readdirSync(root + folder, { recursive, encoding: "utf8" }).map((name) => `${folder}/${name}`)
  const sources = list("packages", false).flatMap((folder) => list(`${folder}/src`, true))
  return ["README.md", ...list("docs", false), ...sources]
    .filter((file) => /\.(md|ts)$/.test(file))
    .flatMap((file) => examplesOf(file, readFileSync(root + file, "utf8")))
}

const BLOCK = /(?<lead>(?<marked><!-- typecheck-only -->\s*)?^(?<indent> *)```(?:ts|typescript)\n)(?<code>.*?)^ *```/gms
const COMMENT = /(?<lead>^ *\* @example\n)(?<code>.*?)(?=^ *\*(?: @example\n|\/))/gms

export function examplesOf(file: string, text: string): Array<Example> {
  const kind = file.endsWith(".md") ? "block" : "comment"
  return Array.from(text.matchAll(kind === "block" ? BLOCK : COMMENT), ({ groups, index }) => {
    const { lead, code, marked, indent } = groups!
    const margin = kind === "block" ? new RegExp(`^${indent}`, "gm") : /^ *\* ?/gm
    const line = text.slice(0, index + lead!.length).split("\n").length
    return { place: `${file}:${line}`, code: code!.replaceAll(margin, ""), kind, runs: marked === undefined }
  })
}

/**
 * Turns each `expression // => literal` into `$check(expression, literal)`, and counts them. The comment may be on the
 * next line, and the literal may go on over further comments until its brackets close.
 */
export function withChecks(source: string): { readonly code: string; readonly checks: number } {
  const { program, comments, errors } = parseSync("example.ts", source, { sourceType: "module" })
  if (errors.length > 0) throw new SyntaxError(errors[0]!.message)
  const statements: Array<{ start: number; end: number }> = []
  new Visitor({ ExpressionStatement: (node) => void statements.push(node) }).visit(program)
  const edits = comments.flatMap(({ value, start }, index) => {
    if (!value.startsWith(" =>")) return []
    const statement = statements.find(({ end }) => end <= start && source.slice(end, start).trim() === "")
    if (statement === undefined) throw new SyntaxError(`"//${value}" follows no expression.`)
    let literal = value.slice(3)
    for (let next = index + 1; parseSync("literal.ts", `(${literal}\n)`).errors.length > 0; next++) {
      if (next === comments.length) throw new SyntaxError(`"//${value}" is not followed by a literal.`)
      literal += `\n${comments[next]!.value}`
    }
    return [
      { at: statement.start, text: ";$check((" },
      { at: statement.end, text: `), (${literal}\n));` },
    ]
  })
  const lastFirst = edits.toSorted((a, b) => b.at - a.at)
  const code = lastFirst.reduce((done, { at, text }) => done.slice(0, at) + text + done.slice(at), source)
  return { code, checks: edits.length / 2 }
}

/** The names that the code uses and does not declare at its top level. */
export function freeNames(code: string): Array<string> {
  const used = new Set<string>()
  const declared = new Set<string>()
  new Visitor({
    Identifier: ({ name }) => void used.add(name),
    ImportDeclaration: ({ specifiers }) => specifiers.forEach(({ local }) => declared.add(local.name)),
    ClassDeclaration: ({ id }) => void declared.add(id?.name ?? ""),
    VariableDeclarator: ({ id }) => void declared.add(id.type === "Identifier" ? id.name : ""),
  }).visit(parseSync("example.ts", code, { sourceType: "module" }).program)
  return [...used].filter((name) => !declared.has(name))
}
