/** `Number` of the text, for the numbers that are too long to be rounded correctly by one division. */
export declare function parseNumber(start: i32, end: i32): f64
