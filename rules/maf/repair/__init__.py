"""The fixes that rearrange a block or a file for a reader.

extents     which lines go with a block, and with a row
plan        which blocks can be mended, and what the rules in force ask of each
likeness    which of a species' rows is kept
new_lines   the edits that carry out a plan
findings    puts those edits on a rule's findings
order       the keys by which blocks are sorted
commands    for the help, where no fix can do it
"""
