// One declaration as a reader should see it: its signature without a body, and its comment without the stars.
import ts from "typescript-5"

export interface Signature {
  readonly code: string
  /** The syntax that the code shows. */
  readonly parts: ReadonlyArray<ts.Node>
}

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

export function signatureOf(node: ts.Declaration, membersListed: boolean, checker: ts.TypeChecker): Signature {
  if (ts.isClassDeclaration(node)) return classSignature(node, membersListed, checker)
  if (ts.isInterfaceDeclaration(node) && membersListed) {
    return { code: textOf(node, node.members.pos - 1), parts: node.typeParameters ?? [] }
  }
  if (ts.isVariableDeclaration(node) && membersListed) return { code: `const ${node.name.getText()}`, parts: [] }
  if (ts.isPropertyAssignment(node))
    return { code: `${node.name.getText()}: typeof ${textOf(node.initializer)}`, parts: [] }
  if (ts.isVariableDeclaration(node) || ts.isPropertyDeclaration(node) || ts.isParameter(node)) {
    if (node.type) return { code: textOf(node, node.type.end), parts: [node.type] }
    const type = checker.typeToString(checker.getTypeAtLocation(node), node, ts.TypeFormatFlags.NoTruncation)
    return { code: `${textOf(node, node.name.end)}: ${type}`, parts: [] }
  }
  return { code: textOf(node, bodyOf(node)?.pos), parts: [node] }
}

function classSignature(node: ts.ClassDeclaration, membersListed: boolean, checker: ts.TypeChecker): Signature {
  if (membersListed) {
    // What it inherits from the library's own classes is listed with it, so only a parent of Effect's is worth naming.
    const parents = (node.heritageClauses ?? []).filter((clause) => /^extends \w+\./.test(clause.getText()))
    const head = textOf(node, node.heritageClauses?.[0]?.pos ?? node.members.pos - 1)
    return { code: [head, ...parents.map((clause) => textOf(clause))].join(" "), parts: [] }
  }
  const members = node.members.filter(isVisible).map((member) => signatureOf(member, false, checker))
  const body = members.map(({ code }) => `\n  ${code}`).join("")
  return {
    code: `${textOf(node, node.members.pos)}${body && `${body}\n`}}`,
    parts: [...(node.heritageClauses ?? []), ...members.flatMap(({ parts }) => parts)],
  }
}

function textOf(node: ts.Node, end = node.end): string {
  const file = node.getSourceFile()
  const start = node.getStart()
  const indent = /^ */.exec(file.text.slice(file.text.lastIndexOf("\n", start) + 1))![0]
  return file.text
    .slice(start, end)
    .replaceAll(`\n${indent}`, "\n")
    .replace(/^(export |declare |override |async )+/, "")
    .trim()
}
