// Reads the public names out of the source. TypeScript 5.9 does the reading, since 7 has no stable compiler API.
import { readFileSync } from "node:fs"
import { join } from "node:path"
import ts from "typescript-5"
import { commentOf, declarationsOf, hasMembersToList, isVisible, Signature } from "./declaration.ts"
import { isOurs, Names, TYPE } from "./names.ts"

/** One declaration, or one overload, with its doc comment. */
export interface Form {
  readonly code: string
  readonly comment: string
  /** The names of the library's types in the code. */
  readonly mentions: ReadonlyArray<string>
}

export interface Entry {
  /** As a user writes it: `Stream.range`, or `stream.map` for a method. */
  readonly name: string
  readonly kind: "value" | "error" | "type"
  readonly forms: ReadonlyArray<Form>
  readonly members: ReadonlyArray<Entry>
}

export interface Module {
  readonly name: string
  readonly description: string
  readonly exports: ReadonlyArray<Entry>
  /** The types that its signatures mention, and that no module exports. */
  readonly supporting: ReadonlyArray<Entry>
}

export interface Surface {
  readonly modules: ReadonlyArray<Module>
  /** The names that the package itself exports. */
  readonly atRoot: ReadonlyArray<string>
}

export function surfaceOf(root: string, packages: ReadonlyArray<string>): Surface {
  const { config } = ts.readConfigFile(join(root, "tsconfig.base.json"), ts.sys.readFile)
  const indexes = [join(root, "index.ts"), ...packages.map((name) => join(root, "packages", name, "src/index.ts"))]
  const program = ts.createProgram(indexes, ts.parseJsonConfigFileContent(config, ts.sys, root).options)
  const checker = program.getTypeChecker()
  const [main, ...symbols] = indexes.map((index) => checker.getSymbolAtLocation(program.getSourceFile(index)!)!)
  const names = new Names(checker, symbols)
  const modules = packages.map((name, index): Module => {
    const { description } = JSON.parse(readFileSync(join(root, "packages", name, "package.json"), "utf8"))
    const reader = new Reader(checker, names)
    return { name, description, exports: reader.exportsOf(symbols[index]!, ""), supporting: reader.rest() }
  })
  return {
    modules,
    atRoot: checker
      .getExportsOfModule(main!)
      .map(({ name }) => name)
      .toSorted(),
  }
}

const byName = (a: Entry, b: Entry): number => a.name.localeCompare(b.name, "en")

class Reader {
  private readonly mentioned = new Set<ts.Symbol>()

  constructor(
    private readonly checker: ts.TypeChecker,
    private readonly names: Names,
  ) {}

  exportsOf(module: ts.Symbol, prefix: string): Array<Entry> {
    const exported = this.checker.getExportsOfModule(module)
    return exported.map((symbol) => this.entry(prefix + symbol.name, symbol)).toSorted(byName)
  }

  rest(): Array<Entry> {
    const entries: Array<Entry> = []
    // The set grows meanwhile, by the types that these mention in turn.
    for (const symbol of this.mentioned)
      if (!this.names.isExported(symbol)) entries.push(this.entry(symbol.name, symbol))
    return entries.toSorted(byName)
  }

  private entry(name: string, exported: ts.Symbol): Entry {
    const symbol = this.names.resolve(exported)
    const declarations = declarationsOf(symbol)
    const file = declarations.find(ts.isSourceFile)
    if (file) {
      const comment = commentOf(exported.declarations![0]!.parent) || (isOurs(file) ? "" : `Effect's \`${name}\`.`)
      const form = { code: isOurs(file) ? "" : `export * as ${name}`, comment, mentions: [] }
      return { name, kind: "value", forms: [form], members: isOurs(file) ? this.exportsOf(symbol, `${name}.`) : [] }
    }
    const members = [...this.staticsOf(name, symbol), ...this.methodsOf(name, symbol)]
    const hidden = this.names.behind(symbol)?.declarations?.[0]
    const forms = declarations.map((node) => {
      if (hidden === undefined || !ts.isTypeAliasDeclaration(node)) return this.form(node, members.length > 0)
      // An alias gives no access to the constructor.
      const form = this.form(hidden, members.length > 0)
      return { ...form, code: form.code.replace(/^class/, "interface"), comment: commentOf(node) }
    })
    const kind = name.endsWith("Error") ? "error" : symbol.flags & ts.SymbolFlags.Value ? "value" : "type"
    return { name, kind, forms, members }
  }

  /** The static members of a class, or the members of an object such as `Collector`. */
  private staticsOf(name: string, symbol: ts.Symbol): Array<Entry> {
    const value = symbol.valueDeclaration
    if (value === undefined || !(ts.isVariableDeclaration(value) || hasMembersToList(value))) return []
    return this.membersOf(name, this.checker.getTypeOfSymbol(symbol))
  }

  /** Inherited methods too, so that a class that is spread over a chain of files reads as one. */
  private methodsOf(name: string, symbol: ts.Symbol): Array<Entry> {
    if (!(symbol.flags & TYPE)) return []
    const type = this.checker.getDeclaredTypeOfSymbol(symbol)
    if (!type.getSymbol()?.declarations?.some((node) => isOurs(node) && hasMembersToList(node))) return []
    return this.membersOf(name[0]!.toLowerCase() + name.slice(1), type)
  }

  private membersOf(owner: string, type: ts.Type): Array<Entry> {
    const members = this.checker.getPropertiesOfType(type).flatMap((property) => {
      const declarations = declarationsOf(property).filter((node) => isOurs(node) && isVisible(node))
      const forms = declarations.flatMap((node) => this.formsOfMember(node))
      const name = property.name.replace(/^__@(\w+)@\d+$/, "[Symbol.$1]")
      return forms.length === 0
        ? []
        : [{ name: owner + (name.startsWith("[") ? "" : ".") + name, kind: "value" as const, forms, members: [] }]
    })
    return members.toSorted(byName)
  }

  /** `{ tumbling }` stands for the function of that name, whose comment may be in either place. */
  private formsOfMember(node: ts.Declaration): Array<Form> {
    const target = ts.isShorthandPropertyAssignment(node)
      ? this.checker.getShorthandAssignmentValueSymbol(node)
      : ts.isPropertyAssignment(node)
        ? this.checker.getSymbolAtLocation(node.initializer)
        : undefined
    const ours = target ? declarationsOf(this.names.resolve(target)).filter(isOurs) : []
    if (ours.length === 0) return [this.form(node, false)]
    const [first, ...others] = ours.map((declaration) => this.form(declaration, false))
    return [{ ...first!, comment: commentOf(node) || first!.comment }, ...others]
  }

  private form(node: ts.Declaration, membersListed: boolean): Form {
    const { code, mentions } = new Signature(node, membersListed, this.checker, this.names)
    for (const type of mentions) this.mentioned.add(type)
    return { code, comment: commentOf(node), mentions: [...mentions].map((type) => this.names.of(type)) }
  }
}
