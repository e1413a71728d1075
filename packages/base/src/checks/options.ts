import { warnOnce } from "../errors/warn.ts"
import { checkObject } from "./arguments.ts"

/** The name of an option, or several names for one option, of which the manual teaches the first. */
export type OptionName<Name extends string = string> = Name | readonly [taught: Name, ...others: Array<string>]

/**
 * Reports the fields that are not among `names`, which must be all that the call takes. A misspelt option throws, since
 * it would keep its default in silence. Any other field gets a warning, since one object may serve several calls.
 */
export function checkOptions<T extends object>(name: string, options: T, names: ReadonlyArray<OptionName>): T {
  for (const field of unknownFields(name, options, names)) {
    warnOnce(`${name} has no field "${field}", so it is ignored. Its fields are: ${names.map(taught).join(", ")}.`)
  }
  return options
}

/** As `checkOptions`, for a call that passes the fields it does not know on to another library. */
export function checkOwnOptions<T extends object>(name: string, options: T, names: ReadonlyArray<OptionName>): T {
  unknownFields(name, options, names)
  return options
}

/** Warns of each column to write that looks like a misspelling of a field of `row`, and would be left empty. */
export function warnOfMisspeltColumns(columns: ReadonlyArray<string>, row: object): void {
  for (const column of columns.filter((name) => !(name in row))) {
    const meant = Object.keys(row).find((field) => isSlip(column, field) && !columns.includes(field))
    if (meant === undefined) continue
    const [written, found] = [JSON.stringify(column), JSON.stringify(meant)]
    warnOnce(`The column ${written} is written empty, since the first row has no such field. Did you mean ${found}?`)
  }
}

const taught = (option: OptionName): string => (typeof option === "string" ? option : option[0])
const isCalled = (option: OptionName, field: string): boolean =>
  typeof option === "string" ? option === field : option.includes(field)

function unknownFields(name: string, options: object, names: ReadonlyArray<OptionName>): Array<string> {
  if (checkObject(name, options) instanceof AbortSignal) {
    throw new TypeError(`${name} must be { ${names.map(taught).join(", ")} }, but is a signal.`)
  }
  const given = options as Record<string, unknown>
  return Object.keys(given).filter((field) => {
    if (names.some((option) => isCalled(option, field))) return false
    const meant = names.map(taught).find((known) => given[known] === undefined && isSlip(field, known))
    if (meant !== undefined) throw new TypeError(`${name} has no field "${field}". Did you mean "${meant}"?`)
    return given[field] !== undefined
  })
}

/** One other letter turns a shorter name into another word, as it does `rate` into `date`. */
const LONG_NAME = 5

/** Whether `field` is `known` in another case, with a letter doubled or two swapped, or, if long, with one letter off. */
function isSlip(field: string, known: string): boolean {
  const [typed, name] = [field.toLowerCase(), known.toLowerCase()]
  let same = 0
  while (same < typed.length && typed[same] === name[same]) same++
  const [rest, wanted] = [typed.slice(same), name.slice(same)]
  if (rest === wanted || rest.charAt(1) + rest.charAt(0) + rest.slice(2) === wanted) return true
  if (rest.slice(1) === wanted) return name.length >= LONG_NAME || rest[0] === typed[same - 1]
  if (rest === wanted.slice(1)) return name.length >= LONG_NAME - 1
  return name.length >= LONG_NAME && rest.slice(1) === wanted.slice(1)
}
