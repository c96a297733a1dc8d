"""A batch of a MAF file as tables. Each is built on first use, by a function of the batch.

    blocks.content       the lines that shape blocks: all but comments and headers
    blocks.blocks        an entry for each block
    rows.rows            an entry for each sound `s` line
    species.species      beside each row, its species
    widths.widths        beside each row, the width that its block should have
    annotations          the `i`, `q` and `p` lines, each with the row that it describes
    intervals            rows as ranges of their source, to keep across batches
    references           the genome of --reference that each row belongs to
    unknown_lines        lines of no known type, and what they look like

A column named `block` or `row` holds indexes into that table.
"""
