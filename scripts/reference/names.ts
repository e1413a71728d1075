import ts from "typescript-5"

export const TYPE = ts.SymbolFlags.Class | ts.SymbolFlags.Interface | ts.SymbolFlags.TypeAlias

export const isOurs = (node: ts.Node): boolean => !node.getSourceFile().fileName.includes("/node_modules/")

/** What users call each of the library's types, which may not be what its source does. */
export class Names {
  private readonly exported = new Map<ts.Symbol, string>()

  constructor(
    private readonly checker: ts.TypeChecker,
    modules: ReadonlyArray<ts.Symbol>,
  ) {
    for (const module of modules) this.learn(module, "")
    for (const [symbol, name] of this.exported) this.exported.set(this.behind(symbol) ?? symbol, name)
  }

  of(symbol: ts.Symbol): string {
    return this.exported.get(symbol) ?? symbol.name
  }

  isExported(symbol: ts.Symbol): boolean {
    return this.exported.has(symbol)
  }

  resolve(symbol: ts.Symbol): ts.Symbol {
    return symbol.flags & ts.SymbolFlags.Alias ? this.checker.getAliasedSymbol(symbol) : symbol
  }

  /** The type of the library's that a name stands for, with or without a qualifier. */
  typeAt(node: ts.Node): ts.Symbol | undefined {
    const isName = ts.isIdentifier(node) || ts.isQualifiedName(node) || ts.isPropertyAccessExpression(node)
    const found = isName ? this.checker.getSymbolAtLocation(node) : undefined
    const symbol = found && this.resolve(found)
    return symbol && symbol.flags & TYPE && symbol.declarations?.every(isOurs) ? symbol : undefined
  }

  /** The type that is exported only through this alias, as `Collecting` is through `Collector`. */
  behind(symbol: ts.Symbol): ts.Symbol | undefined {
    const { type, typeParameters = [] } = symbol.declarations?.find(ts.isTypeAliasDeclaration) ?? {}
    if (type === undefined || !ts.isTypeReferenceNode(type)) return undefined
    const passed = (type.typeArguments ?? []).map((argument) => argument.getText())
    if (passed.join() !== typeParameters.map(({ name }) => name.text).join()) return undefined
    const target = this.typeAt(type.typeName)
    return target && (!this.isExported(target) || this.of(target) === this.of(symbol)) ? target : undefined
  }

  private learn(module: ts.Symbol, prefix: string): void {
    for (const exported of this.checker.getExportsOfModule(module)) {
      const symbol = this.resolve(exported)
      this.exported.set(symbol, prefix + exported.name)
      const file = symbol.declarations?.find(ts.isSourceFile)
      if (file && isOurs(file)) this.learn(symbol, `${prefix}${exported.name}.`)
    }
  }
}
