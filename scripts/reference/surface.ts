// Reads the public names out of the source. TypeScript 5.9 does the reading, since 7 has no stable compiler API.
import { join } from "node:path"
import ts from "typescript-5"
import { commentOf, declarationsOf, hasMembersToList, isVisible, signatureOf } from "./declaration.ts"

/** One declaration, or one overload, with its doc comment. */
export interface Form {
  readonly code: string
  readonly comment: string
}

export interface Entry {
  /** As a user writes it: `Stream.range`, or `stream.map` for a method. */
  readonly name: string
  readonly forms: ReadonlyArray<Form>
  readonly members: ReadonlyArray<Entry>
}

export interface Module {
  readonly name: string
  readonly exports: ReadonlyArray<Entry>
  /** The types that its signatures mention, and that no module exports. */
  readonly supporting: ReadonlyArray<Entry>
}

export function surfaceOf(root: string, names: ReadonlyArray<string>): Array<Module> {
  const { config } = ts.readConfigFile(join(root, "tsconfig.base.json"), ts.sys.readFile)
  const indexes = names.map((name) => join(root, "packages", name, "src/index.ts"))
  const program = ts.createProgram(indexes, ts.parseJsonConfigFileContent(config, ts.sys, root).options)
  const checker = program.getTypeChecker()
  const modules = indexes.map((index) => checker.getSymbolAtLocation(program.getSourceFile(index)!)!)
  const readers = modules.map(() => new Reader(checker))
  const exports = modules.map((module, index) => readers[index]!.exportsOf(module, ""))
  const listed = new Set(readers.flatMap((reader) => [...reader.listed]))
  return names.map((name, index) => ({ name, exports: exports[index]!, supporting: readers[index]!.rest(listed) }))
}

const isOurs = (node: ts.Node): boolean => !node.getSourceFile().fileName.includes("/node_modules/")
const byName = (a: Entry, b: Entry): number => a.name.localeCompare(b.name, "en")
const TYPE = ts.SymbolFlags.Class | ts.SymbolFlags.Interface | ts.SymbolFlags.TypeAlias

class Reader {
  readonly listed = new Set<ts.Symbol>()
  private readonly mentioned = new Set<ts.Symbol>()

  constructor(private readonly checker: ts.TypeChecker) {}

  exportsOf(module: ts.Symbol, prefix: string): Array<Entry> {
    const exported = this.checker.getExportsOfModule(module)
    return exported.map((symbol) => this.entry(prefix + symbol.name, this.resolve(symbol))).toSorted(byName)
  }

  rest(listed: ReadonlySet<ts.Symbol>): Array<Entry> {
    const entries: Array<Entry> = []
    // The set grows meanwhile, by the types that these mention in turn.
    for (const symbol of this.mentioned) if (!listed.has(symbol)) entries.push(this.entry(symbol.name, symbol))
    return entries.toSorted(byName)
  }

  private resolve(symbol: ts.Symbol): ts.Symbol {
    return symbol.flags & ts.SymbolFlags.Alias ? this.checker.getAliasedSymbol(symbol) : symbol
  }

  private entry(name: string, symbol: ts.Symbol): Entry {
    this.listed.add(symbol)
    const declarations = declarationsOf(symbol)
    const file = declarations.find(ts.isSourceFile)
    if (file && isOurs(file)) return { name, forms: [], members: this.exportsOf(symbol, `${name}.`) }
    if (file) return { name, forms: [{ code: `export * as ${name}`, comment: `Effect's \`${name}\`.` }], members: [] }
    const members = [...this.staticsOf(name, symbol), ...this.methodsOf(name, symbol)]
    return { name, forms: declarations.map((node) => this.form(node, members.length > 0)), members }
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
    this.listed.add(type.symbol)
    return this.membersOf(name[0]!.toLowerCase() + name.slice(1), type)
  }

  private membersOf(owner: string, type: ts.Type): Array<Entry> {
    const members = this.checker.getPropertiesOfType(type).flatMap((property) => {
      const declarations = declarationsOf(property).filter((node) => isOurs(node) && isVisible(node))
      const forms = declarations.flatMap((node) => this.formsOfMember(node))
      const name = property.name.replace(/^__@(\w+)@\d+$/, "[Symbol.$1]")
      return forms.length === 0 ? [] : [{ name: owner + (name.startsWith("[") ? "" : ".") + name, forms, members: [] }]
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
    const ours = target ? declarationsOf(this.resolve(target)).filter(isOurs) : []
    if (ours.length === 0) return [this.form(node, false)]
    const [first, ...others] = ours.map((declaration) => this.form(declaration, false))
    return [{ ...first!, comment: commentOf(node) || first!.comment }, ...others]
  }

  private form(node: ts.Declaration, membersListed: boolean): Form {
    const { code, parts } = signatureOf(node, membersListed, this.checker)
    for (const part of parts) this.noteTypes(part)
    return { code, comment: commentOf(node) }
  }

  private noteTypes(node: ts.Node): void {
    if (ts.isBlock(node)) return
    const found = ts.isIdentifier(node) ? this.checker.getSymbolAtLocation(node) : undefined
    const symbol = found && this.resolve(found)
    if (symbol && symbol.flags & TYPE && symbol.declarations?.every(isOurs)) this.mentioned.add(symbol)
    node.forEachChild((child) => this.noteTypes(child))
  }
}
