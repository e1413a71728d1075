/** `Number` of the text, for a number that has an exponent or very many digits. */
export declare function parseNumber(start: i32, end: i32): f64
