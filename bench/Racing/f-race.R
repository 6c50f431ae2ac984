# Replays F-Race with irace's own test and its defaults: a first test after 5 instances, then one after each, at 95%.
# Arguments: a file of doubles, the instances and the settings of each table in it. A table is stored row by row.
# For each table it prints, for each setting, the instances that it ran: negative if it was dropped.
arguments <- commandArgs(trailingOnly = TRUE)
instances <- as.integer(arguments[2])
settings <- as.integer(arguments[3])
first_test <- 5
confidence <- 0.95

# irace's tests are slow, so they are left out where a quick p-value is not significant. Friedman's is the same as
# irace's, and Wilcoxon's is an approximation.
doubtful_field <- 0.051
doubtful_pair <- 0.1

rough_wilcoxon <- function(one, other) {
  differences <- (one - other)[one != other]
  signed <- sign(differences) * rank(abs(differences))
  if (length(unique(sign(differences))) < 2) 0 else 2 * pnorm(-abs(sum(signed)) / sqrt(sum(signed^2)))
}

rough_friedman <- function(ranks) {
  centred <- ranks - (ncol(ranks) + 1) / 2
  statistic <- (ncol(ranks) - 1) * sum(colSums(centred)^2) / sum(centred^2)
  if (is.nan(statistic)) 0 else pchisq(statistic, ncol(ranks) - 1, lower.tail = FALSE)
}

ranks_in_rows <- function(table) sapply(seq_len(ncol(table)), function(setting) {
  rowSums(table < table[, setting]) + (rowSums(table == table[, setting]) + 1) / 2
})

race <- function(table) {
  alive <- rep(TRUE, settings)
  ran <- rep(0, settings)
  ranks <- ranks_in_rows(table)
  for (seen in first_test:instances) {
    left <- which(alive)
    ran[left] <- seen
    results <- table[1:seen, , drop = FALSE]
    is_pair <- length(left) == 2
    p <- if (is_pair) rough_wilcoxon(results[, left[1]], results[, left[2]]) else rough_friedman(ranks[1:seen, ])
    if (p > ifelse(is_pair, doubtful_pair, doubtful_field)) next
    alive <- irace:::aux_friedman(results, alive, left, confidence)$alive
    if (sum(alive) == 1) break
    if (sum(alive) < length(left)) ranks <- ranks_in_rows(table[, alive])
  }
  ifelse(alive, ran, -ran)
}

input <- file(arguments[1], "rb")
while (length(values <- readBin(input, "double", instances * settings)) > 0) {
  cat(suppressWarnings(race(matrix(values, instances, settings, byrow = TRUE))), "\n")
}
close(input)
