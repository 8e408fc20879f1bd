"""Read a flight list (a text table, a workbook, JSON or a DataFrame) into flights.

Start at `flight_list.parse_flights`, which runs steps 2 to 9.

1. Bytes to text or cells. The caller, `flights/api/loading.py`, has `common/files` unpack and
   decode the file. If a text is too long to hold, `where.filter_long_text` filters it first.
2. OR-Library benchmark files are recognised and read by `airland`, and skip the other steps.
3. Text or cells to a table. `table` finds the header and the delimiter, and splits the rows.
   `records` does the same for JSON, dicts and DataFrames.
4. Roles from headings. A *role* is what a column holds, such as "eta" or "type". `roles` assigns
   them by --columns and by the spellings in `headings`. From here on, the rows and the roles are
   kept in a `columns.Listing`.
5. Rows. `rows` sets aside comments, totals and the like, and applies the filters of `where`.
6. Roles from cells. `roles` recognises further columns by their contents. With these, `rows` leaves
   out repeated rows, `code_shares` and cancelled flights (`vocabulary` knows the status words), and
   `roles` checks the roles against the rows that remain. `airports` tells departures by their
   origin, and `time_columns` judges the unused columns that hold times. If --where has spans of
   time, `spans` applies them now, and step 8 comes early for that.
7. Categories. `categories` finds each flight's row in the separation matrix, from its wake category
   or, through `aircraft_types`, from its type.
8. Times. `best_times` chooses the column of etas, and `times` turns the columns of times into whole
   seconds. `clock_times` puts clock times on their days, `dates` parses single cells, and
   `time_scales` converts between seconds and the list's own way of writing a time.
9. Flights. `flight_list` builds the `FlightList`, and `advice` writes the notes that tell the user
   how the list was read, and of any `look_alikes`. `trials` tries each option that a note or a
   refusal offers, by running steps 4 to 8 again.

`list_options` holds the options that steer these steps. `list_data` stores the result in a
recording.

Older recordings
----------------
A recording of format 1 or 2 holds the list as it was given, so its replay must read the list by the
rules of the release that made it. These rules are defined in `common/parsing/policy.py` and arrive
as `ListOptions.policy`. They are not applied in one place, but at each step that has changed since:

- Flags of `ReadingPolicy` are tested in `airland`, `table`, `records`, `roles`, `columns`, `rows`,
  `time_columns`, `categories`, `best_times`, `times`, `clock_times` (which passes one on to
  `dates`) and `flight_list`.
- `Edition` selects the older word tables in `headings`, `vocabulary` and `aircraft_types`, and
  decides in `categories` whether "M dep" is a category. `table`, `columns`, `roles` and
  `categories` pass it to those tables.

In all other use every flag is true and the edition is `CURRENT`, so a first reading can skip the
other branches. Format 3 records the flights themselves, so a change to the readers needs no new
flag.
"""
