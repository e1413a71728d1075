import type { Batch, Field } from "./batch.ts"
import { type Encoded, release } from "./encode.ts"
import { MOST_PARAMETERS, quote, type Statement } from "./statement.ts"
import type { Upsert } from "./target.ts"

/** Rows of a batch that can share a statement, and the fields that any of them has. */
interface Group {
  readonly fields: ReadonlyArray<Field>
  readonly rows: Array<number>
}

/** As few `insert` statements as do what inserting the rows one by one would. */
export function insertsOf(batch: Batch): Array<Statement> {
  const { upsert } = batch.target
  const all = { fields: [...batch.fields.values()], rows: Array.from({ length: batch.size }, (_, row) => row) }
  return (upsert ? upsertGroups(batch, all, upsert) : [all]).flatMap(({ fields, rows }) => {
    const kept = upsert ? requiredBeside(batch, fields) : []
    const most = Math.floor(MOST_PARAMETERS / (fields.length + kept.length * (upsert?.columns.length ?? 0))) || 1
    return Array.from({ length: Math.ceil(rows.length / most) }, (_, part) =>
      insertOf(batch, { fields, rows: rows.slice(part * most, (part + 1) * most) }, kept),
    )
  })
}

/** One statement updates the same columns in every row, and the server refuses one that would update a row twice. */
function upsertGroups(batch: Batch, all: Group, upsert: Upsert): Array<Group> {
  const key = upsert.columns.map((name) => batch.fields.get(name)!)
  const groups: Array<Group> = []
  const positions = new Map<string, number>()
  for (const row of all.rows) {
    const fields = all.fields.filter(({ values }) => values[row] !== undefined)
    const parts = key.map(({ values, column }) => release(values[row]!, column.type))
    const hasNull = parts.includes(null)
    const id = JSON.stringify(parts)
    const earlier = hasNull && !batch.table.nullsCollide ? undefined : positions.get(id)
    // Only the server knows whether two rows are both in a partial index, or which index takes nulls as equal.
    const mayBothStay = earlier !== undefined && (hasNull || upsert.where !== undefined)
    const last = groups.at(-1)
    if (last === undefined || mayBothStay || !areSame(last.fields, fields)) {
      groups.push({ fields, rows: [row] })
      positions.clear()
      positions.set(id, 0)
    } else if (earlier === undefined) positions.set(id, last.rows.push(row) - 1)
    else last.rows[earlier] = row
  }
  return groups
}

const areSame = (a: ReadonlyArray<Field>, b: ReadonlyArray<Field>): boolean =>
  a.length === b.length && a.every((field, index) => field === b[index])

/**
 * The quoted `not null` columns that these fields leave out. The server checks those before it looks for a conflict, so
 * an upsert has to fill them from the row that it is about to update.
 */
function requiredBeside({ table, fields: byName }: Batch, fields: ReadonlyArray<Field>): Array<string> {
  return [...table.columns.values()]
    .filter(({ name, required }) => required && !fields.includes(byName.get(name)!))
    .map(({ name }) => quote("a column's name", name))
}

function insertOf(batch: Batch, { fields, rows }: Group, kept: ReadonlyArray<string>): Statement {
  const { name, upsert, doing } = batch.target
  const key = upsert?.columns.map((column) => batch.fields.get(column)!) ?? []
  // The line break ends any comment in the condition.
  const condition = upsert?.where === undefined ? [] : [`(${upsert.where}\n)`]
  const given = fields.filter(({ column }) => !column.generated)
  const listed = given.length > 0 ? given : fields

  const values: Array<Encoded> = []
  const sources = { rows: [] as Array<number>, fields: [] as Array<Field> }
  const parameter = (row: number, field: Field): string => {
    sources.rows.push(row)
    sources.fields.push(field)
    return `$${values.push(release(field.values[row]!, field.column.type))}`
  }
  const tuples = rows.map((row) => {
    const cells = listed.map((field) =>
      field.values[row] === undefined || field.column.generated ? "default" : parameter(row, field),
    )
    for (const column of kept) {
      const tests = [...key.map((field) => `${field.quoted} = ${parameter(row, field)}`), ...condition]
      cells.push(`(select ${column} from ${name} where ${tests.join(" and ")} limit 1)`)
    }
    return `(${cells.join()})`
  })

  const columns = [...listed.map(({ quoted }) => quoted), ...kept].join()
  const insert = `insert into ${name} (${columns}) overriding system value values ${tuples.join()}`
  return {
    text: upsert ? `${insert} ${onConflict(key, condition, given)}` : insert,
    values,
    doing,
    locate(context) {
      const index = Number(/portal.* parameter \$(\d+)/.exec(context)?.[1]) - 1
      if (index in values) return batch.place(sources.rows[index]!, sources.fields[index])
      const sorted = rows.toSorted((a, b) => a - b)
      return batch.span(sorted[0]!, sorted.at(-1)!)
    },
  }
}

function onConflict(key: ReadonlyArray<Field>, condition: ReadonlyArray<string>, given: ReadonlyArray<Field>): string {
  const index = [`(${key.map(({ quoted }) => quoted).join()})`, ...condition].join(" where ")
  const updates = given
    .filter((field) => !key.includes(field) && !field.column.fixed)
    .map(({ quoted }) => `${quoted} = excluded.${quoted}`)
  return `on conflict ${index} do ${updates.length > 0 ? `update set ${updates.join()}` : "nothing"}`
}
