// What the readers and the kernel agree on. The kernel imports this file too, so it must be valid AssemblyScript.
//
// A reader hands over a piece of text, and a list of cells that say what to read in each row. The kernel fills slots:
// for each row a heading, and then one for each column. It stops before the first row that it declines.

// The kernel's memory. The text is at address 0.

/** So that an index into the text fits in 16 bits. */
export const MOST_TEXT_BYTES = 0xffff
/** Room is left after the text, since scanners load whole vectors without asking where it ends. */
export const SLOTS = 0x10100
export const SLOT_BYTES = 16
export const END_OF_SLOTS = SLOTS + 16_384 * SLOT_BYTES
export const CELLS = END_OF_SLOTS
export const CELL_BYTES = 160
/** Past this, to write and compile the function that makes a row takes longer than most files do to read. */
export const MOST_CELLS = 10_000
export const END_OF_CELLS = CELLS + (1 + MOST_CELLS) * CELL_BYTES

// A slot begins with a double. For text that is the id of the string, or `NO_ID`, and for any other column its value,
// with `NaN` for null. These are the offsets of the 16-bit fields that follow.

/** The span of a cell or of a whole row: where its text begins and ends. */
export const START = 8
export const END = 10
export const MARK = 12
/** In a heading, how many slots follow. */
export const WIDTH = 14

// The bits of a mark

/** The text was in quotes, which its span leaves out. */
export const QUOTED = 1
export const ESCAPED = 2
export const EMPTY = 4
/** The cell is left to its column. A heading has this bit if one of its row's slots does. */
export const DEFERRED = 8
/** A time that has no offset. */
export const LOCAL = 16
/** A row of CSV whose first byte is one of the `OPENINGS`. */
export const DOUBTFUL = 32
/** A row of a JSON array. Any other is one line, and its span takes in the line break. */
export const ELEMENT = 64

/**
 * An id stands for the same bytes for as long as its kernel runs. Its lowest bits are its place in that kernel's table,
 * and the highest of them tells the two kernels apart.
 */
export const ID_BITS = 13
export const NO_ID = -1

// The first cell describes the rows as a whole. These are the offsets of its fields, which are 32-bit integers.

export const FORMAT = 0
/** How many columns there are. With none, a row of CSV may have any number of cells, all like the first. */
export const COLUMNS = 4
/** CSV: how many cells follow, one for each in a row. In JSON the columns follow, and then the object. */
export const CELL_COUNT = 8
export const DELIMITER = 12
export const MAX_ROW_BYTES = 16
/** CSV: by the lower seven bits of a row's first byte after any quote, 1 if the row may not be data. */
export const OPENINGS = 32

// Formats

export const CSV = 0
export const JSON_LINES = 1
/** Each row follows a comma. */
export const JSON_ARRAY = 2

// The offsets of the other cells' fields, which are 32-bit integers unless they say otherwise.

export const KIND = 0
/** The offset of its slot from the heading, or 0 if it is not read. */
export const SLOT = 4
export const IS_OPTIONAL = 8
/** Text: whether to look for ids. */
export const HAS_IDS = 12
/** Times: the delimiter, if the date and the time of day are two cells. Otherwise `NO_BYTE`. */
export const JOINT = 12
/** Numbers: the decimal mark, or `NO_BYTE`. */
export const DECIMAL = 16
/** Numbers and times: how many `SUSPECTS` there are. */
export const SUSPECT_COUNT = 20
/** Times: how to read a date of three numbers. */
export const ORDER = 24
/** Times that are counts since 1970: how many of the digits are a fraction of a second. Otherwise -1. */
export const PLACES = 28
/** Times: whether a time of day follows the `PREFIX`. */
export const HAS_CLOCK = 32
/** Times: the one shape that the time of day may have, or -1 for any. */
export const SHAPE = 36
/** A member: the address of its value's cell. An object: that of its first member. */
export const FIRST = 40
/** An object: the address after its last member. */
export const AFTER_LAST = 44
/** JSON: the heading of the last row that had this value. */
export const SEEN_IN = 48
export const PREFIX_LENGTH = 52
/** Times, a double: what a clock shows at the start of the date in the `PREFIX`, as if in UTC. */
export const MIDNIGHT = 56
/** Counts since 1970, a double: the least that is too large. */
export const LIMIT = 64
/** Bytes to look for: a member's key in quotes, or the last date that a time had. */
export const PREFIX = 72
export const LONGEST_PREFIX = 48
/** Doubles: the values that the column's marks for no value would be scanned as. A cell with one is deferred. */
export const SUSPECTS = PREFIX + LONGEST_PREFIX
export const MOST_SUSPECTS = (CELL_BYTES - SUSPECTS) / 8

// Kinds

export const UNREAD = 0
export const TEXT = 1
/** Text that loses the spaces at its ends, unless it is in quotes. */
export const STRING = 2
export const NUMBER = 3
export const INTEGER = 4
export const BOOLEAN = 5
export const TIME = 6
/** A date, the delimiter and a time of day. */
export const JOINED_TIME = 7
/** Every cell that is not empty is deferred. */
export const OTHER = 8
export const OBJECT = 9
export const MEMBER = 10

// Orders

/** No date is read that is not the `PREFIX`. */
export const NO_DATES = 0
/** Only those that begin with a year of four digits. */
export const UNSETTLED = 1
export const DMY = 2
export const MDY = 3
export const YMD = 4
