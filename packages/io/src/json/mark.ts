let made: string | undefined

/** A prefix that no data has, with which a number gets through `JSON` as a string. Few programs need it, so it is made late. */
export const mark = (): string => (made ??= crypto.randomUUID())
