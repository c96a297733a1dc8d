# A file with one of these errors is not what its name says, so comparing it would only repeat that.
MISNAMED = (
    "file-name-mismatch",
    "maf-named-emf",
    "file-name-region",
    "misnamed-chunk",
    "file-in-other-folder",
    "gene-dump-kind",
)
# These stand for the differences between a file and its twin or its set, too.
NO_BLOCKS = ("headers-without-blocks", "no-blocks")
