// One declaration as a reader should see it: its signature without a body, and its comment without the stars.
import ts from "typescript-5"
import type { Names } from "./names.ts"

const bodyOf = (node: ts.Node): ts.Node | undefined => (node as { body?: ts.Node }).body

/** All but the implementation of overloads, which nobody can call. */
export function declarationsOf(symbol: ts.Symbol): Array<ts.Declaration> {
  const all = symbol.declarations ?? []
  const overloaded = all.some((node) => ts.isFunctionLike(node) && bodyOf(node) === undefined)
  return all.filter((node) => !overloaded || bodyOf(node) === undefined)
}

/** Members under a symbol of the library's own are its private business, like those that say so. */
export function isVisible(node: ts.Declaration): boolean {
  const name = ts.getNameOfDeclaration(node)
  if (ts.getCombinedModifierFlags(node) & ts.ModifierFlags.NonPublicAccessibilityModifier) return false
  return name !== undefined && !/^(#|\[(?!Symbol\.))/.test(name.getText())
}

/** Whether its members get a section each. Errors and records of options are short enough to be shown whole. */
export function hasMembersToList(node: ts.Node): boolean {
  if (ts.isClassDeclaration(node)) return !node.name?.text.endsWith("Error")
  return ts.isInterfaceDeclaration(node) && node.members.some(ts.isMethodSignature)
}

export function commentOf(node: ts.Node): string {
  const text = ts.getJSDocCommentsAndTags(node).findLast(ts.isJSDoc)?.getText() ?? ""
  return text
    .slice(3, -2)
    .replaceAll(/^ *\* ?/gm, "")
    .trim()
}

/** Writes one declaration with the names that users know, and notes which of the library's types it mentions. */
export class Signature {
  readonly mentions = new Set<ts.Symbol>()
  readonly code: string

  constructor(
    node: ts.Declaration,
    membersListed: boolean,
    private readonly checker: ts.TypeChecker,
    private readonly names: Names,
  ) {
    this.code = this.write(node, membersListed)
  }

  private write(node: ts.Declaration, membersListed: boolean): string {
    if (ts.isClassDeclaration(node)) return membersListed ? this.headOf(node) : this.wholeClass(node)
    if (ts.isInterfaceDeclaration(node) && membersListed) return this.textOf(node, node.members.pos - 1)
    if (ts.isVariableDeclaration(node) && membersListed) return `const ${node.name.getText()}`
    if (ts.isPropertyAssignment(node)) return `${node.name.getText()}: typeof ${this.textOf(node.initializer)}`
    if (ts.isVariableDeclaration(node) || ts.isPropertyDeclaration(node) || ts.isParameter(node)) {
      if (node.type) return this.textOf(node, node.type.end)
      const type = this.checker.getTypeAtLocation(node)
      return `${this.textOf(node, node.name.end)}: ${this.checker.typeToString(type, node, ts.TypeFormatFlags.NoTruncation)}`
    }
    return this.textOf(node, bodyOf(node)?.pos)
  }

  /** What it inherits from the library's own classes is listed with it, so only a parent of Effect's is worth naming. */
  private headOf(node: ts.ClassDeclaration): string {
    const parents = (node.heritageClauses ?? []).filter((clause) => /^extends \w+\./.test(clause.getText()))
    const head = this.textOf(node, node.heritageClauses?.[0]?.pos ?? node.members.pos - 1)
    return [head, ...parents.map((clause) => this.textOf(clause))].join(" ")
  }

  /** Every error has a `message`, so that goes without saying. */
  private wholeClass(node: ts.ClassDeclaration): string {
    const members = node.members.filter((member) => isVisible(member) && member.name?.getText() !== "message")
    const head = this.textOf(node, node.members.pos)
    const lines = members.flatMap((member) => {
      const comment = commentOf(member)
      return [...(comment ? [`/** ${comment} */`] : []), this.write(member, false)]
    })
    return lines.length > 0 ? `${head}\n  ${lines.join("\n  ")}\n}` : `${head}}`
  }

  private textOf(node: ts.Node, end = node.end): string {
    const { text } = node.getSourceFile()
    let written = ""
    let position = node.getStart()
    const indent = /^ */.exec(text.slice(text.lastIndexOf("\n", position) + 1))![0]
    const visit = (part: ts.Node): void => {
      if (part.getStart() >= end) return
      const type = this.names.typeAt(part)
      if (type === undefined) return void part.forEachChild(visit)
      this.mentions.add(type)
      written += text.slice(position, part.getStart()) + this.names.of(type)
      position = part.end
    }
    visit(node)
    return (written + text.slice(position, end))
      .replaceAll(`\n${indent}`, "\n")
      .replace(/^(export |declare |override |async )+/, "")
      .trim()
  }
}
