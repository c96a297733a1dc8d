"""What the rules of a release read, in EMF and in MAF alike.

names       what a file's name says
notes       what its first comments say
sequences   the aligned sequences of a batch
digests     a digest of each block, which is the same in both formats
gene_trees  a digest of each tree, which is the same in the aln, nh and nhx dumps
"""
