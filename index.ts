export * from "@millrace/option-either"
export * from "@millrace/pool"
export * from "@millrace/resource"
export * from "@millrace/stream"
