# Arguments: positions such as "a:11,b:1", then chain files. Prints a line for each file.
suppressMessages(library(rtracklayer))
arguments <- commandArgs(trailingOnly = TRUE)
positions <- GRanges(strsplit(arguments[1], ",")[[1]])
lift <- function(file) {
    lifted <- unlist(liftOver(positions, import.chain(file)))
    paste0(seqnames(lifted), ":", start(lifted))
}
for (file in arguments[-1]) {
    cat(gsub("\\s", " ", tryCatch(lift(file), error = conditionMessage)), "\n")
}
