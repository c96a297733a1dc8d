# Lifts NAME:POSITION,... through each chain file with rtracklayer, and prints a line for each file.
suppressMessages(library(rtracklayer))
arguments <- commandArgs(trailingOnly = TRUE)
bases <- GRanges(strsplit(arguments[1], ",")[[1]])

lifted <- function(file) {
    found <- unlist(liftOver(bases, import.chain(file)))
    paste0(seqnames(found), ":", start(found), collapse = " ")
}

for (file in arguments[-1]) {
    # Each file gets a process of its own, since some make the reader crash.
    job <- parallel::mcparallel(tryCatch(lifted(file), error = conditionMessage))
    line <- suppressWarnings(parallel::mccollect(job))[[1]]
    cat(if (is.null(line)) "crashed" else gsub("\\s+", " ", line), "\n", sep = "")
}
