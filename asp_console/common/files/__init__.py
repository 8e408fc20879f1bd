"""Reads users' files as text, or as cells of text.

contents  The entry point: reads a file of any supported kind, compressed or not.
text      Decodes text, makes it safe to display, and writes files atomically.
guard     Keeps a result from being saved over an input.
workbook  Reads one sheet of an .xlsx, .ods or .xls file.
cells     Converts values to the text of cells, and chooses among a file's tables.
"""
