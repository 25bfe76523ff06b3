# Runs the scenario again, and checks that it gives results.csv. In this folder: Rscript check.R [COMMAND]

command <- c(commandArgs(trailingOnly = TRUE), "chd-impact")[1]
arguments <- "ARGUMENTS OF THE RUN"

read_results <- function(path) {
  rows <- read.csv(path, colClasses = "character", na.strings = character(), encoding = "UTF-8")
  numbers <- do.call(cbind, lapply(rows[c("value", "low", "high")], as.numeric))
  rownames(numbers) <- do.call(paste, c(rows[c("measure", "item", "treatment", "sex", "age", "stratum")], sep = ","))
  numbers
}

again <- tempfile(fileext = ".csv")
if (system2(command, arguments, stdout = again) != 0) stop("The command did not run.")
kept <- read_results("results.csv")
found <- read_results(again)
places <- match(rownames(kept), rownames(found))
found <- found[places, , drop = FALSE]

same <- ifelse(is.na(kept) | is.na(found), is.na(kept) & is.na(found), abs(kept - found) <= 1e-9 * pmax(abs(kept), 1))
wrong <- is.na(places) | rowSums(!same) > 0
if (any(wrong)) {
  print(cbind(kept, found)[wrong, , drop = FALSE])
  stop(sum(wrong), " of ", nrow(kept), " results differ.")
}
cat("All", nrow(kept), "results are the same.\n")
