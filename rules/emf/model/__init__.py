"""A batch of EMF as tables. Each has a `block` column, which indexes `blocks(batch)`.

| table | an entry for each | module |
|---|---|---|
| blocks | block, or the part of one that is in this batch | blocks.py |
| seqs, comps | SEQ line, COMP line | regions.py |
| composites | SEQ line: what it is pieced together from | composites.py |
| expected | SEQ line: how many residues it promises | expected.py |
| columns | SEQ and SCORE line, in order | columns.py |
| rows | line between DATA and // | rows.py |
| interleaved | cell of a block with scores between its residues | interleaved.py |
| sources | SEQ or COMP line that places a sequence in a genome | references.py |
| individuals | SEQ line of a resequencing block | individuals.py |
| trees, labels | tree, labelled tree node | trees.py |

cutting.py finds where a batch can end, and context.py what the next must know.
totals.py sums up the rows of each block, and is all that is kept of a block that spans batches.
positions.py works out from those sums where in the genome a faulty residue lies.
"""
