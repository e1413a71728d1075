export const usage = `Rolls a CSV file up into windows of time: count, mean, min and max for each key.

  npm start -- FILE --time COL --value COL [options]     a FILE of - is standard input
  npm start           daily highs in °C by city and month, from NOAA's weather records

Columns
  --time COL          the column of times; one that carries no offset is read as UTC
  --value COL         the column of numbers; blank cells are not counted
  --key COL           gives each value of this column windows of its own

Windows
  --every PERIOD      the length of a window, such as "15 minutes" or "1 month" (default: "1 day")
  --slide DURATION    starts a window of that length this often, so that they overlap
  --gap DURATION      makes sessions instead, each of which ends after a silence this long
  --zone ZONE         where days begin, such as Europe/Berlin (default: UTC)
  --grace DURATION    how far out of order rows may be, such as "5 minutes"; windows are then let go as they
                      close, and a later row is an error (default: the rows may be in any order)

Output
  --out FILE          replaced only when all has gone well; .gz compresses (default: standard output)
  --format FORMAT     table, csv or ndjson (default: table; with --out, by its extension, or else csv)
  --checkpoint DIR    with --out, which then grows as the job runs: saves twice a second, so that the same
                      command goes on from there after a crash

Input, where it can't be detected
  --date-order ORDER  dmy, mdy or ymd
  --decimal MARK      . or ,
  --delimiter CHAR    such as ";" or "\\t"
  --encoding NAME     such as windows-1251 or shift_jis
  --skip-bad-rows     reports a row that can't be read, and goes on

  --help              shows this`
