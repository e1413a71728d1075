import { stripVTControlCharacters } from "node:util"
import { Stream } from "millrace"
import { Lines } from "millrace/io"
import { InputError, quote } from "../command-line.ts"
import { parseDate, type WrittenDate } from "./calendar.ts"

export interface Person {
  readonly name: string
  readonly born: WrittenDate
}

/** The people of a file, each once. `Lines` sees to encodings and line ends. */
export function readPeople(file: string, encoding?: string): Stream<Person, Error> {
  const badLine = (line: number, detail: string) => new InputError(`${file}, line ${line}: ${detail}`)
  return Lines.read(file, { encoding })
    .mapError((error) => (error._tag === "BadRowError" ? badLine(error.line, error.detail) : error))
    .map((text, index) => ({ cells: cellsOf(text), line: index + 1 }))
    .filter(({ cells: [first] }) => first !== undefined && !first.startsWith("#"))
    .flatMap(({ cells, line }): Stream<Person, InputError> => {
      const person = personOf(cells)
      return typeof person === "string" ? Stream.fail(badLine(line, person)) : Stream.make(person)
    })
    .distinct()
}

/** People line dates up with several tabs, and spreadsheets add empty cells and quotes. */
function cellsOf(line: string): Array<string> {
  return line
    .split("\t")
    .map((cell) => tidy(unquote(cell.trim())))
    .filter((cell) => cell !== "")
}

const unquote = (cell: string): string => /^"((?:[^"]|"")*)"$/.exec(cell)?.[1]!.replaceAll('""', '"') ?? cell

/** What looks the same must compare equal, and a terminal would obey control characters. */
const tidy = (text: string): string =>
  stripVTControlCharacters(text)
    .normalize()
    .replace(/[\s\p{Cc}]+/gu, " ")
    .trim()

/** The person, or what is wrong. */
function personOf(cells: ReadonlyArray<string>): Person | string {
  const [name, date, ...notes] = cells
  // A note that begins with a digit may be a stray year, or the date of a second person.
  if (name === undefined || date === undefined || parseDate(name) || notes.some((note) => /^\d/.test(note))) {
    return `Expected a name, a tab and a date, but found ${quote(cells.join("\t"))}.`
  }
  const born = parseDate(date)
  return born ? { name, born } : `${quote(date)} is not a date. Write M/D/YYYY, or M/D if the year is unknown.`
}

// Lower case has two forms of sigma, and upper case spells out ß.
const fold = (text: string): string => tidy(text).toLowerCase().toUpperCase()

/** Those whose name holds `query`, whatever the case and spacing. */
export function matching(people: ReadonlyArray<Person>, query: string): Array<Person> {
  const wanted = fold(query)
  return people.filter(({ name }) => fold(name).includes(wanted))
}

const alphabet = new Intl.Collator("en")

export const byName = (a: { name: string }, b: { name: string }): number =>
  alphabet.compare(a.name, b.name) || Number(a.name > b.name) - Number(a.name < b.name)
