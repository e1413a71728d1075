import { isAnyArrayBuffer, isDate } from "node:util/types"
import { describe, messageOf } from "@millrace/base"
import { localText, utcText } from "./dates.ts"

/** A value as it travels: text in its type's input syntax, bytes in its type's binary format, or `NULL`. */
export type Encoded = string | Buffer | null

/** What encoding needs to know of a type. A domain counts as the type that it is based on. */
export interface ValueType {
  /** As SQL has it. */
  readonly name: string
  /** A `"scalar"` is a number, a boolean or a time that has no kind of its own. */
  readonly kind: "json" | "bytea" | "float" | "timestamptz" | "point" | "circle" | "scalar" | "other" | "unknown"
  /** What separates values of this type in an array. */
  readonly delimiter: string
  /** The type of the elements, if this is an array. */
  readonly element?: ValueType | undefined
}

/** The type of a statement's parameter, which only the server knows. */
export const UNKNOWN: ValueType = { name: "unknown", kind: "unknown", delimiter: "," }

/** Hexadecimal text doubles the size, which for more bytes than this costs more than `COPY` saves. */
const MOST_HEX_BYTES = 64 * 1024

/** The value for a place of that type, sharing nothing with the original. What it throws completes "The value …". */
export function encode(value: unknown, type: ValueType): Encoded {
  switch (typeof value) {
    case "string":
      if (/\p{Surrogate}/u.test(value)) throw new Error("has half of a surrogate pair, which UTF-8 can't hold.")
      return value
    case "number":
      return type.kind === "float" ? floatText(value) : `${value}`
    case "boolean":
    case "bigint":
      return `${value}`
    case "undefined":
      return null
    case "object":
      return value === null ? null : encodeObject(value, type)
    default:
      throw new Error(`is a ${typeof value}, which has no value in SQL.`)
  }
}

/** A value in a batch. A number has no text yet, since `COPY` needs none; for a `timestamptz` it is a `Date`'s instant. */
export type Held = Encoded | number

/** As `encode`, but it leaves to `release` what can wait. */
export function hold(value: unknown, type: ValueType): Held {
  if (type.kind !== "timestamptz") return typeof value === "number" ? value : encode(value, type)
  const time = value instanceof Date ? value.getTime() : NaN
  return Number.isNaN(time) ? encode(value, type) : time
}

export function release(held: Held, type: ValueType): Encoded {
  return typeof held === "number" ? encode(type.kind === "timestamptz" ? new Date(held) : held, type) : held
}

function encodeObject(value: object, type: ValueType): Encoded {
  const { kind } = type
  if (value instanceof Date || isDate(value)) {
    if (Number.isNaN(value.getTime())) throw new Error("is an invalid Date.")
    return kind === "timestamptz" ? utcText(value) : kind === "json" ? jsonOf(value) : localText(value)
  }
  if (Array.isArray(value)) {
    if (kind === "json") return jsonOf(value)
    if (kind === "bytea") throw unfit("an array", type)
    return arrayText(value, type.element ?? UNKNOWN)
  }
  if (ArrayBuffer.isView(value)) {
    if (type.element?.kind === "float" || type.element?.kind === "scalar") {
      if (Symbol.iterator in value) return arrayText([...(value as Iterable<unknown>)], type.element)
    }
    return encodeBytes(new Uint8Array(value.buffer, value.byteOffset, value.byteLength), type)
  }
  if (isAnyArrayBuffer(value)) return encodeBytes(new Uint8Array(value), type)
  if ("toPostgres" in value && typeof value.toPostgres === "function") {
    return encode(
      value.toPostgres((part: unknown) => encode(part, UNKNOWN)),
      type,
    )
  }
  if ((kind === "point" || kind === "circle") && "x" in value && "y" in value) {
    const point = `(${floatText(value.x)},${floatText(value.y)})`
    return "radius" in value ? `<${point},${floatText(value.radius)}>` : point
  }
  return encodeAsJson(value, type)
}

function encodeAsJson(value: object, type: ValueType): Encoded {
  if (value instanceof Map || value instanceof Set) throw new Error("is a Map or a Set. Give an object or an array.")
  if (value instanceof Promise) throw new Error("is a promise. Await it first.")
  if (value instanceof Blob) throw new Error("is a Blob. Give its bytes, from arrayBuffer().")
  const json = jsonOf(value)
  if (type.kind === "json" || type.kind === "unknown") return json
  if (type.kind === "bytea") return encodeBytes(Buffer.from(json), type)
  // A URL or a decimal stands for the text that its `toJSON` gives, without the quotes.
  if (json.startsWith('"')) return encode(JSON.parse(json), type)
  if (type.element) throw unfit("an object", type)
  return json
}

function encodeBytes(bytes: Uint8Array, type: ValueType): Encoded {
  if (type.kind === "bytea" && bytes.length <= MOST_HEX_BYTES) return hexText(bytes)
  // The server would take any four bytes for an integer, and any eight for a time.
  if (type.element || ["float", "timestamptz", "scalar"].includes(type.kind)) throw unfit("binary data", type)
  return Buffer.from(bytes)
}

function arrayText(values: ReadonlyArray<unknown>, element: ValueType): string {
  const parts = Array.from(values, (value) => {
    if (Array.isArray(value)) return arrayText(value, element)
    const encoded = encode(value, element)
    if (encoded === null) return "NULL"
    return `"${(typeof encoded === "string" ? encoded : hexText(encoded)).replace(/["\\]/g, "\\$&")}"`
  })
  return `{${parts.join(element.delimiter)}}`
}

function jsonOf(value: object): string {
  try {
    return JSON.stringify(value, refuseOpaque) ?? "null"
  } catch (cause) {
    throw new Error(`can't be sent as JSON: ${messageOf(cause)}.`, { cause })
  }
}

/** JSON has `{}` for a built-in object that keeps its contents out of sight, such as a `Blob` or a `RegExp`. */
function refuseOpaque(field: string, part: unknown): unknown {
  if (typeof part !== "object" || part === null || Array.isArray(part)) return part
  const tag = Object.prototype.toString.call(part)
  if (tag === "[object Object]") return part
  const isCollection = part instanceof Map || part instanceof Set
  if (!isCollection && (ArrayBuffer.isView(part) || JSON.stringify(part) !== "{}")) return part
  const what = isCollection ? "a Map or a Set" : `of the class ${tag.slice("[object ".length, -1)}`
  throw new Error(`${field === "" ? "it" : `its field ${describe(field)}`} is ${what}`)
}

const floatText = (value: unknown): string => (Object.is(value, -0) ? "-0" : `${value}`)

const hexText = (bytes: Uint8Array): string =>
  `\\x${Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length).toString("hex")}`

const unfit = (what: string, type: ValueType): Error => new Error(`is ${what}, which the type ${type.name} can't hold.`)
