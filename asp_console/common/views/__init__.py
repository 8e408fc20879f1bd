"""Presents results to people and to other programs.

blocks    Output that is independent of the device: lines, tables and pictures.
screen    Draws blocks on a terminal.
export    Writes JSON, CSV, workbooks and HTML.
timeline  A picture of the landings on each runway, in characters.
waiting   The progress line for long computations.
words     Phrases that several views share.
"""
